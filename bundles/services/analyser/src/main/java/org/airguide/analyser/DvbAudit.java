package org.airguide.analyser;

import java.time.Instant;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.airguide.api.format.SectionSource;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.si.EitSection;
import org.airguide.base.si.NitSection;
import org.airguide.base.si.SdtSection;
import org.airguide.base.si.Section;
import org.airguide.base.si.SiDescriptor;
import org.airguide.base.si.SubTable;
import org.jspecify.annotations.Nullable;

/** Follows every section of one multiplex's DVB tables, repeats too, on the stream's clock. */
final class DvbAudit {
  static final int NIT_PID = 0x10;
  static final int SDT_PID = 0x11;
  static final int TIME_PID = 0x14;

  /** That of sections which were recorded with no packets. */
  private static final int NO_PID = 0x1FFF;

  private static final int MAX_TABLES = 16_384;
  private static final int MAX_SECTIONS_AND_EVENTS = 1 << 20;

  /** A tuner that gives no section at all for this long has no signal, or is asleep. */
  private static final int SILENCE_MILLIS = 1000;

  /** A TDT has no CRC, so it counts only if it is this near to the one before. */
  private static final int TIME_STEP_SECONDS = 300;

  private final SectionSource source;
  private final String name;
  private final FindingGroups findings;
  private final long openedAt;
  private final List<SubTableAudit> tables = new ArrayList<>();

  /** The tables that are not EITs, by their id and what they describe. */
  private final Map<Long, SubTableAudit> others = new HashMap<>();

  /** By twice the triplet, plus one for a service of another multiplex. */
  private final Map<Long, ServiceEvents> services = new LinkedHashMap<>();

  private final Map<Integer, UndamagedTime> receptions = new HashMap<>();
  private final Map<Integer, DeliverySystem> systems = new HashMap<>();
  private final Map<RepetitionClass, Integer> firstArrivals = new EnumMap<>(RepetitionClass.class);
  private int stream;
  private int now;
  private long resolution = Integer.MAX_VALUE;
  private long silences;
  private long order;
  private long lastTime;
  private int size;
  private boolean hasEvents;

  /** The time of day, or 0. */
  private long second;

  DvbAudit(SectionSource source, FindingGroups findings) {
    this.source = source;
    this.findings = findings;
    name = source.name();
    openedAt = source.elapsedMillis();
  }

  /** Whether it has an EIT. One that carries only IP is not held to a guide's rates. */
  boolean hasEvents() {
    return hasEvents;
  }

  /**
   * Whether its own tables have had the time to be late, and any that is not whole to be overdue.
   */
  boolean hasHeardEnough() {
    for (SubTableAudit table : tables) {
      RepetitionClass kind = RepetitionClass.of(table.tableId, 0, 0).slowest();
      boolean isWhole = table.missing().isEmpty();
      int since = isWhole ? 0 : firstArrivals.getOrDefault(kind, 0);
      int limit = (isWhole ? RepetitionClass.LATER : kind).limitMillis(system());
      // A quarter more gives what announces the table the time to come again.
      if (now - since <= limit * 5L / 4 + resolution) {
        return false;
      }
    }
    return true;
  }

  void section(int pid, byte[] bytes, int length) throws MalformedException {
    int before = now;
    now = (int) Math.min(Integer.MAX_VALUE, source.elapsedMillis() - openedAt);
    resolution = source.resolutionMillis();
    silences += !source.isRecording() && now - before > SILENCE_MILLIS ? 1 : 0;
    int id = bytes[0] & 0xFF;
    int own = pidOf(id);
    if (own < 0 || (pid != own && pid != NO_PID)) {
      return;
    }
    receptionOf(id).heard(now, source.faults() + silences);
    if (own == TIME_PID) {
      new Section(bytes, length).time().ifPresent(time -> time(id, time));
    } else if (SubTable.isCurrent(bytes, length) && own == EitSection.PID) {
      events(bytes, length);
    } else if (SubTable.isCurrent(bytes, length)) {
      network(new Section(bytes, length), bytes);
    }
  }

  /** Reports the findings, and adds what is known of each service's schedule. */
  MultiplexFigures finish(Map<String, ScheduleCoverage> coverages) {
    services.forEach(
        (key, service) -> {
          service.compare();
          if (key % 2 == 0 || !coverages.containsKey(service.url)) {
            coverages.put(service.url, service.coverage());
          }
        });
    // If nothing was lost since a PID's last section, nothing was sent on it.
    receptions.values().forEach(reception -> reception.heard(now, source.faults() + silences));
    MultiplexFigures figures = new MultiplexFigures(name, system(), now, resolution);
    new RepetitionCheck(figures, firstArrivals, firstCurrent(), findings).take(tables);
    return figures;
  }

  private void time(int id, Instant time) {
    second =
        Math.abs(time.getEpochSecond() - lastTime) <= TIME_STEP_SECONDS ? time.getEpochSecond() : 0;
    lastTime = time.getEpochSecond();
    SubTableAudit table = other(id, 0, "");
    if (table != null) {
      table.heard(0, 0, now, 0);
    }
  }

  private void events(byte[] bytes, int length) throws MalformedException {
    if (!EitSection.is(bytes, length)) {
      return;
    }
    hasEvents = true;
    long triplet = EitSection.triplet(bytes);
    boolean isActual = EitSection.isActual(bytes[0]);
    stream = isActual ? (int) (triplet >> 16) : stream;
    ServiceEvents service = service(triplet, isActual);
    if (service == null) {
      return;
    }
    SubTableAudit table = announce(service, bytes[0]);
    for (int id = bytes[0] & 0xF0;
        bytes[0] >= EitSection.SCHEDULE && id <= EitSection.lastTable(bytes);
        id++) {
      announce(service, id);
    }
    service.beforeSection(bytes, table);
    boolean isNews = take(table, bytes, length);
    int before = service.size();
    service.take(bytes, length, table, isNews, ++order, second);
    size += service.size() - before;
  }

  private void network(Section section, byte[] bytes) throws MalformedException {
    int id = section.tableId();
    if (id == Section.SDT || id == Section.OTHER_SDT) {
      services(new SdtSection(section), section, bytes);
      return;
    }
    SubTableAudit table = other(id, section.extension(), "");
    if (table != null && take(table, bytes, section.length()) && id == Section.NIT) {
      for (NitSection.Entry entry : new NitSection(section).streams) {
        for (SiDescriptor descriptor : entry.descriptors) {
          if (systems.size() < MAX_TABLES) {
            DeliverySystem.of(descriptor)
                .ifPresent(
                    one -> systems.put(entry.originalNetwork << 16 | entry.transportStream, one));
          }
        }
      }
    }
  }

  /** Its flags say which EITs this very multiplex carries (EN 300 468 5.2.3). */
  private void services(SdtSection sdt, Section section, byte[] bytes) {
    boolean isActual = section.tableId() == Section.SDT;
    long described = (long) sdt.originalNetwork << 16 | sdt.transportStream;
    stream = isActual ? (int) described : stream;
    SubTableAudit table = other(section.tableId(), described, urlOf(described));
    if (table != null) {
      take(table, bytes, section.length());
    }
    for (SdtSection.Entry entry : sdt.services) {
      ServiceEvents service =
          entry.hasPresentFollowing || entry.hasSchedule
              ? service(described << 16 | entry.id, isActual)
              : null;
      if (service != null && entry.hasPresentFollowing) {
        announce(service, EitSection.PRESENT_FOLLOWING + (isActual ? 0 : 1));
      }
      if (service != null && entry.hasSchedule) {
        announce(service, EitSection.SCHEDULE + (isActual ? 0 : 0x10));
      }
    }
  }

  private boolean take(SubTableAudit table, byte[] bytes, int length) {
    if (!table.everHeard.get(bytes[6] & 0xFF)) {
      firstArrivals.put(RepetitionClass.of(table.tableId, 0, 0).slowest(), now);
    }
    int before = table.size();
    boolean isNews = table.take(bytes, length, now, firstCurrent());
    size += table.size() - before;
    return isNews;
  }

  private @Nullable ServiceEvents service(long triplet, boolean isActual) {
    return isFull()
        ? null
        : services.computeIfAbsent(
            2 * triplet + (isActual ? 0 : 1),
            any ->
                new ServiceEvents(
                    urlOf(triplet >> 16) + "." + Long.toHexString(triplet & 0xFFFF),
                    name,
                    findings));
  }

  private SubTableAudit announce(ServiceEvents service, int id) {
    SubTableAudit table =
        service.tables.computeIfAbsent(EitSection.asActual(id), any -> newTable(id, service.url));
    table.until = now;
    return table;
  }

  private @Nullable SubTableAudit other(int id, long described, String subject) {
    return isFull()
        ? null
        : others.computeIfAbsent(described << 8 | id, any -> newTable(id, subject));
  }

  private SubTableAudit newTable(int id, String subject) {
    SubTableAudit table = new SubTableAudit(id, subject, receptionOf(id), now);
    tables.add(table);
    return table;
  }

  /** All stops at the limit, so that nothing seems late for having been passed over. */
  private boolean isFull() {
    boolean full = tables.size() >= MAX_TABLES || size >= MAX_SECTIONS_AND_EVENTS;
    if (full) {
      findings.add(
          AnalyserFinding.LIMIT,
          name,
          "",
          "its tables are audited only until there are "
              + MAX_TABLES
              + ", or "
              + MAX_SECTIONS_AND_EVENTS
              + " sections and events");
    }
    return full;
  }

  private UndamagedTime receptionOf(int tableId) {
    return receptions.computeIfAbsent(pidOf(tableId), any -> new UndamagedTime());
  }

  private Optional<DeliverySystem> system() {
    return Optional.ofNullable(systems.get(stream));
  }

  /** While the time is unknown, only the day's last segment is sure not to be over. */
  private int firstCurrent() {
    return 8 * (second == 0 ? 7 : (int) (second / ScheduleCoverage.SEGMENT_SECONDS % 8));
  }

  /** EN 300 468 table 1, or -1. */
  private static int pidOf(int tableId) {
    if (tableId == Section.NIT || tableId == Section.OTHER_NIT) {
      return NIT_PID;
    } else if (tableId == Section.SDT || tableId == Section.OTHER_SDT || tableId == Section.BAT) {
      return SDT_PID;
    } else if (tableId == Section.TDT || tableId == Section.TOT) {
      return TIME_PID;
    }
    return tableId >= EitSection.PRESENT_FOLLOWING && tableId < Section.TDT ? EitSection.PID : -1;
  }

  private static String urlOf(long stream) {
    return "dvb://" + Long.toHexString(stream >> 16) + "." + Long.toHexString(stream & 0xFFFF);
  }
}
