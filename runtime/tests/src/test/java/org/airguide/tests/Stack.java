package org.airguide.tests;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.airguide.analyser.Analysis;
import org.airguide.analyser.Report;
import org.airguide.api.bearer.Flow;
import org.airguide.api.bearer.Transmission;
import org.airguide.api.format.GuideFormat;
import org.airguide.api.headend.Group;
import org.airguide.api.headend.GuideWriter;
import org.airguide.capture.CaptureFormat;
import org.airguide.capture.PcapTransmitter;
import org.airguide.guide.GuideKeeper;
import org.airguide.guide.GuideSettings;
import org.airguide.headend.Broadcast;
import org.airguide.headend.Choices;
import org.airguide.headend.Station;
import org.airguide.ipdc.IpdcFormat;
import org.airguide.ipdc.send.IpdcWriter;
import org.airguide.oma.OmaFormat;
import org.airguide.oma.send.OmaWriter;
import org.airguide.receiver.CarouselReceiver;
import org.airguide.receiver.Clocks;
import org.airguide.receiver.FindingBook;
import org.airguide.receiver.Settings;
import org.airguide.store.Store;
import org.airguide.wire.settings.SettingValues;

/** The receiving stack and an analysis, in this process and without a framework. */
final class Stack implements AutoCloseable {
  static final Flow FLOW = Flow.parse("udp://192.0.2.1@233.252.0.100:4090");
  static final Instant NOON = Instant.parse("2030-05-01T12:00:00Z");

  final GuideKeeper keeper;
  final FindingBook findings;
  final Analysis analysis;
  private final CarouselReceiver receiver;
  private final Store store;

  Stack() throws Exception {
    Clocks clocks = new Clocks();
    findings = new FindingBook(clocks);
    analysis = new Analysis(clocks);
    findings.addListener(analysis.findingListener());
    receiver = new CarouselReceiver(Settings.DEFAULT, clocks, findings);
    receiver.addFormat(new CaptureFormat(findings));
    receiver.addSignalListener(analysis.monitor());
    store = Store.open(null, Store.DEFAULT_LIMIT, findings);
    keeper =
        new GuideKeeper(
            store,
            receiver,
            clocks,
            findings,
            new GuideSettings(Map.of("evict", false), SettingValues.STRICT));
    keeper.add(analysis.audit());
    keeper.add((GuideFormat) new OmaFormat(findings, Map.of()));
    keeper.add((GuideFormat) new IpdcFormat(findings, clocks, null, Map.of()));
    receiver.drain();
  }

  static GuideWriter writer(String dialect) {
    return dialect.equals("ipdc") ? new IpdcWriter() : new OmaWriter();
  }

  /** Sends rounds of a guide into a capture that starts at {@link #NOON}. */
  static Path send(
      Path capture, String dialect, Iterable<Group> guide, int rounds, Consumer<Choices> options)
      throws Exception {
    Choices choices = new Choices(dialect, FLOW);
    options.accept(choices);
    try (Station station = new Station(writer(dialect), choices, () -> NOON);
        Transmission out = new PcapTransmitter().open(capture.toString())) {
      station.publish(guide);
      new Broadcast(station, NOON).send(out, rounds, round -> {});
    }
    return capture;
  }

  Stack replay(Path source) throws Exception {
    receiver.replay(source);
    receiver.drain();
    return this;
  }

  static Report check(Path source) throws Exception {
    try (Stack stack = new Stack().replay(source)) {
      return stack.analysis.report(
          stack.keeper.guide(), stack.findings, source.toString(), Optional.empty());
    }
  }

  @Override
  public void close() throws IOException {
    keeper.close();
    receiver.close();
    store.close();
    findings.close();
  }
}
