package org.airguide.tables;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.function.LongFunction;
import java.util.stream.LongStream;
import java.util.zip.CRC32;
import org.airguide.api.format.GuideBatch;
import org.airguide.api.format.GuideSink;
import org.airguide.api.model.Key;
import org.airguide.base.bytes.ByteReader;
import org.airguide.base.bytes.ByteWriter;

/**
 * The list of fragments that one sub-table has in the guide. Its note says what each section holds,
 * so that a section can be replaced alone, and one that is unchanged costs no write.
 *
 * <pre>
 * note:    layout 1:8 | time:32 | last table:8 | section...
 * section: number:16 | hash of its content:32 | count:16 | width:8 | item:width...
 * </pre>
 */
public final class SectionList {
  private static final int LAYOUT = 1;
  private static final long[] NONE = {};

  /** For the format's own use. It is written only together with a change. */
  public long time;

  private int lastTable;
  private final GuideSink sink;
  private final Key key;
  private final String carrier;
  private final NavigableMap<Integer, long[]> items = new TreeMap<>();
  private final Map<Integer, Long> hashes = new HashMap<>();
  private final LongStream.Builder former = LongStream.builder();
  private boolean changed;

  SectionList(GuideSink sink, Key key, String carrier) throws IOException {
    this.sink = sink;
    this.key = key;
    this.carrier = carrier;
    ByteReader in = new ByteReader(sink.note(key));
    if (in.remaining() > 0 && in.u8() == LAYOUT) {
      time = in.u32();
      lastTable = in.u8();
      while (in.remaining() > 0) {
        int number = in.u16();
        hashes.put(number, in.u32());
        long[] ids = new long[in.u16()];
        int width = in.u8();
        for (int i = 0; i < ids.length; i++) {
          ids[i] = in.unsigned(width);
        }
        items.put(number, ids);
      }
    }
  }

  /** A hash of the bytes of fragments, and of the number by which they are read. */
  public static long hashOf(int context, Collection<byte[]> fragments) {
    CRC32 crc = new CRC32();
    crc.update(context);
    fragments.forEach(crc::update);
    return crc.getValue();
  }

  public boolean isEmpty() {
    return items.isEmpty();
  }

  public boolean isChanged() {
    return changed;
  }

  public long[] itemsOf(int section) {
    return items.getOrDefault(section, NONE);
  }

  public LongStream items() {
    return items.values().stream().flatMapToLong(Arrays::stream);
  }

  /** Sets what a section holds, and tells whether that is a change. */
  public boolean set(int section, long hash, long[] ids) {
    if (ids.length == 0) {
      remove(number -> number == section);
      return false;
    } else if (Objects.equals(hashes.put(section, hash), hash)
        && Arrays.equals(itemsOf(section), ids)) {
      return false;
    }
    Arrays.stream(itemsOf(section)).forEach(former);
    items.put(section, ids);
    changed = true;
    return true;
  }

  /** Notes the last table that it names, and tells whether it named a later one before. */
  public boolean setLastTable(int id) {
    boolean fell = id < lastTable;
    changed |= id != lastTable;
    lastTable = id;
    return fell;
  }

  public void remove(IntPredicate sections) {
    for (Iterator<Integer> numbers = items.keySet().iterator(); numbers.hasNext(); ) {
      int number = numbers.next();
      if (sections.test(number)) {
        Arrays.stream(itemsOf(number)).forEach(former);
        hashes.remove(number);
        numbers.remove();
        changed = true;
      }
    }
  }

  /** Puts a batch in force, less the fragments that no section has any longer. */
  public void amend(GuideBatch batch, LongFunction<List<String>> idsOf) throws IOException {
    long[] before = former.build().toArray();
    if (before.length > 0) {
      Set<String> gone = new HashSet<>();
      Arrays.stream(before).forEach(item -> gone.addAll(idsOf.apply(item)));
      items().forEach(item -> idsOf.apply(item).forEach(gone::remove));
      gone.forEach(batch::drop);
    }
    ByteWriter note = new ByteWriter().u8(LAYOUT).u32(time & 0xFFFFFFFFL).u8(lastTable);
    items.forEach(
        (number, ids) -> {
          long all = 0;
          for (long id : ids) {
            all |= id;
          }
          int width = (Long.SIZE + 7 - Long.numberOfLeadingZeros(all | 1)) / 8;
          note.u16(number).u32(requireNonNull(hashes.get(number))).u16(ids.length).u8(width);
          for (long id : ids) {
            note.unsigned(width, id);
          }
        });
    batch.amend(key.id(), carrier, note.toByteArray());
  }

  public GuideBatch batch() {
    return sink.batch(key.origin());
  }
}
