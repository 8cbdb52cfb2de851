package org.airguide.base.io;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.time.Instant;
import org.airguide.api.model.Span;

/** Writes and reads the values that {@link DataOutput} has no method for. */
public final class DataFields {
  /** So many characters always fit {@link DataOutput#writeUTF}. */
  private static final int RUN = 0xFFFF / 3;

  private DataFields() {}

  public static void writeText(DataOutput out, String text) throws IOException {
    for (int at = 0; at <= text.length(); at += RUN) {
      out.writeUTF(text.substring(at, Math.min(at + RUN, text.length())));
    }
  }

  public static String readText(DataInput in) throws IOException {
    String run = in.readUTF();
    String text = run;
    while (run.length() == RUN) {
      run = in.readUTF();
      text = text.concat(run);
    }
    return text;
  }

  public static void writeBytes(DataOutput out, byte[] bytes) throws IOException {
    out.writeInt(bytes.length);
    out.write(bytes);
  }

  public static byte[] readBytes(DataInput in) throws IOException {
    byte[] bytes = new byte[in.readInt()];
    in.readFully(bytes);
    return bytes;
  }

  /** Writes it to the second. */
  public static void writeSpan(DataOutput out, Span span) throws IOException {
    out.write((span.start().isPresent() ? 1 : 0) | (span.end().isPresent() ? 2 : 0));
    if (span.start().isPresent()) {
      out.writeLong(span.start().get().getEpochSecond());
    }
    if (span.end().isPresent()) {
      out.writeLong(span.end().get().getEpochSecond());
    }
  }

  public static Span readSpan(DataInput in) throws IOException {
    int ends = in.readByte();
    return new Span(
        (ends & 1) == 0 ? null : Instant.ofEpochSecond(in.readLong()),
        (ends & 2) == 0 ? null : Instant.ofEpochSecond(in.readLong()));
  }
}
