package org.airguide.store.read;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.TreeSet;
import org.airguide.base.text.UntrustedText;
import org.airguide.store.FragmentKind;
import org.airguide.store.SqlConnection;
import org.airguide.store.Visitor;
import org.airguide.store.block.HeldVersion;
import org.airguide.store.block.RecordTable;
import org.airguide.store.block.SlotCursor;
import org.airguide.store.part.HashIndex;
import org.jspecify.annotations.Nullable;

/**
 * Reads the slots of a few services in order, whatever their records' states. It holds a bounded
 * number of them, and goes over the blocks again for those that it had no room for.
 */
final class SlotSorter {
  private static final int FIRST_ROOM = 8;
  private static final int MOST_ROOM = 4096;
  private static final String LINKS =
      "SELECT "
          + RecordTable.COLUMNS
          + ", first_start FROM link CROSS JOIN block ON key = link.block"
          + " WHERE link.origin = ?1 AND";
  private static final String IN_SPAN = " AND first_start < ?2 AND last_stop > ?3";

  /** A slot as it is stored. Of two that are alike, a schedule's comes first. */
  static final class Row implements Comparable<Row> {
    final long start;
    final long stop;
    final String content;
    final long record;
    final long origin;
    final long service;
    final String serviceId;
    final boolean scheduled;
    final boolean isRepeat;

    /** Whether it is known, once it is shown, to have a length and to overlap no other. */
    boolean isAlone;

    Row(HeldVersion owner, SlotCursor slot) {
      start = slot.start;
      stop = slot.stop;
      content = slot.contentId();
      isRepeat = slot.isRepeat;
      record = owner.row;
      origin = owner.origin;
      service = slot.serviceHash();
      serviceId = slot.serviceId();
      scheduled = owner.is(FragmentKind.SCHEDULE);
    }

    @Override
    public int compareTo(Row other) {
      int order = Long.compare(start, other.start);
      order = order != 0 ? order : Long.compare(stop, other.stop);
      order = order != 0 ? order : UntrustedText.CODE_POINT_ORDER.compare(content, other.content);
      order = order != 0 ? order : Boolean.compare(other.scheduled, scheduled);
      order = order != 0 ? order : Long.compare(record, other.record);
      return order != 0 ? order : Long.compare(service, other.service);
    }
  }

  private final RecordTable records;
  private final long origin;
  private final long[] services;
  private final long from;
  private final long to;
  private final Visitor<Row> visitor;
  private final TreeSet<Row> waiting = new TreeSet<>();
  private int room = FIRST_ROOM;
  private boolean wanted = true;
  private @Nullable Row shown;

  /** No slot that has been shown or left out as too early stops after this. */
  private long latestStop;

  /** The least that found no room in this pass. */
  private @Nullable Row ceiling;

  private SlotSorter(
      RecordTable records, long origin, long[] services, long from, long to, Visitor<Row> visitor) {
    this.records = records;
    this.origin = origin;
    this.services = services;
    this.from = from;
    this.latestStop = from;
    this.to = to;
    this.visitor = visitor;
  }

  /**
   * Shows the slots that stop after one time and start before another, and tells whether more are
   * wanted.
   *
   * @param services the hashes of one to three
   */
  static boolean each(
      RecordTable records, long origin, long[] services, long from, long to, Visitor<Row> visitor)
      throws IOException {
    SlotSorter sorter = new SlotSorter(records, origin, services, from, to, visitor);
    do {
      sorter.pass();
    } while (sorter.wanted && sorter.ceiling != null);
    return sorter.wanted;
  }

  private void pass() throws IOException {
    long after = shown == null ? from : Math.max(from, shown.start - 1);
    ceiling = null;
    SqlConnection.Mapper<Boolean> link =
        row -> {
          long firstStart = row.getLong(5);
          showBefore(firstStart);
          if (!wanted || (ceiling != null && ceiling.start < firstStart)) {
            return false;
          }
          return records.eachIn(
              records.block(row).key, all -> mayFit(all.firstStart, all.lastStop), this::take);
        };
    long first = HashIndex.mix(services[0]);
    if (services.length == 1) {
      records.parts.sql.each(
          LINKS + " target = ?4" + IN_SPAN + " ORDER BY first_start",
          link,
          origin,
          to,
          after,
          first);
    } else {
      records.parts.sql.each(
          LINKS + " target IN (?4, ?5, ?6)" + IN_SPAN + " ORDER BY first_start",
          link,
          origin,
          to,
          after,
          first,
          HashIndex.mix(services[1]),
          HashIndex.mix(services[services.length - 1]));
    }
    showBefore(Long.MAX_VALUE);
    room = Math.min(MOST_ROOM, 8 * room);
  }

  private void showBefore(long start) throws IOException {
    while (wanted && !waiting.isEmpty() && waiting.first().start < start) {
      Row row = requireNonNull(waiting.pollFirst());
      Row next = waiting.isEmpty() ? ceiling : waiting.first();
      long nextStart = Math.min(start, next == null ? to : next.start);
      row.isAlone = latestStop <= row.start && row.start < row.stop && row.stop <= nextStart;
      latestStop = Math.max(latestStop, row.stop);
      shown = row;
      wanted = visitor.visit(row);
    }
  }

  private boolean take(HeldVersion owner) {
    for (SlotCursor slot = owner.slots(); slot.next(); ) {
      if (mayFit(slot.start, slot.stop) && isWanted(slot.serviceHash())) {
        Row row = new Row(owner, slot);
        if ((shown == null || row.compareTo(shown) > 0)
            && (ceiling == null || row.compareTo(ceiling) < 0)
            && waiting.add(row)
            && waiting.size() > room) {
          ceiling = waiting.pollLast();
        }
      }
    }
    return true;
  }

  private boolean mayFit(long start, long stop) {
    return start < to
        && stop > from
        && (ceiling == null || start <= ceiling.start)
        && (shown == null || stop >= shown.start);
  }

  private boolean isWanted(long service) {
    return service == services[0]
        || service == services[services.length / 2]
        || service == services[services.length - 1];
  }
}
