package org.airguide.tests.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.airguide.analyser.Analysis;
import org.airguide.analyser.AnalysisReport;
import org.airguide.api.bearer.Flow;
import org.airguide.api.bearer.Transmission;
import org.airguide.api.format.GuideFormat;
import org.airguide.api.headend.FragmentGroup;
import org.airguide.api.headend.GuideWriter;
import org.airguide.base.settings.SettingValues;
import org.airguide.capture.CaptureFormat;
import org.airguide.guide.GuideSettings;
import org.airguide.guide.GuideUpdater;
import org.airguide.headend.CarouselBroadcast;
import org.airguide.headend.EditionPublisher;
import org.airguide.headend.SendOptions;
import org.airguide.ipdc.IpdcFormat;
import org.airguide.oma.OmaFormat;
import org.airguide.receiver.CarouselReceiver;
import org.airguide.receiver.FindingCounter;
import org.airguide.receiver.ReceiverClocks;
import org.airguide.receiver.ReceiverSettings;
import org.airguide.store.GuideStore;
import org.airguide.writers.ip.PcapTransmitter;
import org.airguide.writers.ipdc.IpdcWriter;
import org.airguide.writers.oma.OmaWriter;

/** The receiving stack and an analysis, in this process and without a framework. */
final class AnalysedReceiver implements AutoCloseable {
  static final Flow FLOW = Flow.parse("udp://192.0.2.1@233.252.0.100:4090");
  static final Instant NOON = Instant.parse("2030-05-01T12:00:00Z");

  final GuideUpdater updater;
  final FindingCounter findings;
  final Analysis analysis;
  private final CarouselReceiver receiver;
  private final GuideStore store;

  AnalysedReceiver() throws Exception {
    ReceiverClocks clocks = new ReceiverClocks();
    findings = new FindingCounter(clocks);
    analysis = new Analysis(clocks);
    findings.addListener(analysis.findingListener());
    receiver = new CarouselReceiver(ReceiverSettings.DEFAULT, clocks, findings);
    receiver.addFormat(new CaptureFormat(findings));
    receiver.addSignalListener(analysis.monitor());
    store = GuideStore.open(null, GuideStore.DEFAULT_LIMIT, findings);
    updater =
        new GuideUpdater(
            store,
            receiver,
            clocks,
            findings,
            new GuideSettings(Map.of("evict", false), SettingValues.STRICT));
    updater.add(analysis.audit());
    updater.add((GuideFormat) new OmaFormat(findings, Map.of()));
    updater.add((GuideFormat) new IpdcFormat(findings, clocks, null, Map.of()));
    receiver.drain();
  }

  static GuideWriter writer(String dialect) {
    return dialect.equals("ipdc") ? new IpdcWriter() : new OmaWriter();
  }

  /** Sends rounds of a guide into a capture that starts at {@link #NOON}. */
  static Path send(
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

  AnalysedReceiver replay(Path source) throws Exception {
    receiver.replay(source);
    receiver.drain();
    return this;
  }

  static AnalysisReport check(Path source) throws Exception {
    try (AnalysedReceiver analysedReceiver = new AnalysedReceiver().replay(source)) {
      return analysedReceiver.analysis.report(
          analysedReceiver.updater.guide(),
          analysedReceiver.findings,
          source.toString(),
          Optional.empty());
    }
  }

  @Override
  public void close() throws IOException {
    updater.close();
    receiver.close();
    store.close();
    findings.close();
  }
}
