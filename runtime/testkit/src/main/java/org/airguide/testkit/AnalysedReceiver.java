package org.airguide.testkit;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Collections;
import java.util.Optional;
import java.util.function.Consumer;
import org.airguide.analyser.Analysis;
import org.airguide.analyser.AnalysisReport;
import org.airguide.api.bearer.Flow;
import org.airguide.api.bearer.Transmission;
import org.airguide.api.delivery.SignalListener;
import org.airguide.api.format.GuideAudit;
import org.airguide.api.format.SectionFormat;
import org.airguide.api.guide.Guide;
import org.airguide.api.headend.FragmentGroup;
import org.airguide.api.headend.GuideWriter;
import org.airguide.embedded.internal.Components;
import org.airguide.headend.CarouselBroadcast;
import org.airguide.headend.EditionPublisher;
import org.airguide.headend.SendOptions;
import org.airguide.receiver.FindingCounter;
import org.airguide.receiver.ReceiverClocks;
import org.airguide.writers.ip.PcapTransmitter;
import org.airguide.writers.ipdc.IpdcWriter;
import org.airguide.writers.oma.OmaWriter;

/** A receiver of recordings, on their own clock, with an analysis of them. */
public final class AnalysedReceiver implements AutoCloseable {
  public static final Flow FLOW = Flow.parse("udp://192.0.2.1@233.252.0.100:4090");
  public static final Instant NOON = Instant.parse("2030-05-01T12:00:00Z");

  public final FindingCounter findings;
  public final Analysis analysis;
  public final Components components;

  public AnalysedReceiver() throws InterruptedException {
    ReceiverClocks clocks = new ReceiverClocks();
    findings = new FindingCounter(clocks);
    analysis = new Analysis(clocks);
    findings.addListener(analysis.findingListener());
    components =
        new Components(
            pid ->
                pid.endsWith(".guide")
                    ? Collections.singletonMap("evict", false)
                    : Collections.emptyMap(),
            clocks,
            findings,
            timer -> {});
    components.register(SignalListener.class, analysis.monitor());
    components.register(GuideAudit.class, analysis.audit());
    components.register(SectionFormat.class, analysis.tables());
    components.startPorts();
    components.startStore(Optional.empty());
    components.startOma();
    components.startIpdc();
    components.startGuide();
    components.receiver().drain();
  }

  public Guide guide() {
    return components.get(Guide.class);
  }

  public static GuideWriter writer(String dialect) {
    return dialect.equals("ipdc") ? new IpdcWriter() : new OmaWriter();
  }

  /** Sends rounds of a guide into a capture that starts at {@link #NOON}. */
  public static Path send(
      Path capture,
      String dialect,
      Iterable<FragmentGroup> guide,
      int rounds,
      Consumer<SendOptions> options)
      throws Exception {
    SendOptions sendOptions = new SendOptions(dialect, FLOW);
    options.accept(sendOptions);
    try (EditionPublisher publisher =
            new EditionPublisher(writer(dialect), sendOptions, () -> NOON);
        Transmission out = new PcapTransmitter().open(capture.toString())) {
      publisher.publish(guide);
      new CarouselBroadcast(publisher, NOON).send(out, rounds, round -> {});
    }
    return capture;
  }

  public AnalysedReceiver replay(Path source) throws Exception {
    components.receiver().replay(source);
    components.receiver().drain();
    return this;
  }

  public static AnalysisReport check(Path source) throws Exception {
    try (AnalysedReceiver receiver = new AnalysedReceiver().replay(source)) {
      return receiver.analysis.report(
          receiver.guide(), receiver.findings, source.toString(), Optional.empty());
    }
  }

  @Override
  public void close() throws IOException {
    components.close();
    findings.close();
  }
}
