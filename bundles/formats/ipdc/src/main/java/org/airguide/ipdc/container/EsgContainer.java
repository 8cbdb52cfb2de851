package org.airguide.ipdc.container;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.airguide.base.bytes.BoundedStreams;
import org.airguide.base.bytes.ByteReader;
import org.airguide.base.bytes.Compression;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.mime.MimePart;
import org.jspecify.annotations.Nullable;

/**
 * An ESG container (TS 102 471 7). Its fragments are streamed, so that its size does not count on
 * the heap. Structures of other types, the index among them, are checked for range and passed over.
 */
public final class EsgContainer {
  public static final String MEDIA_TYPE = "application/vnd.dvb.esgcontainer";
  public static final String CONTEXT = "urn:dvb:ipdc:esg:cid:";
  public static final int INIT_ID = 1;

  public static final int MANAGEMENT = 0x01;
  public static final int STRINGS = 0x02;
  public static final int REPOSITORY = 0xE0;
  public static final int PARTITIONS = 0xE1;
  public static final int INIT = 0xE2;
  public static final int GENERIC_REFERENCE = 0x21;

  /** Pointers and lengths have 24 bits. */
  private static final long MAX_BYTES = 1 << 25;

  private static final int MAX_STRUCTURE = 1 << 19;
  private static final int PIECE_HEADER = 1024;

  /** Takes a container's fragments, in the order of their bytes. */
  public interface Sink {
    void take(EncapsulatedFragment fragment) throws IOException;

    /** Tells of a fragment of a reserved or user-defined kind, whose layout is unknown. */
    default void unknown(int number, int kind) {}
  }

  private final MimePart.Source source;

  /** The pointer and the length of each structure, by type. */
  private final Map<Integer, int[]> structures = new HashMap<>();

  private byte @Nullable [] inflated;

  private EsgContainer(MimePart.Source source) {
    this.source = source;
  }

  /**
   * Reads the header of a container, gzipped or not. A large one is read from its source again
   * later.
   */
  public static EsgContainer read(MimePart.Source source) throws IOException {
    EsgContainer container = new EsgContainer(source);
    try (InputStream in = container.open()) {
      byte[] whole = BoundedStreams.readUpTo(in, Compression.KEPT_BYTES + 1);
      container.inflated = whole.length <= Compression.KEPT_BYTES ? whole : null;
    }
    try (InputStream in = container.open()) {
      int count = in.read();
      if (count <= 0) {
        throw new MalformedException("it has no structures");
      }
      ByteReader header = new ByteReader(BoundedStreams.readUpTo(in, 8 * count));
      long start = 1 + 8L * count;
      long end = start + BoundedStreams.discard(in, Long.MAX_VALUE);
      for (int i = 0; i < count; i++) {
        int type = header.u8();
        int id = header.u8();
        int[] place = {header.u24(), header.u24()};
        if (place[1] > 0 && (place[0] < start || (long) place[0] + place[1] > end)) {
          throw new MalformedException(
              String.format(
                  Locale.ROOT,
                  "structure 0x%02X, of %d bytes at %d, is out of range: the container has %d",
                  type,
                  place[1],
                  place[0],
                  end));
        }
        // Other data repositories than that of strings have other ids.
        if (place[1] > 0 && (type != STRINGS || id == 0)) {
          container.structures.putIfAbsent(type, place);
        }
      }
    }
    return container;
  }

  public Optional<EsgInitMessage> init() throws IOException {
    return structures.containsKey(INIT)
        ? Optional.of(EsgInitMessage.read(whole(INIT), strings()))
        : Optional.empty();
  }

  /** None in the single stream mode. */
  public List<SessionPartition> partitions() throws IOException {
    return structures.containsKey(PARTITIONS)
        ? SessionPartition.read(whole(PARTITIONS))
        : Collections.emptyList();
  }

  /**
   * Shows each textual fragment. One past the limit is cut, and refused by {@link
   * EncapsulatedFragment#content}.
   */
  public void forEach(int limit, Sink sink) throws IOException {
    long[] entries = entries();
    if (entries.length == 0) {
      return;
    }
    byte[] strings = strings();
    int[] repository = structures.getOrDefault(REPOSITORY, new int[2]);
    if (offsetOf(entries[entries.length - 1]) >= repository[1]) {
      throw new MalformedException("a fragment's offset is outside the data repository");
    }
    try (InputStream in = open()) {
      BoundedStreams.discard(in, (long) repository[0] + offsetOf(entries[0]));
      for (int i = 0; i < entries.length; i++) {
        long entry = entries[i];
        int room =
            (i + 1 < entries.length ? offsetOf(entries[i + 1]) : repository[1]) - offsetOf(entry);
        byte[] bytes = BoundedStreams.readUpTo(in, Math.min(room, limit + PIECE_HEADER));
        BoundedStreams.discard(in, room - bytes.length);
        int kind = (int) (entry >> 32) & 0xFF;
        int number = (int) entry & 0xFFFFFF;
        if (kind > 2) {
          sink.unknown(number, kind);
        } else {
          sink.take(
              EncapsulatedFragment.read(
                  new ByteReader(bytes), room, kind == 0, number, (int) entry >>> 24, strings));
        }
      }
    }
  }

  /** Each entry of the management information as offset, kind, version and id, in that order. */
  private long[] entries() throws IOException {
    if (!structures.containsKey(MANAGEMENT)) {
      return new long[0];
    }
    ByteReader in = new ByteReader(whole(MANAGEMENT));
    in.skip(1);
    int format = in.u8();
    if (format != GENERIC_REFERENCE) {
      throw new MalformedException("its fragment_reference_format " + format + " is unknown");
    }
    long[] entries = new long[(in.remaining() + 7) / 8];
    for (int i = 0; i < entries.length; i++) {
      long kind = in.u8();
      entries[i] = (long) in.u24() << 40 | kind << 32 | in.u32();
      entries[i] ^= Long.MIN_VALUE;
    }
    Arrays.sort(entries);
    return entries;
  }

  /** The sign is flipped, so that a signed sort orders the offsets. */
  private static int offsetOf(long entry) {
    return (int) ((entry ^ Long.MIN_VALUE) >>> 40);
  }

  private byte[] strings() throws IOException {
    return start(STRINGS, StringRepository.REACH);
  }

  private byte[] whole(int type) throws IOException {
    byte[] bytes = start(type, MAX_STRUCTURE + 1);
    if (bytes.length > MAX_STRUCTURE) {
      throw new MalformedException(
          String.format(
              Locale.ROOT, "structure 0x%02X is past the limit of %d bytes", type, MAX_STRUCTURE));
    }
    return bytes;
  }

  private byte[] start(int type, int most) throws IOException {
    int[] place = structures.get(type);
    if (place == null) {
      return new byte[0];
    }
    try (InputStream in = open()) {
      BoundedStreams.discard(in, place[0]);
      return BoundedStreams.readUpTo(in, Math.min(place[1], most));
    }
  }

  private InputStream open() throws IOException {
    return inflated != null
        ? new ByteArrayInputStream(inflated)
        : BoundedStreams.limited(
            Compression.gunzipIfNeeded(source.open()), MAX_BYTES, "a container");
  }
}
