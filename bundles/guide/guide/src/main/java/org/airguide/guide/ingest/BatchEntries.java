package org.airguide.guide.ingest;

import java.io.Closeable;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.Deque;
import org.airguide.api.format.FragmentRecord;
import org.airguide.api.model.Fragment;
import org.airguide.api.model.Key;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.io.SpillBuffer;
import org.airguide.store.block.FragmentIndex;
import org.airguide.store.part.FieldReader;
import org.airguide.store.part.FieldWriter;

/** The entries of one batch, written down as they are read, and played into the store later. */
final class BatchEntries implements Closeable {
  /** Enough for a unit of a megabyte, or for a descriptor of 100,000 fragments. */
  private static final int HEAP_BYTES = 2 << 20;

  private static final long MAX_BYTES = 256L << 20;

  /** Entries go into the buffer in runs of about this length. */
  private static final int RUN_BYTES = 16 << 10;

  /** Reads the fields of an entry of some kind, and applies it. */
  interface Player {
    void play(int kind, FieldReader in) throws IOException;
  }

  private final SpillBuffer buffer;
  private final FieldWriter run = new FieldWriter();
  private int runs;
  private String fault = "";

  BatchEntries(Deque<byte[]> spareChunks) {
    buffer = new SpillBuffer(HEAP_BYTES, spareChunks);
  }

  /**
   * Starts an entry, and gives the writer of its fields. A fault waits for {@link #check}, since a
   * format would take it for one fragment's.
   */
  FieldWriter add(int kind) {
    if (run.size() >= RUN_BYTES) {
      endRun();
    }
    return run.u8(kind);
  }

  /** Refuses a batch that is not all there. */
  void check() throws MalformedException {
    endRun();
    if (!fault.isEmpty()) {
      throw new MalformedException(fault);
    }
  }

  /** Call it after {@link #check}, as {@link #play} too. */
  boolean isEmpty() {
    return runs == 0;
  }

  void play(Player player) throws IOException {
    DataInputStream all = new DataInputStream(buffer.read());
    for (int i = 0; i < runs; i++) {
      byte[] bytes = new byte[all.readInt()];
      all.readFully(bytes);
      for (FieldReader in = new FieldReader(bytes, 0); in.position() < bytes.length; ) {
        player.play(in.u8(), in);
      }
    }
  }

  @Override
  public void close() throws IOException {
    buffer.close();
  }

  /** Starts an entry with a fragment and its {@link FragmentIndex}. */
  FieldWriter addFragment(int kind, FragmentRecord record, Fragment decoded) {
    FragmentIndex index = FragmentIndex.of(decoded);
    FieldWriter out = add(kind).text(record.key().id()).varint(record.version());
    index.write(out.span(record.validity()).signed(record.context()).bytes(record.bytes()));
    return out;
  }

  /** Reads what {@link #addFragment} wrote, up to its index. */
  static FragmentRecord readRecord(FieldReader in, String origin) {
    return new FragmentRecord(
        new Key(origin, in.text()), in.varint(), in.span(), false, (int) in.signed(), in.bytes());
  }

  private void endRun() {
    try {
      if (fault.isEmpty() && run.size() > 0) {
        new DataOutputStream(buffer).writeInt(run.size());
        run.writeTo(buffer);
        runs++;
      }
    } catch (IOException e) {
      fault = "the temporary folder cannot hold it: " + e.getMessage();
    }
    run.reset();
    if (buffer.size() > MAX_BYTES) {
      fault = "with its indexes it is past the limit of " + MAX_BYTES + " bytes";
    }
  }
}
