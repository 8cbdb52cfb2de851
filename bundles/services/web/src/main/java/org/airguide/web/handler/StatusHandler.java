package org.airguide.web.handler;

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
import org.airguide.analyser.FindingAdvice;
import org.airguide.analyser.FindingGroups;
import org.airguide.analyser.ReceptionHistory;
import org.airguide.analyser.SessionFigures;
import org.airguide.analyser.TransportMonitor;
import org.airguide.api.finding.Finding;
import org.airguide.api.finding.FindingCode;
import org.airguide.api.finding.FindingLog;
import org.airguide.api.finding.Severity;
import org.airguide.api.guide.Completeness;
import org.airguide.api.model.Span;
import org.airguide.api.time.ReceiverClock;
import org.airguide.api.update.Updates;
import org.airguide.web.WebExchange;

/** How the receiver is doing: for the page, for a watchdog and for Prometheus. */
public final class StatusHandler {
  public final TransportMonitor monitor;
  public final FindingGroups groups = new FindingGroups();
  private final GuideQueries queries;
  private final FindingLog log;
  private final Supplier<Optional<Updates>> updates;
  private final String version;

  public StatusHandler(
      GuideQueries queries,
      ReceiverClock clock,
      FindingLog log,
      Supplier<Optional<Updates>> updates,
      String version) {
    this.monitor = new TransportMonitor(clock);
    this.queries = queries;
    this.log = log;
    this.updates = updates;
    this.version = version;
  }

  public void status(WebExchange exchange, boolean hasInbox, boolean hasViewer) throws IOException {
    GuideQueries.Summary summary = queries.summary();
    exchange.sendJson(
        WebExchange.json(
            json -> {
              JsonMembers.optional(json, "time", queries.time());
              JsonMembers.optional(json, "lastKnownTime", queries.lastKnownTime());
              json.write("clock", queries.clock())
                  .write("services", summary.services.size())
                  .write("hasInbox", hasInbox)
                  .write("hasViewer", hasViewer);
              JsonMembers.optional(json, "from", summary.coverage.flatMap(Span::start));
              JsonMembers.optional(json, "to", summary.coverage.flatMap(Span::end));
              completeness(json, summary.completeness);
            }));
  }

  /** It fails only if the store cannot be read: no restart mends a weak signal. */
  public void health(WebExchange exchange) throws IOException {
    GuideQueries.Summary summary = queries.summary();
    int origins = queries.ask(view -> view.origins().size());
    exchange.sendJson(
        WebExchange.json(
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
              JsonMembers.strings(json, "errors", holding(Severity.ERROR));
              JsonMembers.strings(json, "warnings", holding(Severity.WARNING));
            }));
  }

  private Stream<FindingCode> holding(Severity severity) {
    return log.holding().stream().map(Finding::code).filter(code -> code.severity() == severity);
  }

  public void reception(WebExchange exchange) throws IOException {
    List<Finding> holding = log.holding();
    GuideQueries.Summary summary = queries.summary();
    Duration duration = monitor.duration();
    FindingAdvice advice = new FindingAdvice();
    exchange.sendJson(
        WebExchange.json(
            json -> {
              completeness(json, summary.completeness);
              monitor
                  .silence()
                  .ifPresent(time -> json.write("secondsSincePacket", time.getSeconds()));
              JsonMembers.objects(
                  json, "sessions", monitor.sessions(), one -> session(json, one, duration));
              history(json, monitor.history());
              JsonMembers.objects(
                  json,
                  "findings",
                  groups.with(log.summary()),
                  group ->
                      json.write("code", group.code().name())
                          .write("severity", JsonMembers.word(group.code().severity()))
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
                            .write("state", JsonMembers.word(status.state()))
                            .write("model", status.model())
                            .write("detail", status.detail());
                        status.candidate().ifPresent(number -> json.write("candidate", number));
                      });
              json.writeEnd();
            }));
  }

  public void metrics(WebExchange exchange, int eventStreams) throws IOException {
    GuideQueries.Summary summary = queries.summary();
    Completeness state = summary.completeness;
    PrometheusText out = new PrometheusText();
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
                    JsonMembers.word(latest.code().severity())));
    out.family("finding_holds", "gauge", "1 for each finding that says what is wrong now.");
    for (Finding finding : log.holding()) {
      out.sample(
          1,
          "code",
          finding.code().name(),
          "severity",
          JsonMembers.word(finding.code().severity()));
    }
    exchange.send("text/plain; version=0.0.4; charset=utf-8", out.toString().getBytes(UTF_8));
  }

  private static void perSession(
      PrometheusText out,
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

  private static void history(JsonGenerator json, List<ReceptionHistory.Sample> samples) {
    Map<String, ToLongFunction<ReceptionHistory.Sample>> series = new LinkedHashMap<>();
    series.put("bits", ReceptionHistory.Sample::bits);
    series.put("lost", ReceptionHistory.Sample::lost);
    series.put("judged", ReceptionHistory.Sample::judged);
    series.put("repaired", ReceptionHistory.Sample::repaired);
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
