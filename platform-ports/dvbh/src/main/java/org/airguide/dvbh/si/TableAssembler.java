package org.airguide.dvbh.si;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.airguide.base.si.Section;
import org.airguide.base.si.SubTable;
import org.airguide.dvbh.ts.StreamErrorCounts;

/**
 * Gathers sections into tables. A table is given once it is whole, and again whenever it changes.
 */
public final class TableAssembler {
  private static final int MAX_TABLES = 512;
  private static final int MAX_BYTES = 1 << 20;

  private final Map<Long, TreeMap<Integer, Section>> parts = new HashMap<>();

  /** The CRCs and lengths of sections known to be held, so that a repeat costs no copy. */
  private final long[] held = new long[1024];

  private final StreamErrorCounts errors;
  private int bytesHeld;

  public TableAssembler(StreamErrorCounts errors) {
    this.errors = errors;
  }

  /**
   * Takes a section with the syntax bit. Gives its table's sections, if it completes or changes
   * that.
   */
  public Optional<List<Section>> take(byte[] bytes, int length) {
    if (!SubTable.isCurrent(bytes, length)) {
      return Optional.empty();
    }
    int crc = 0;
    for (int at = length - 4; at < length; at++) {
      crc = crc << 8 | (bytes[at] & 0xFF);
    }
    long mark = (long) crc << 32 | length;
    if (held[crc & (held.length - 1)] == mark) {
      return Optional.empty();
    }
    Section section = new Section(bytes, length);
    // Platforms may share a hash, so an INT is told apart by the first bytes of its body too.
    long key =
        (long) section.tableId() << 40
            | (long) section.extension() << 24
            | (section.tableId() == Section.INT ? ByteBuffer.wrap(bytes).getInt(8) >>> 8 : 0);
    TreeMap<Integer, Section> table = parts.getOrDefault(key, new TreeMap<>());
    Section known = table.get(section.number());
    if (known != null && known.crc() == section.crc()) {
      held[crc & (held.length - 1)] = mark;
      return Optional.empty();
    }
    // Other content under the same version is another table too, as after a change of channel.
    Section any = table.isEmpty() ? section : table.firstEntry().getValue();
    if (known != null || any.version() != section.version() || any.last() != section.last()) {
      bytesHeld -= table.values().stream().mapToInt(Section::length).sum();
      table.clear();
      Arrays.fill(held, 0);
    }
    if (bytesHeld + length > MAX_BYTES || (parts.size() >= MAX_TABLES && !parts.containsKey(key))) {
      errors.count(StreamErrorCounts.Kind.LIMIT);
      return Optional.empty();
    }
    bytesHeld += length;
    table.put(section.number(), section);
    parts.put(key, table);
    return table.size() > section.last()
        ? Optional.of(new ArrayList<>(table.values()))
        : Optional.empty();
  }

  public void clear() {
    parts.clear();
    Arrays.fill(held, 0);
    bytesHeld = 0;
  }
}
