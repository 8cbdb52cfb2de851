package org.airguide.cli.analysis;

import java.io.IOException;
import java.io.Writer;
import java.time.Duration;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalLong;
import org.airguide.analyser.AnalysisReport;
import org.airguide.analyser.FindingAdvice;
import org.airguide.analyser.FindingGroup;
import org.airguide.analyser.MultiplexFigures;
import org.airguide.analyser.ServiceCoverage;
import org.airguide.analyser.SessionFigures;
import org.airguide.analyser.TableFigures;
import org.airguide.api.finding.FindingCode;
import org.airguide.base.model.NotificationFields;
import org.airguide.base.port.SignatureStatus;
import org.airguide.base.text.UntrustedText;

/** An analysis for a person: sessions, the guide, its services, and then the findings. */
final class CheckText {
  private static final int WIDTH = 100;
  private static final int ID_CHARACTERS = 440;
  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm", Locale.ROOT).withZone(ZoneOffset.UTC);

  private final Writer out;

  CheckText(Writer out) {
    this.out = out;
  }

  void write(AnalysisReport report, List<SignatureStatus> signatures) throws IOException {
    if (!report.sessions().isEmpty()) {
      sessions(report);
    }
    for (MultiplexFigures multiplex : report.multiplexes()) {
      multiplex(multiplex);
    }
    signatures(signatures);
    if (report.declared() > 0 || !report.services().isEmpty()) {
      guide(report);
    }
    out.write(report.findings().isEmpty() ? "No findings.\n" : "Findings\n");
    FindingAdvice advice = new FindingAdvice();
    for (FindingGroup group : report.findings()) {
      FindingCode code = group.code();
      out.write(
          "\n  "
              + code.severity().name().toLowerCase(Locale.ROOT)
              + "  "
              + code
              + "  "
              + (group.count() == 1 ? "once" : group.count() + " times")
              + (code.clause().isEmpty() ? "" : "  (" + code.clause() + ")")
              + "\n");
      field("first", group.first().where());
      field("what", group.first().detail());
      List<String> ids = group.ids();
      if (!ids.isEmpty()) {
        int shown = 0;
        for (int length = 0; shown < ids.size() && length < ID_CHARACTERS; shown++) {
          length += ids.get(shown).length() + 1;
        }
        int more = ids.size() - shown;
        field(
            "ids",
            String.join(" ", ids.subList(0, shown))
                + (more <= 0
                    ? ""
                    : " and "
                        + (group.hasMoreIds() ? "over " : "")
                        + more
                        + " more, in --format json"));
      }
      field("to do", advice.on(code));
    }
  }

  private void sessions(AnalysisReport report) throws IOException {
    out.write(
        "Transport"
            + (report.duration().isZero()
                ? ""
                : ", over " + seconds(Optional.of(report.duration())))
            + "\n\n");
    List<List<String>> rows = new ArrayList<>();
    rows.add(
        Arrays.asList(
            "session",
            "protocol",
            "packets",
            "kbit/s",
            "loss",
            "repaired",
            "objects",
            "incomplete",
            "period"));
    for (SessionFigures one : report.sessions()) {
      OptionalLong rate = one.bitsPerSecond(report.duration());
      rows.add(
          Arrays.asList(
              one.session().toString(),
              one.protocol(),
              Long.toString(one.packets()),
              rate.isPresent() ? decimal(rate.getAsLong() / 1000.0) : "-",
              one.loss().isPresent() ? decimal(100 * one.loss().getAsDouble()) + "%" : "-",
              Long.toString(one.repaired()),
              Long.toString(one.whole()),
              Long.toString(one.incomplete()),
              seconds(one.period())));
    }
    table(rows, 2);
  }

  private void multiplex(MultiplexFigures multiplex) throws IOException {
    out.write(
        "Tables of "
            + UntrustedText.forTerminal(multiplex.source())
            + "\n\n  "
            + multiplex
                .system()
                .map(NotificationFields::word)
                .orElse("no delivery system is named, so held to the terrestrial limits")
            + (multiplex.duration().isPresent()
                ? "; "
                    + seconds(multiplex.duration())
                    + ", on a clock that is good to "
                    + seconds(multiplex.resolution())
                : "; no clock")
            + "\n\n");
    List<List<String>> rows = new ArrayList<>();
    rows.add(Arrays.asList("table", "repetition", "sections", "lacking", "longest wait", "limit"));
    for (TableFigures one : multiplex.tables()) {
      rows.add(
          Arrays.asList(
              one.table(),
              one.verdict().name().toLowerCase(Locale.ROOT).replace('_', ' '),
              Integer.toString(one.sections()),
              Integer.toString(one.missing()),
              seconds(one.longest()),
              one.limit().getSeconds() + " s"));
    }
    table(rows, 2);
  }

  private void signatures(List<SignatureStatus> statuses) throws IOException {
    out.write(statuses.isEmpty() ? "" : "Signatures\n\n");
    for (SignatureStatus one : statuses) {
      out.write(
          "  "
              + (one.station.isEmpty() ? "" : "broadcast stream " + one.station + ", ")
              + one.subject
              + ": "
              + NotificationFields.word(one.state)
              + (one.failures == 0 ? "" : " (" + one.failures + " left out for a bad signature)")
              + "\n");
      if (!one.reason.isEmpty() && one.state != SignatureStatus.State.UNSIGNED) {
        field("why", one.reason);
      }
      if (one.until.isPresent()) {
        field("signer", one.signer);
        field("ends", TIME.format(one.until.get()) + " UTC");
      }
    }
    out.write(statuses.isEmpty() ? "" : "\n");
  }

  private void guide(AnalysisReport report) throws IOException {
    out.write(
        "Guide"
            + report.time().map(time -> ", as of " + TIME.format(time) + " UTC").orElse("")
            + "\n\n");
    out.write(
        "  "
            + (report.isComplete() ? "complete" : "incomplete")
            + ": "
            + (report.isInTables()
                ? report.services().stream().mapToLong(ServiceCoverage::programmes).sum()
                    + " programmes of "
                    + report.services().size()
                    + " services\n"
                : (report.declared() - report.missing())
                    + " of "
                    + report.declared()
                    + " declared fragments\n"));
    if (report.toFirstGuide().isPresent()) {
      out.write(
          "  first guide after "
              + seconds(report.toFirstGuide())
              + (report.toCompleteGuide().isPresent()
                  ? ", complete after " + seconds(report.toCompleteGuide())
                  : "")
              + "\n");
    }
    out.write("\n");
    List<List<String>> rows = new ArrayList<>();
    rows.add(
        Arrays.asList(
            "service",
            "channel",
            "name",
            "from (UTC)",
            "to",
            "programmes",
            "untitled",
            "hours",
            "ahead"));
    for (ServiceCoverage one : report.services()) {
      rows.add(
          Arrays.asList(
              UntrustedText.excerpt(one.service().id()),
              UntrustedText.excerpt(one.channel()),
              UntrustedText.excerpt(one.name()),
              one.span().start().map(TIME::format).orElse("-"),
              one.span().end().map(TIME::format).orElse("-"),
              Integer.toString(one.programmes()),
              Integer.toString(one.untitled()),
              hours(one.filled()),
              report.time().isPresent() ? hours(one.ahead()) : "-"));
    }
    if (rows.size() > 1) {
      table(rows, 5);
    }
  }

  /** The first columns hold words, and the rest numbers. */
  private void table(List<List<String>> rows, int words) throws IOException {
    int[] widths = new int[rows.get(0).size()];
    for (List<String> row : rows) {
      row.replaceAll(UntrustedText::forTerminal);
      Arrays.setAll(widths, i -> Math.max(widths[i], Math.max(1, row.get(i).length())));
    }
    for (List<String> row : rows) {
      for (int i = 0; i < widths.length; i++) {
        out.write(
            String.format(
                Locale.ROOT, "  %" + (i < words ? "-" : "") + widths[i] + "s", row.get(i)));
      }
      out.write("\n");
    }
    out.write("\n");
  }

  private void field(String label, String text) throws IOException {
    StringBuilder line = new StringBuilder(String.format(Locale.ROOT, "    %-6s", label));
    int indent = line.length();
    for (String word : UntrustedText.forTerminal(text).split(" ", -1)) {
      if (line.length() > indent && line.length() + word.length() >= WIDTH) {
        out.write(line + "\n");
        line = new StringBuilder(String.format(Locale.ROOT, "%" + indent + "s", ""));
      }
      line.append(' ').append(word);
    }
    out.write(line + "\n");
  }

  private static String seconds(Optional<Duration> time) {
    return time.map(known -> String.format(Locale.ROOT, "%.2f s", known.toMillis() / 1000.0))
        .orElse("-");
  }

  private static String hours(Duration time) {
    return decimal(time.getSeconds() / 3600.0);
  }

  private static String decimal(double value) {
    return String.format(Locale.ROOT, "%.1f", value);
  }
}
