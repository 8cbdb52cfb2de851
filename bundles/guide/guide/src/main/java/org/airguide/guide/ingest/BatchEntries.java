package org.airguide.guide.ingest;

import java.io.Closeable;
import java.io.DataInput;
import java.io.DataInputStream;
import java.io.DataOutput;
import java.io.DataOutputStream;
import java.io.IOException;
import org.airguide.api.format.FragmentRecord;
import org.airguide.api.model.Fragment;
import org.airguide.api.model.Key;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.io.DataFields;
import org.airguide.base.io.IoConsumer;
import org.airguide.base.io.SpillBuffer;
import org.airguide.store.block.FragmentIndex;

/** The entries of one batch, written down as they are read, and played into the store later. */
final class BatchEntries implements Closeable {
  /** Enough for a unit of a megabyte, or for a descriptor of 100,000 fragments. */
  private static final int HEAP_BYTES = 2 << 20;

  private static final long MAX_BYTES = 256L << 20;

  /** Reads the fields of an entry of some kind, and applies it. */
  interface Player {
    void play(int kind, DataInput in) throws IOException;
  }

  private final SpillBuffer buffer = new SpillBuffer(HEAP_BYTES);
  private final DataOutputStream out = new DataOutputStream(buffer);
  private String fault = "";

  /** A fault waits for {@link #check}, since a format would take it for one fragment's. */
  void add(int kind, IoConsumer<DataOutput> fields) {
    try {
      if (fault.isEmpty()) {
        out.write(kind);
        fields.accept(out);
      }
    } catch (IOException e) {
      fault = "the temporary folder cannot hold it: " + e.getMessage();
    }
    if (buffer.size() > MAX_BYTES) {
      fault = "with its indexes it is past the limit of " + MAX_BYTES + " bytes";
    }
  }

  /** Refuses a batch that is not all there. */
  void check() throws MalformedException {
    if (!fault.isEmpty()) {
      throw new MalformedException(fault);
    }
  }

  boolean isEmpty() {
    return buffer.size() == 0;
  }

  void play(Player player) throws IOException {
    DataInputStream in = new DataInputStream(buffer.read());
    for (int kind = in.read(); kind >= 0; kind = in.read()) {
      player.play(kind, in);
    }
  }

  @Override
  public void close() throws IOException {
    buffer.close();
  }

  static void writeFragment(DataOutput out, FragmentRecord record, Fragment decoded)
      throws IOException {
    DataFields.writeText(out, record.key().id());
    out.writeLong(record.version());
    DataFields.writeSpan(out, record.validity());
    out.writeInt(record.context());
    DataFields.writeBytes(out, record.bytes());
    FragmentIndex.of(decoded).write(out);
  }

  /** Reads what {@link #writeFragment} wrote, up to its {@link FragmentIndex}. */
  static FragmentRecord readRecord(DataInput in, String origin) throws IOException {
    return new FragmentRecord(
        new Key(origin, DataFields.readText(in)),
        in.readLong(),
        DataFields.readSpan(in),
        false,
        in.readInt(),
        DataFields.readBytes(in));
  }

  static IoConsumer<DataOutput> picture(String name, byte[] bytes) {
    return out -> {
      DataFields.writeText(out, name);
      DataFields.writeBytes(out, bytes);
    };
  }
}
