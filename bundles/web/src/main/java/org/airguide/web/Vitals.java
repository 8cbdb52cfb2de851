package org.airguide.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.json.stream.JsonGenerator;
import java.io.IOException;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import org.airguide.analyser.Advice;
import org.airguide.analyser.FindingGroups;
import org.airguide.analyser.History;
import org.airguide.analyser.Monitor;
import org.airguide.analyser.SessionFigures;
import org.airguide.api.finding.Finding;
import org.airguide.api.finding.FindingCode;
import org.airguide.api.finding.FindingLog;
import org.airguide.api.finding.Severity;
import org.airguide.api.guide.Completeness;
import org.airguide.api.model.Span;
import org.airguide.api.time.ReceiverClock;
import org.airguide.api.update.Updates;

/** How the receiver is doing: for the page, for a watchdog and for Prometheus. */
final class Vitals {
  final Monitor monitor;
  final FindingGroups groups = new FindingGroups();
  private final Library library;
  private final FindingLog log;
  private final Supplier<Optional<Updates>> updates;
  private final String version;

  Vitals(
      Library library,
      ReceiverClock clock,
      FindingLog log,
      Supplier<Optional<Updates>> updates,
      String version) {
    this.monitor = new Monitor(clock);
    this.library = library;
    this.log = log;
    this.updates = updates;
    this.version = version;
  }

  void status(Exchange exchange, boolean hasInbox) throws IOException {
    Library.Summary summary = library.summary();
    exchange.sendJson(
        Exchange.json(
            json -> {
              Members.optional(json, "time", library.time());
              Members.optional(json, "lastKnownTime", library.lastKnownTime());
              json.write("clock", library.clock())
                  .write("services", summary.services.size())
                  .write("hasInbox", hasInbox);
              Members.optional(json, "from", summary.coverage.flatMap(Span::start));
              Members.optional(json, "to", summary.coverage.flatMap(Span::end));
              completeness(json, summary.completeness);
            }));
  }

  /** It fails only if the store cannot be read: no restart mends a weak signal. */
  void health(Exchange exchange) throws IOException {
    Library.Summary summary = library.summary();
    int origins = library.ask(view -> view.origins().size());
    exchange.sendJson(
        Exchange.json(
            json -> {
              json.write("status", "ok")
                  .write(
                      "guide",
                      origins == 0
                          ? "empty"
                          : summary.completeness.isComplete() ? "complete" : "partial");
              monitor
                  .silence()
                  .ifPresent(time -> json.write("secondsSincePacket", time.getSeconds()));
              Members.strings(json, "errors", holding(Severity.ERROR));
              Members.strings(json, "warnings", holding(Severity.WARNING));
            }));
  }

  private Stream<FindingCode> holding(Severity severity) {
    return log.holding().stream().map(Finding::code).filter(code -> code.severity() == severity);
  }

  void reception(Exchange exchange) throws IOException {
    List<Finding> holding = log.holding();
    Library.Summary summary = library.summary();
    Duration duration = monitor.duration();
    Advice advice = new Advice();
    exchange.sendJson(
        Exchange.json(
            json -> {
              completeness(json, summary.completeness);
              monitor
                  .silence()
                  .ifPresent(time -> json.write("secondsSincePacket", time.getSeconds()));
              Members.objects(
                  json, "sessions", monitor.sessions(), one -> session(json, one, duration));
              history(json, monitor.history());
              Members.objects(
                  json,
                  "findings",
                  groups.with(log.summary()),
                  group ->
                      json.write("code", group.code().name())
                          .write("severity", Members.word(group.code().severity()))
                          .write("count", group.count())
                          .write("place", group.first().where())
                          .write("detail", group.first().detail())
                          .write(
                              "holds",
                              holding.stream().anyMatch(one -> one.code().equals(group.code())))
                          .write("clause", group.code().clause())
                          .write("advice", advice.on(group.code())));
              json.writeStartObject("release").write("version", version);
              updates
                  .get()
                  .map(Updates::status)
                  .ifPresent(
                      status -> {
                        json.write("number", status.running())
                            .write("state", Members.word(status.state()))
                            .write("model", status.model())
                            .write("detail", status.detail());
                        status.candidate().ifPresent(number -> json.write("candidate", number));
                      });
              json.writeEnd();
            }));
  }

  void metrics(Exchange exchange, int eventStreams) throws IOException {
    Library.Summary summary = library.summary();
    Completeness state = summary.completeness;
    Metrics out = new Metrics();
    out.family("info", "gauge", "The version of the software.").sample(1, "version", version);
    updates
        .get()
        .ifPresent(
            known ->
                out.gauge(
                    "release", "The number of the running release.", known.status().running()));
    out.gauge("guide_services", "Services that are listed.", summary.services.size());
    out.gauge(
        "guide_complete", "1 if all that is declared has arrived.", state.isComplete() ? 1 : 0);
    out.gauge("guide_declared_fragments", "Fragments that are declared.", state.declared());
    out.gauge(
        "guide_missing_fragments", "Declared fragments that have not arrived.", state.missing());
    summary
        .coverage
        .flatMap(Span::end)
        .ifPresent(
            end ->
                out.gauge(
                    "guide_end_timestamp_seconds",
                    "When the last programme ends.",
                    end.getEpochSecond()));
    monitor
        .silence()
        .ifPresent(
            time -> out.gauge("silence_seconds", "Time since the last packet.", time.getSeconds()));
    out.gauge("web_event_streams", "Open streams of server-sent events.", eventStreams);
    List<SessionFigures> sessions = monitor.sessions();
    perSession(out, sessions, "packets", "Packets received.", SessionFigures::packets);
    perSession(
        out, sessions, "bytes", "Bytes received, with IP and UDP headers.", SessionFigures::bytes);
    perSession(out, sessions, "lost_packets", "Packets seen to be missing.", SessionFigures::lost);
    perSession(
        out,
        sessions,
        "repaired_symbols",
        "Source symbols that FEC made up for.",
        SessionFigures::repaired);
    perSession(out, sessions, "objects", "Objects that became whole.", SessionFigures::whole);
    perSession(
        out,
        sessions,
        "incomplete_objects",
        "Objects that were given up.",
        SessionFigures::incomplete);
    out.family("findings_total", "counter", "Findings, by code.");
    log.summary()
        .forEach(
            latest ->
                out.sample(
                    latest.count(),
                    "code",
                    latest.code().name(),
                    "severity",
                    Members.word(latest.code().severity())));
    out.family("finding_holds", "gauge", "1 for each finding that says what is wrong now.");
    for (Finding finding : log.holding()) {
      out.sample(
          1, "code", finding.code().name(), "severity", Members.word(finding.code().severity()));
    }
    exchange.send("text/plain; version=0.0.4; charset=utf-8", out.toString().getBytes(UTF_8));
  }

  private static void perSession(
      Metrics out,
      List<SessionFigures> sessions,
      String name,
      String help,
      ToLongFunction<SessionFigures> count) {
    out.family("session_" + name + "_total", "counter", help);
    sessions.forEach(
        one ->
            out.sample(
                count.applyAsLong(one),
                "address",
                one.session().flow().toString(),
                "tsi",
                Long.toString(one.session().tsi().orElse(0))));
  }

  private static void completeness(JsonGenerator json, Completeness state) {
    json.write("complete", state.isComplete())
        .write("declared", state.declared())
        .write("missing", state.missing());
  }

  private static void session(JsonGenerator json, SessionFigures one, Duration over) {
    json.write("address", one.session().flow().toString())
        .write("tsi", one.session().tsi().orElse(0))
        .write("protocol", one.protocol())
        .write("packets", one.packets())
        .write("repairedSymbols", one.repaired())
        .write("objects", one.whole())
        .write("incomplete", one.incomplete());
    one.bitsPerSecond(over).ifPresent(rate -> json.write("bitsPerSecond", rate));
    one.loss().ifPresent(share -> json.write("loss", share));
    one.period().ifPresent(period -> json.write("periodSeconds", period.toMillis() / 1000.0));
  }

  private static void history(JsonGenerator json, List<History.Sample> samples) {
    Map<String, ToLongFunction<History.Sample>> series = new LinkedHashMap<>();
    series.put("bits", History.Sample::bits);
    series.put("lost", History.Sample::lost);
    series.put("judged", History.Sample::judged);
    series.put("repaired", History.Sample::repaired);
    json.writeStartObject("history");
    series.forEach(
        (name, value) -> {
          json.writeStartArray(name);
          samples.stream().mapToLong(value).forEach(json::write);
          json.writeEnd();
        });
    json.writeEnd();
  }
}
