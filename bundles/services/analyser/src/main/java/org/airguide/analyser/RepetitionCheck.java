package org.airguide.analyser;

import java.time.Duration;
import java.util.BitSet;
import java.util.Collection;
import java.util.EnumMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.airguide.analyser.TableFigures.Verdict;

/** Finds the sections of a multiplex that come too seldom or never, once it has been heard. */
final class RepetitionCheck {
  private static final int NUMBERS_SHOWN = 12;

  private final MultiplexFigures multiplex;
  private final FindingGroups findings;
  private final Map<RepetitionClass, Integer> lastFirstArrivals;
  private final Map<RepetitionClass, TableFigures> figures = new EnumMap<>(RepetitionClass.class);
  private final int firstCurrent;
  private final long slack;
  private int unfinished;

  /**
   * Prepares a check.
   *
   * @param lastFirstArrivals when a section last came for the first time, by its table's slowest
   *     class
   */
  RepetitionCheck(
      MultiplexFigures multiplex,
      Map<RepetitionClass, Integer> lastFirstArrivals,
      int firstCurrent,
      FindingGroups findings) {
    this.multiplex = multiplex;
    this.lastFirstArrivals = lastFirstArrivals;
    this.firstCurrent = firstCurrent;
    this.findings = findings;
    slack = multiplex.resolution().map(Duration::toMillis).orElse((long) Integer.MAX_VALUE);
  }

  void take(Collection<SubTableAudit> tables) {
    for (SubTableAudit table : tables) {
      findMissing(table);
      for (int number = 0; number < table.size(); number++) {
        if (table.has(number)) {
          figuresOf(table, number).sections++;
          table.waited(number, firstCurrent);
        }
      }
      table.waits.forEach(wait -> judge(table, wait));
    }
    multiplex.tables.addAll(figures.values());
    if (unfinished > 0) {
      findings.add(
          SiFinding.INCOMPLETE,
          multiplex.source(),
          "",
          (unfinished == 1 ? "1 sub-table is" : unfinished + " sub-tables are")
              + " not whole, and "
              + multiplex
                  .duration()
                  .map(
                      time -> "these " + seconds(time.toMillis()) + " are too short or too damaged")
                  .orElse("there is no clock")
              + " to tell whether the rest is sent");
    }
    String damaged =
        multiplex.tables.stream()
            .filter(one -> one.verdict == Verdict.DAMAGED)
            .map(TableFigures::table)
            .collect(Collectors.joining("; "));
    if (!multiplex.duration().isPresent()) {
      findings.add(
          SiFinding.NOT_TIMED,
          multiplex.source(),
          "",
          "repetition is not judged, since neither a PCR nor a TDT gives a clock");
    } else if (!damaged.isEmpty()) {
      findings.add(
          SiFinding.NOT_TIMED,
          multiplex.source(),
          "",
          "these came late, but damage in reception may explain it: " + damaged);
    }
  }

  /**
   * While other sections still come for the first time, the tables have not come round. One that is
   * overdue then is at most slow.
   */
  private void findMissing(SubTableAudit table) {
    BitSet missing = table.missing();
    if (missing.isEmpty()) {
      return;
    }
    missing.stream().forEach(number -> figuresOf(table, number).missing++);
    RepetitionClass slowest = RepetitionClass.of(table.tableId, 0, 0).slowest();
    int quietSince = Math.max(table.since, lastFirstArrivals.getOrDefault(slowest, 0));
    if (!isLate(table.reception.longestWithin(quietSince, table.until), slowest)) {
      unfinished++;
      missing.stream().forEach(number -> table.waited(number, firstCurrent));
      return;
    }
    String numbers =
        missing.stream()
            .limit(NUMBERS_SHOWN)
            .mapToObj(Integer::toString)
            .collect(Collectors.joining(", "));
    findings.add(
        SiFinding.MISSING,
        placeOf(table),
        table.subject,
        nameOf(table)
            + (table.everHeard.isEmpty()
                ? " is announced, but has not come"
                : (missing.cardinality() == 1 ? " lacks section " : " lacks the sections ")
                    + numbers
                    + (missing.cardinality() > NUMBERS_SHOWN ? " and more" : ""))
            + " after "
            + seconds(table.until - table.since));
  }

  private void judge(SubTableAudit table, SubTableAudit.Wait wait) {
    TableFigures own = figuresOf(wait.kind);
    if (!multiplex.duration().isPresent()) {
      return;
    }
    if (wait.longest >= own.longest.map(Duration::toMillis).orElse(0L)) {
      own.longest = Optional.of(Duration.ofMillis(wait.longest));
    }
    if (isLate(wait.undamaged, wait.kind)) {
      own.verdict = Verdict.SLOW;
      boolean isAdvice =
          wait.kind.isSchedule() && DeliverySystem.mayBeTerrestrial(multiplex.system());
      findings.add(
          isAdvice ? SiFinding.SLOW_SCHEDULE : SiFinding.SLOW,
          placeOf(table),
          table.subject,
          "section "
              + wait.section
              + " of "
              + nameOf(table)
              + " did not come for "
              + seconds(wait.undamaged)
              + ", and is due every "
              + own.limit().getSeconds()
              + " s");
    } else if (isLate(wait.longest, wait.kind) && own.verdict != Verdict.SLOW) {
      own.verdict = Verdict.DAMAGED;
    } else if (own.verdict == Verdict.UNKNOWN
        && slack <= 2L * own.limit().toMillis()
        && isLate(table.until - table.since, wait.kind)) {
      own.verdict = Verdict.IN_TIME;
    }
  }

  private boolean isLate(int millis, RepetitionClass kind) {
    return millis > kind.limitMillis(multiplex.system()) + slack;
  }

  private TableFigures figuresOf(SubTableAudit table, int number) {
    return figuresOf(RepetitionClass.of(table.tableId, number, firstCurrent));
  }

  private TableFigures figuresOf(RepetitionClass kind) {
    return figures.computeIfAbsent(
        kind,
        any ->
            new TableFigures(kind.label, Duration.ofMillis(kind.limitMillis(multiplex.system()))));
  }

  private String placeOf(SubTableAudit table) {
    return (table.subject.isEmpty() ? "" : table.subject + " in ") + multiplex.source();
  }

  private static String nameOf(SubTableAudit table) {
    return RepetitionClass.of(table.tableId, 0, 0).label.replaceFirst(",.*", "")
        + " (table 0x"
        + Integer.toHexString(table.tableId)
        + ")";
  }

  private static String seconds(long millis) {
    return String.format(Locale.ROOT, "%.1f s", millis / 1000.0);
  }
}
