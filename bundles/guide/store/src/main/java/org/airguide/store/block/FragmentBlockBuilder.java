package org.airguide.store.block;

import java.util.zip.Deflater;
import org.airguide.api.format.FragmentRecord;
import org.airguide.store.part.FieldWriter;
import org.airguide.store.part.PartCache;
import org.jspecify.annotations.Nullable;

/** Makes one {@link FragmentBlock} after another. */
public final class FragmentBlockBuilder implements AutoCloseable {
  /** Within deflate's window, a body's texts are found in its summary. */
  private static final int FULL_BYTES = 32 << 10;

  private final long[] hashes = new long[FragmentBlock.MAX_FRAGMENTS];
  private final long[] versions = new long[FragmentBlock.MAX_FRAGMENTS];
  private final int[] flags = new int[FragmentBlock.MAX_FRAGMENTS];
  private final int[] offsets = new int[FragmentBlock.MAX_FRAGMENTS];
  private final FieldWriter entries = new FieldWriter();
  private final FieldWriter summaries = new FieldWriter();
  private final FieldWriter bodies = new FieldWriter();
  private final FieldWriter out = new FieldWriter();
  private @Nullable Deflater deflater;
  private String firstId = "";
  private int size;
  private long filled;
  private int nextPlace;

  /** Whether a body of some length would still belong in this block. */
  public boolean hasRoomFor(int length) {
    return size < FragmentBlock.MAX_FRAGMENTS
        && summaries.size() + bodies.size() + length <= FULL_BYTES
        && entries.size() <= FULL_BYTES;
  }

  public boolean has(long hash) {
    for (int place = 0; place < size; place++) {
      if (hashes[place] == hash) {
        return true;
      }
    }
    return false;
  }

  /** Adds a record. One with no body is only a version, and its bytes are empty. */
  public void add(long hash, FragmentRecord record, boolean hasBody, FragmentIndex index) {
    String id = record.key().id();
    firstId = size == 0 ? id : firstId;
    filled |= 1L << nextPlace++;
    hashes[size] = hash;
    versions[size] = record.version();
    flags[size] =
        index.kind.code
            | (hasBody ? FragmentBlock.HAS_BODY : 0)
            | (index.presentsOnly ? FragmentBlock.PRESENTS_ONLY : 0)
            | (index.summary.length > 0 ? FragmentBlock.HAS_SUMMARY : 0);
    offsets[size++] = entries.size();
    entries.id(id, firstId).signed(record.context()).span(record.validity());
    entries.varint(summaries.size()).varint(index.summary.length);
    entries.varint(bodies.size()).varint(record.bytes().length);
    entries.bytes(index.entry);
    summaries.raw(index.summary);
    bodies.raw(record.bytes());
  }

  /** Leaves a place empty. */
  public void skip() {
    nextPlace++;
  }

  /** Gives the block, as the part with this key, and starts another. */
  public FragmentBlock build(String format, long key, PartCache cache) {
    FieldWriter names = new FieldWriter().text(format).text(firstId);
    int first = FragmentBlock.HEAD + FragmentBlock.ROW * size + names.size();
    out.fixed(8, filled).fixed(4, first + entries.size());
    out.fixed(4, summaries.size()).fixed(4, bodies.size());
    for (int i = 0; i < size; i++) {
      out.fixed(8, hashes[i]).fixed(4, versions[i]).u8(flags[i]).fixed(4, first + offsets[i]);
    }
    if (deflater == null) {
      deflater = new Deflater(Deflater.BEST_SPEED, true);
    }
    out.raw(names).raw(entries).deflate(deflater, summaries, bodies);
    FragmentBlock block =
        new FragmentBlock(out.withChecksum(), key, cache, summaries.toByteArray());
    reset();
    return block;
  }

  public void reset() {
    size = 0;
    filled = 0;
    nextPlace = 0;
    entries.reset();
    summaries.reset();
    bodies.reset();
    out.reset();
  }

  @Override
  public void close() {
    if (deflater != null) {
      deflater.end();
    }
  }
}
