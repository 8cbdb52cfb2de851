package org.airguide.tables.dvb;

import java.io.IOException;
import java.time.Instant;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import org.airguide.api.format.GuideBatch;
import org.airguide.api.format.SectionSource;
import org.airguide.api.model.Key;
import org.airguide.api.model.Span;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.si.EitSection;
import org.airguide.tables.HeardSection;
import org.airguide.tables.SectionList;
import org.airguide.tables.TableFinding;
import org.airguide.tables.TableReception;
import org.airguide.tables.TableWriter;

/** Puts the events of one multiplex's EITs into the guide. Each sub-table is a list. */
final class DvbSiWriter extends TableWriter {
  /**
   * A multiplex's own schedule often has more than others say of it. Theirs is taken only once it
   * is this old.
   */
  private static final int OWN_SCHEDULE_SECONDS = 6 * 3600;

  private static final int SEGMENT = 8;
  private static final int HORIZON_MILLIS = 3_600_000;

  private final DvbSiFormat format;
  private final DvbServiceWriter services;

  /** When a section was first left out for lying beyond {@code hoursAhead}. */
  private long beyondHorizonAt = -1;

  DvbSiWriter(DvbSiFormat format, TableReception reception, SectionSource source) {
    super(reception, source);
    this.format = format;
    this.services = new DvbServiceWriter(format, this);
  }

  @Override
  protected Set<String> neighbours() {
    return services.network();
  }

  @Override
  protected void write(NavigableMap<Long, NavigableMap<Integer, HeardSection>> tables)
      throws IOException {
    services.write(tables);
    for (Map.Entry<Long, NavigableMap<Integer, HeardSection>> table : tables.entrySet()) {
      long triplet = table.getKey() >> 8;
      int id = (int) (table.getKey() & 0xFF);
      if (id >= EitSection.PRESENT_FOLLOWING && services.takes(triplet)) {
        String service = DvbSiFormat.urlOf(triplet);
        Key key = new Key(origin(DvbSiFormat.urlOfStream(triplet)), listOf(service, id));
        Optional<SectionList> list = list(key, service);
        if (list.isPresent()) {
          write(key.origin(), triplet, list.get(), table.getValue().values());
        }
      }
    }
    if (beyondHorizonAt >= 0 && format.clock.elapsedMillis() - beyondHorizonAt > HORIZON_MILLIS) {
      beyondHorizonAt = -1;
      askForAllAgain();
    }
  }

  private void write(
      String origin, long triplet, SectionList list, Collection<HeardSection> sections)
      throws IOException {
    byte[] any = sections.iterator().next().bytes;
    boolean isSchedule = any[0] >= EitSection.SCHEDULE;
    boolean isActual = EitSection.isActual(any[0]);
    Optional<Instant> time = sink.now();
    long now = time.map(Instant::getEpochSecond).orElse(1L);
    if (isSchedule
        && !isActual
        && list.time != 0
        && Math.abs(now - list.time) < OWN_SCHEDULE_SECONDS) {
      return;
    }
    int characters = format.characterTable(triplet);
    Map<Long, byte[]> news = new LinkedHashMap<>();
    for (HeardSection section : sections) {
      int number = section.number();
      int segmentLast = Math.max(number, EitSection.segmentLast(section.bytes));
      try {
        List<byte[]> events = DvbEvent.split(section.bytes, services.authorityOf(triplet), false);
        if (isSchedule && !events.isEmpty() && isBeyondHorizon(events.get(0), time)) {
          events.clear();
        }
        long[] ids = events.stream().mapToLong(DvbEvent::idOf).toArray();
        if (list.set(number, SectionList.hashOf(characters, events), ids)) {
          for (int i = 0; i < ids.length; i++) {
            byte[] other = news.put(ids[i], events.get(i));
            if (isSchedule && other != null && !Arrays.equals(other, events.get(i))) {
              report(
                  TableFinding.EVENT,
                  DvbSiFormat.eventId(DvbSiFormat.urlOf(triplet), ids[i])
                      + ": two events have this id, and the later is taken");
            }
          }
        }
        list.remove(
            other ->
                other > section.last
                    || (other > segmentLast && other / SEGMENT == number / SEGMENT));
      } catch (MalformedException e) {
        report(e, section);
      }
    }
    String service = DvbSiFormat.urlOf(triplet);
    // Only a fall counts, since some senders name each table as the last.
    int lastTable = EitSection.asActual(EitSection.lastTable(any));
    boolean shrank = isSchedule && list.setLastTable(lastTable);
    if (list.isChanged()) {
      list.time = isActual ? now : 0;
      try (GuideBatch batch = list.batch()) {
        for (byte[] event : news.values()) {
          put(batch, DvbEvent.of(origin, triplet, isSchedule ? 0 : 1, characters, event));
        }
        list.amend(batch, id -> Collections.singletonList(DvbSiFormat.eventId(service, id)));
      }
    }
    if (shrank) {
      Set<String> lists = new HashSet<>();
      for (int id = EitSection.PRESENT_FOLLOWING; id <= lastTable; id++) {
        lists.add(listOf(service, id));
      }
      sink.retain(origin, service, lists);
      askForAllAgain();
    }
  }

  private boolean isBeyondHorizon(byte[] event, Optional<Instant> now) throws MalformedException {
    boolean beyond =
        !reception.filter.takesTime(new Span(DvbEvent.header(event).start.orElse(null), null), now);
    if (beyond && beyondHorizonAt < 0) {
      beyondHorizonAt = format.clock.elapsedMillis();
    }
    return beyond;
  }

  private static String listOf(String service, int tableId) {
    return service + " EIT " + Integer.toHexString(tableId);
  }
}
