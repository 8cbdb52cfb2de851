package org.airguide.headend;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.CheckedOutputStream;
import org.airguide.base.bytes.BoundedStreams;
import org.airguide.base.io.DurableFiles;

/** A file of the state folder: a line with its kind and format version, its data, and a CRC-32. */
public final class StateFile {
  private static final int MAX_FIELD = 4 << 20;

  /** Writes the data. */
  public interface Writing {
    void to(DataOutputStream out) throws IOException;
  }

  /** Reads the data. */
  public interface Reading {
    void from(DataInputStream in) throws IOException;
  }

  private final Path path;
  private final byte[] magic;

  public StateFile(Path path, String kind) {
    this.path = path;
    this.magic = ("airguide-" + kind + " 1\n").getBytes(US_ASCII);
  }

  /** Reads it if it exists. */
  public void read(Reading reading) throws IOException {
    if (!Files.exists(path)) {
      return;
    }
    CRC32 crc = new CRC32();
    try (DataInputStream in =
        new DataInputStream(
            new CheckedInputStream(new BufferedInputStream(Files.newInputStream(path)), crc))) {
      if (!Arrays.equals(BoundedStreams.readUpTo(in, magic.length), magic)) {
        throw new EOFException();
      }
      reading.from(in);
      int expected = (int) crc.getValue();
      if (in.readInt() != expected) {
        throw new EOFException();
      }
    } catch (EOFException e) {
      throw new IOException(
          path + " is damaged, or from a later release; restore it, or move it away to start anew",
          e);
    }
  }

  public void write(Writing writing) throws IOException {
    DurableFiles.replace(
        path,
        file -> {
          CRC32 crc = new CRC32();
          DataOutputStream out =
              new DataOutputStream(new BufferedOutputStream(new CheckedOutputStream(file, crc)));
          out.write(magic);
          writing.to(out);
          out.flush();
          out.writeInt((int) crc.getValue());
          out.flush();
        });
  }

  public static void put(DataOutputStream out, byte[] bytes) throws IOException {
    out.writeInt(bytes.length);
    out.write(bytes);
  }

  public static byte[] bytes(DataInputStream in) throws IOException {
    int length = in.readInt();
    if (length < 0 || length > MAX_FIELD) {
      throw new EOFException();
    }
    byte[] bytes = new byte[length];
    in.readFully(bytes);
    return bytes;
  }
}
