package org.airguide.writers.eit;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.OutputStream;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import org.airguide.api.headend.FragmentGroup;
import org.airguide.api.headend.VersionRegistry;
import org.airguide.base.si.Section;
import org.airguide.dvbh.si.Multiplex;
import org.airguide.headend.TableWriter;
import org.airguide.writers.dvbh.Packetizer;
import org.jspecify.annotations.Nullable;

/**
 * Plays an edition's tables at a constant rate, within the repetition rates of TR 101 211 4.4.2.
 * The section that has been due longest goes next, and a null packet if none is.
 */
final class SiMultiplexer implements TableWriter.Stream {
  // The periods, in milliseconds. Each leaves room for a section to be late. A round is a
  // multiple of the first three, so that those tables keep their pace when an edition changes.
  private static final int PAT_PERIOD = 75;
  private static final int PMT_PERIOD = 375;
  private static final int SERVICE_PERIOD = 1500;
  private static final int SHORTEST_NEAR_PERIOD = 1500;
  private static final int NEAR_PERIOD = 9000;

  /** How often the next 24 hours are sent in a round, which has the later days once. */
  private static final int PASSES = 3;

  /** Between sections of one sub-table (EN 300 468 5.1.4), and one more for rounding. */
  private static final int SUB_TABLE_GAP = 26;

  /** Sections fill no more of the rate, so that one that had to wait can catch up. */
  private static final int LOAD_PERCENT = 90;

  private static final int USUAL_KILOBITS = 1000;

  /** Below this, one section of 4,096 bytes holds the others up for too long. */
  private static final int LEAST_KILOBITS = 400;

  private final EitSettings settings;
  private final OptionalInt givenKilobits;
  private final Consumer<String> warnings;
  private final Packetizer packets;
  private final Map<Integer, PresentFollowing> presentFollowing = new HashMap<>();

  /** When each sub-table may have its next section. */
  private final Map<Integer, Long> readyAt = new HashMap<>();

  private final List<SectionCycle> cycles = new ArrayList<>();
  private SectionFaults faults = new SectionFaults(Collections.emptyList());
  private int firstOfSchedule;
  private boolean mayMoveClock;
  private volatile @Nullable Plan next;
  private @Nullable Plan onAir;
  private long roundEnd;
  private long toldSecond = Long.MIN_VALUE;

  /** The time of day at which the stream's own time was 0, in milliseconds. */
  private volatile long origin;

  private volatile long second;

  SiMultiplexer(
      OutputStream out,
      EitSettings settings,
      Optional<Instant> start,
      OptionalInt kilobits,
      Consumer<String> warnings) {
    this.settings = settings;
    this.givenKilobits = kilobits;
    this.warnings = warnings;
    packets = new Packetizer(out, USUAL_KILOBITS);
    mayMoveClock = !start.isPresent();
    resumeAt(start.orElseGet(() -> Instant.now().truncatedTo(ChronoUnit.SECONDS)));
  }

  @Override
  public Runnable prepare(Iterable<FragmentGroup> guide, VersionRegistry versions)
      throws IOException {
    Omissions omissions = new Omissions();
    SiEdition edition =
        new SiEdition(
            new SourceGuide(guide, Instant.ofEpochSecond(second), settings.country, omissions),
            settings,
            versions,
            omissions);
    if (mayMoveClock) {
      moveClockTo(edition);
      mayMoveClock = false;
    }
    Plan plan = new Plan(edition, omissions);
    if (plan.kilobits < plan.leastKilobits) {
      throw new IOException(
          "the tables of this guide need a rate of "
              + plan.leastKilobits
              + " kbit/s or more"
              + (plan.neededKilobits > plan.leastKilobits
                  ? ", and " + plan.neededKilobits + " to repeat the schedule in time"
                  : ""));
    }
    omissions.tell(warnings);
    if (plan.kilobits < plan.neededKilobits) {
      warnings.accept(
          "dvb-eit: at this rate the schedule comes round every "
              + PASSES * plan.nearPeriod / 1000
              + " s, which is slower than TR 101 211 4.4.2 advises; that takes "
              + plan.neededKilobits
              + " kbit/s");
    }
    return () -> next = plan;
  }

  @Override
  public void sendRound() throws IOException {
    Plan plan = takePlan();
    while (true) {
      long now = packets.millis();
      second = Math.floorDiv(origin + now, 1000);
      if (Math.floorDiv(second, EitSchedule.DAY) != plan.schedule.day) {
        // The schedule counts from midnight, so the round starts again with the new day's.
        plan = takePlan();
      }
      if (second != toldSecond) {
        toldSecond = second;
        packets.section(Multiplex.TIME_PID, Section.timeTable(Instant.ofEpochSecond(second)));
      } else if (!sendNext(now)) {
        return;
      }
    }
  }

  @Override
  public Instant time() {
    return Instant.ofEpochMilli(origin + packets.millis());
  }

  @Override
  public void resumeAt(Instant time) {
    origin = time.toEpochMilli() - packets.millis();
    second = time.getEpochSecond();
  }

  @Override
  public String summary() {
    Plan plan = requireNonNull(next);
    return plan.schedule.events()
        + (plan.schedule.events() == 1 ? " programme of " : " programmes of ")
        + plan.edition.services.size()
        + (plan.edition.services.size() == 1 ? " service at " : " services at ")
        + plan.kilobits
        + " kbit/s";
  }

  /** Sends a section or a null packet, unless the round is over. */
  private boolean sendNext(long now) throws IOException {
    SectionCycle first = null;
    boolean isOver = now >= roundEnd;
    for (SectionCycle cycle : cycles) {
      long due = cycle.due();
      isOver &= due >= roundEnd;
      if (due <= now
          && (first == null || due < first.due())
          && readyAt.getOrDefault(cycle.head().subTable, 0L) <= now) {
        first = cycle;
      }
    }
    if (isOver) {
      return false;
    } else if (first == null) {
      packets.stuff();
    } else {
      RepeatedSection section = first.head();
      Optional<byte[]> bytes = faults.apply(section.bytes.apply(second), now);
      if (bytes.isPresent()) {
        packets.section(section.pid, bytes.get());
      }
      readyAt.put(section.subTable, packets.millis() + SUB_TABLE_GAP);
      first.advance();
    }
    return true;
  }

  /** Starts a round, with the newest edition as of today. */
  private Plan takePlan() {
    Plan newest = requireNonNull(next);
    Plan plan = onAir != null && onAir.edition.equals(newest.edition) ? onAir : newest;
    if (plan.schedule.day != Math.floorDiv(second, EitSchedule.DAY)) {
      plan = new Plan(plan.edition, new Omissions());
    }
    roundEnd -= Math.max(0, roundEnd - packets.millis()) / SERVICE_PERIOD * SERVICE_PERIOD;
    if (onAir == null || !onAir.edition.equals(plan.edition)) {
      cycles.clear();
      faults = new SectionFaults(plan.edition.services);
      addCycle(plan.edition.tables.pat, PAT_PERIOD);
      addCycle(plan.edition.tables.pmts, PMT_PERIOD);
      addCycle(plan.edition.tables.nitAndSdts, SERVICE_PERIOD);
      addCycle(
          presentFollowingOf(
              plan.edition,
              id -> presentFollowing.computeIfAbsent(id, key -> new PresentFollowing(settings))),
          SERVICE_PERIOD);
      firstOfSchedule = cycles.size();
    }
    if (!plan.equals(onAir)) {
      onAir = plan;
      packets.rate(plan.kilobits);
      cycles.subList(firstOfSchedule, cycles.size()).clear();
      addCycle(plan.schedule.near, plan.nearPeriod);
      addCycle(plan.schedule.far, PASSES * plan.nearPeriod);
    }
    long round = PASSES * plan.nearPeriod;
    roundEnd += (faults.leastMillis() / round + 1) * round;
    return plan;
  }

  private void addCycle(List<RepeatedSection> sections, long period) {
    if (!sections.isEmpty()) {
      cycles.add(new SectionCycle(sections, period, roundEnd));
    }
  }

  private static List<RepeatedSection> presentFollowingOf(
      SiEdition edition, IntFunction<PresentFollowing> tableOf) {
    List<RepeatedSection> sections = new ArrayList<>();
    for (int number = 0; number < 2; number++) {
      for (SiService service : edition.services) {
        sections.add(tableOf.apply(service.id).section(service, number));
      }
    }
    return sections;
  }

  /** A recording of a guide for some other time would be empty, unless it is dated then. */
  private void moveClockTo(SiEdition edition) {
    long end = (Math.floorDiv(second, EitSchedule.DAY) + EitSchedule.DAYS) * EitSchedule.DAY;
    long first = Long.MAX_VALUE;
    for (SiService service : edition.services) {
      for (Event event : service.events) {
        if (event.end() > second && event.start < end) {
          return;
        }
        first = Math.min(first, event.start);
      }
    }
    if (first != Long.MAX_VALUE) {
      resumeAt(Instant.ofEpochSecond(first));
      warnings.accept(
          "dvb-eit: the guide has nothing in the next 64 days, so the stream is dated "
              + time()
              + ", when it starts");
    }
  }

  /** An edition as of one day, with the rate and the period that suit it. */
  private final class Plan {
    final SiEdition edition;
    final EitSchedule schedule;
    final long leastKilobits;
    final long neededKilobits;
    final long kilobits;
    final long nearPeriod;

    Plan(SiEdition edition, Omissions omissions) {
      this.edition = edition;
      schedule = new EitSchedule(edition.services, second, settings, omissions);
      // Bits for each millisecond are kbit/s. The TDT takes two of them, and rounding three.
      long fixed =
          5
              + SectionCycle.bitsOf(edition.tables.pat) / PAT_PERIOD
              + SectionCycle.bitsOf(edition.tables.pmts) / PMT_PERIOD
              + (SectionCycle.bitsOf(edition.tables.nitAndSdts)
                      + SectionCycle.bitsOf(
                          presentFollowingOf(edition, id -> new PresentFollowing(settings))))
                  / SERVICE_PERIOD;
      long pass = SectionCycle.bitsOf(schedule.near) + SectionCycle.bitsOf(schedule.far) / PASSES;
      long schedules = pass / NEAR_PERIOD + 1;
      leastKilobits = Math.max(LEAST_KILOBITS, rateFor(fixed + schedules / 10 + 1));
      neededKilobits = Math.max(LEAST_KILOBITS, rateFor(fixed + schedules));
      kilobits =
          givenKilobits.isPresent()
              ? givenKilobits.getAsInt()
              : Math.max(USUAL_KILOBITS, neededKilobits);
      // At twice the least gap, a sub-table's sections seldom wait for each other.
      long spaced =
          2L
              * SUB_TABLE_GAP
              * (mostOfOneSubTable(schedule.near) + mostOfOneSubTable(schedule.far) / PASSES);
      long period =
          Math.max(
              Math.max(SHORTEST_NEAR_PERIOD, Math.min(spaced, NEAR_PERIOD)),
              pass / Math.max(1, kilobits * LOAD_PERCENT / 100 - fixed));
      long step = SERVICE_PERIOD / PASSES;
      nearPeriod = (period + step - 1) / step * step;
    }

    /** The next hundred kbit/s that carry a load. */
    private long rateFor(long load) {
      return (load / LOAD_PERCENT + 1) * 100;
    }

    private long mostOfOneSubTable(List<RepeatedSection> sections) {
      Map<Integer, Long> counts =
          sections.stream()
              .collect(Collectors.groupingBy(one -> one.subTable, Collectors.counting()));
      return counts.isEmpty() ? 0 : Collections.max(counts.values());
    }
  }
}
