package org.airguide.store.block;

import java.util.Arrays;
import java.util.Map;
import java.util.zip.DataFormatException;
import java.util.zip.Inflater;
import org.airguide.api.model.Span;
import org.airguide.store.FragmentKind;
import org.airguide.store.part.FieldReader;
import org.airguide.store.part.PartCache;
import org.jspecify.annotations.Nullable;

/**
 * Up to 64 fragments that arrived together. Their ids, titles and slots are read in place. The rest
 * is one deflate stream with those as its dictionary, in which the summaries come first, so that a
 * listing stops there and the bytes as broadcast cost little beyond them. It never changes, and any
 * thread may read it.
 *
 * <pre>
 * a bit for each place that is filled 8 | stream's offset 4 | summaries' length 4 | bodies' length 4
 * for each: hash 8 | version 4 | flags and kind 1 | entry's offset 4
 * format | the id that the others are written against
 * for each: id | context | validity | summary's offset, length | body's offset, length
 *           | length, {@link FragmentIndex}
 * stream
 * </pre>
 */
public final class FragmentBlock {
  public static final int PLACE_BITS = 6;
  static final int MAX_FRAGMENTS = 1 << PLACE_BITS;
  static final int HEAD = 20;
  static final int ROW = 17;
  static final int HAS_BODY = 0x10;
  static final int HAS_SUMMARY = 0x20;
  static final int PRESENTS_ONLY = 0x40;

  private static final int STREAM_OFFSET = 8;
  private static final int SUMMARIES_LENGTH = 12;
  private static final int BODIES_LENGTH = 16;

  public final String format;
  private final byte[] bytes;
  private final long filled;
  private final String firstId;
  private final long key;
  private final PartCache cache;
  private final byte @Nullable [] summaries;
  private volatile PartCache.@Nullable Handle<byte[]> inflated;

  /**
   * Reads a part.
   *
   * @param summaries as they were just written, or null
   */
  FragmentBlock(byte[] bytes, long key, PartCache cache, byte @Nullable [] summaries) {
    this.bytes = bytes;
    this.key = key;
    this.cache = cache;
    this.summaries = summaries;
    filled = FieldReader.fixed(bytes, 0, 8);
    FieldReader in = readerAt(HEAD + ROW * Long.bitCount(filled));
    format = in.text();
    firstId = in.text();
  }

  /** The first place from this one on that is filled, or -1. */
  public int next(int from) {
    long left = from < MAX_FRAGMENTS ? filled >>> from : 0;
    return left == 0 ? -1 : from + Long.numberOfTrailingZeros(left);
  }

  public byte[] bytes() {
    return bytes;
  }

  /** The first place from this one on with such a hash, or -1. */
  int find(long hash, int from) {
    long left = from < MAX_FRAGMENTS ? filled >>> from << from : 0;
    for (int row = rowOf(from); left != 0; left &= left - 1, row += ROW) {
      if (bytes[row + 7] == (byte) hash && FieldReader.fixed(bytes, row, 8) == hash) {
        return Long.numberOfTrailingZeros(left);
      }
    }
    return -1;
  }

  public long hash(int place) {
    return FieldReader.fixed(bytes, rowOf(place), 8);
  }

  public long version(int place) {
    return FieldReader.fixed(bytes, rowOf(place) + 8, 4);
  }

  public int kind(int place) {
    return flags(place) & 0x0F;
  }

  public boolean hasBody(int place) {
    return (flags(place) & HAS_BODY) != 0;
  }

  public boolean hasSummary(int place) {
    return (flags(place) & HAS_SUMMARY) != 0;
  }

  boolean presentsOnly(int place) {
    return (flags(place) & PRESENTS_ONLY) != 0;
  }

  public String id(int place) {
    return entry(place).id(firstId);
  }

  public int context(int place) {
    return (int) entry(place).skipId().signed();
  }

  public Span validity(int place) {
    return atValidity(place).span();
  }

  /** About how much of the block it is. */
  public int weight(int place) {
    FieldReader in = atLengths(place);
    int weight = ROW;
    for (int i = 0; i < 2; i++) {
      in.varint();
      weight += in.count();
    }
    return weight + in.count();
  }

  /** Only a content with a summary has them. */
  public Map<String, String> titles(int place) {
    FieldReader in = atIndex(place);
    in.varint();
    in.varint();
    return in.map();
  }

  public Synopsis synopsis(int place) {
    return new Synopsis(summary(place));
  }

  public SlotCursor slots(int place) {
    FieldReader in = atIndex(place);
    in.varint();
    return new SlotCursor(this, place, in.skip());
  }

  public byte[] body(int place) {
    FieldReader in = atLengths(place);
    in.varint();
    in.varint();
    int from = number(SUMMARIES_LENGTH) + in.count();
    int to = from + in.count();
    return from == to ? new byte[0] : Arrays.copyOfRange(inflate(to), from, to);
  }

  /** Its index as it was given, for a block that is written anew. */
  public FragmentIndex index(int place) {
    FieldReader in = atLengths(place);
    int from = in.count();
    int to = from + in.count();
    in = atIndex(place);
    int length = in.count();
    return new FragmentIndex(
        FragmentKind.of(kind(place)),
        "",
        Arrays.copyOfRange(bytes, in.position(), in.position() + length),
        from == to ? FragmentIndex.NO_SUMMARY : Arrays.copyOfRange(inflate(to), from, to),
        presentsOnly(place));
  }

  FieldReader summary(int place) {
    FieldReader in = atLengths(place);
    int from = in.count();
    return new FieldReader(summaries != null ? summaries : inflate(from + in.count()), from);
  }

  FieldReader readerAt(int offset) {
    return new FieldReader(bytes, offset);
  }

  /** The stream up to some length at least: all the summaries, or all of it. */
  private byte[] inflate(int needed) {
    PartCache.Handle<byte[]> handle = inflated;
    byte[] plain = handle == null ? null : handle.get();
    if (plain != null && plain.length >= needed) {
      return plain;
    }
    plain =
        new byte
            [number(SUMMARIES_LENGTH)
                + (needed > number(SUMMARIES_LENGTH) ? number(BODIES_LENGTH) : 0)];
    Inflater inflater = new Inflater(true);
    try {
      inflater.setDictionary(bytes, 0, number(STREAM_OFFSET));
      inflater.setInput(bytes, number(STREAM_OFFSET), bytes.length - number(STREAM_OFFSET));
      if (inflater.inflate(plain) < plain.length) {
        throw new DataFormatException("cut short");
      }
    } catch (DataFormatException e) {
      throw new IllegalStateException("a block with the right checksum cannot be inflated", e);
    } finally {
      inflater.end();
    }
    inflated = cache.put(-key, plain, plain.length);
    return plain;
  }

  private int rowOf(int place) {
    // A block is whole until it is repacked, and counting bits is slow on some processors.
    boolean whole = (filled & (filled + 1)) == 0;
    return HEAD + ROW * (whole ? place : Long.bitCount(filled & ((1L << place) - 1)));
  }

  private int flags(int place) {
    return bytes[rowOf(place) + 12];
  }

  private int number(int offset) {
    return (int) FieldReader.fixed(bytes, offset, 4);
  }

  private FieldReader entry(int place) {
    return readerAt(number(rowOf(place) + 13));
  }

  private FieldReader atValidity(int place) {
    FieldReader in = entry(place).skipId();
    in.varint();
    return in;
  }

  private FieldReader atLengths(int place) {
    FieldReader in = atValidity(place);
    for (int ends = Integer.bitCount(in.u8()); ends > 0; ends--) {
      in.varint();
    }
    return in;
  }

  private FieldReader atIndex(int place) {
    FieldReader in = atLengths(place);
    for (int i = 0; i < 4; i++) {
      in.varint();
    }
    return in;
  }
}
