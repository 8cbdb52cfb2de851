package org.airguide.cli.analysis;

import jakarta.json.JsonException;
import jakarta.json.stream.JsonGenerator;
import java.io.IOException;
import java.io.Writer;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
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

/** An analysis as one JSON object. What is not known is left out. */
final class CheckJson {
  private final JsonGenerator json;

  CheckJson(Writer out) {
    json = TreePrinter.generator(out);
  }

  void write(AnalysisReport report, List<SignatureStatus> signatures) throws IOException {
    try {
      json.writeStartObject();
      report.time().ifPresent(time -> json.write("time", time.toString()));
      seconds("seconds", Optional.of(report.duration()).filter(time -> !time.isZero()));
      json.writeStartArray("sessions");
      report.sessions().forEach(session -> session(session, report.duration()));
      json.writeEnd().writeStartArray("multiplexes");
      report.multiplexes().forEach(this::multiplex);
      json.writeEnd().writeStartObject("guide").write("complete", report.isComplete());
      if (!report.isInTables()) {
        json.write("declared", report.declared()).write("missing", report.missing());
      }
      seconds("secondsToFirst", report.toFirstGuide());
      seconds("secondsToComplete", report.toCompleteGuide());
      json.writeStartArray("services");
      report.services().forEach(service -> service(service, report.time().isPresent()));
      json.writeEnd().writeEnd().writeStartArray("signatures");
      signatures.forEach(this::signature);
      json.writeEnd().writeStartArray("findings");
      FindingAdvice advice = new FindingAdvice();
      report.findings().forEach(group -> finding(group, advice));
      json.writeEnd().writeEnd().close();
    } catch (JsonException e) {
      throw TreePrinter.cause(e);
    }
  }

  private void session(SessionFigures one, Duration over) {
    json.writeStartObject()
        .write("address", one.session().flow().toString())
        .write("tsi", one.session().tsi().orElse(0))
        .write("protocol", one.protocol())
        .write("packets", one.packets())
        .write("bytes", one.bytes())
        .write("lost", one.lost());
    one.loss().ifPresent(share -> json.write("loss", Math.round(share * 10_000) / 10_000.0));
    one.bitsPerSecond(over).ifPresent(rate -> json.write("bitsPerSecond", rate));
    seconds("periodSeconds", one.period());
    json.write("repairedSymbols", one.repaired())
        .write("objects", one.whole())
        .write("incomplete", one.incomplete())
        .writeEnd();
  }

  private void multiplex(MultiplexFigures one) {
    json.writeStartObject().write("source", one.source());
    one.system().ifPresent(system -> json.write("delivery", NotificationFields.word(system)));
    seconds("seconds", one.duration());
    seconds("resolutionSeconds", one.resolution());
    json.writeStartArray("tables");
    for (TableFigures table : one.tables()) {
      json.writeStartObject()
          .write("table", table.table())
          .write("repetition", table.verdict().name().toLowerCase(Locale.ROOT).replace('_', '-'))
          .write("sections", table.sections())
          .write("lacking", table.missing());
      seconds("longestSeconds", table.longest());
      seconds("limitSeconds", Optional.of(table.limit()));
      json.writeEnd();
    }
    json.writeEnd().writeEnd();
  }

  private void signature(SignatureStatus one) {
    json.writeStartObject();
    text("station", one.station);
    json.write("subject", one.subject).write("state", NotificationFields.word(one.state));
    text("reason", one.reason);
    text("signer", one.signer);
    one.until.ifPresent(time -> json.write("certificatesEnd", time.toString()));
    json.write("failures", one.failures).writeEnd();
  }

  private void text(String name, String value) {
    if (!value.isEmpty()) {
      json.write(name, value);
    }
  }

  private void service(ServiceCoverage one, boolean knowsTime) {
    json.writeStartObject()
        .write("id", one.service().id())
        .write("origin", one.service().origin())
        .write("name", one.name());
    if (!one.channel().isEmpty()) {
      json.write("channel", one.channel());
    }
    one.span().start().ifPresent(time -> json.write("from", time.toString()));
    one.span().end().ifPresent(time -> json.write("to", time.toString()));
    json.write("programmes", one.programmes())
        .write("untitled", one.untitled())
        .write("hours", hours(one.filled()));
    if (knowsTime) {
      json.write("hoursAhead", hours(one.ahead()));
    }
    json.writeEnd();
  }

  private void finding(FindingGroup group, FindingAdvice advice) {
    FindingCode code = group.code();
    json.writeStartObject()
        .write("code", code.name())
        .write("severity", code.severity().name().toLowerCase(Locale.ROOT))
        .write("count", group.count())
        .write("place", group.first().where())
        .write("detail", group.first().detail())
        .write("clause", code.clause())
        .write("advice", advice.on(code))
        .writeStartArray("ids");
    group.ids().forEach(json::write);
    json.writeEnd().write("moreIds", group.hasMoreIds()).writeEnd();
  }

  private void seconds(String name, Optional<Duration> time) {
    time.ifPresent(known -> json.write(name, known.toMillis() / 1000.0));
  }

  private static double hours(Duration time) {
    return Math.round(time.getSeconds() / 36.0) / 100.0;
  }
}
