package org.airguide.tables;

import static java.util.stream.Collectors.joining;
import static org.airguide.tables.Sections.eit;
import static org.airguide.tables.Sections.event;
import static org.airguide.tables.Sections.sdt;
import static org.airguide.tables.Sections.service;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.airguide.api.guide.NowNext;
import org.airguide.api.guide.Viewer;
import org.airguide.api.model.Content;
import org.airguide.api.model.Key;
import org.airguide.api.model.TransportStreamService;
import org.airguide.fixtures.RecordedFindings;
import org.airguide.testkit.TestReceiver;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** A receiver that is tuned to a DVB multiplex. */
abstract class DvbSiRigTest {
  static final byte[] SDT = sdt(0x42, 7, 0, service(1, 2, "One"));

  final RecordedFindings findings = new RecordedFindings();
  @TempDir Path folder;
  TestReceiver receiver;
  TunedMultiplex air;

  @BeforeEach
  void start() throws IOException {
    receiver = new TestReceiver(folder, findings);
    receiver.parts.add(TestReceiver.Part.PORTS);
    air = new TunedMultiplex(receiver.start(), "dvb-si", 0);
  }

  @AfterEach
  void stop() throws IOException {
    receiver.close();
  }

  void restart() throws IOException {
    air.close();
    receiver.restart();
    air = new TunedMultiplex(receiver, "dvb-si", 0);
  }

  List<String> listing() {
    return TunedMultiplex.listing(receiver, "One");
  }

  List<String> services() {
    return receiver.services().stream()
        .map(one -> one.channel().orElse("-") + " " + one.names())
        .toList();
  }

  String nowAndNext() {
    NowNext both = receiver.ask(view -> view.nowNext(TunedMultiplex.keyOf(receiver, "One")));
    return Stream.of(both.now(), both.next())
        .map(one -> one.map(it -> it.title(List.of())).orElse("-"))
        .collect(joining(", "));
  }

  Content contentOf(Object... descriptors) {
    air.deliver(SDT, eit(0x50, 0, 0, 0, 0, 0x50, event(1, 0, 30, 0, descriptors)));
    return TunedMultiplex.programmes(receiver, "One").get(0).content().orElseThrow();
  }

  TransportStreamService tuning() {
    Key key = TunedMultiplex.keyOf(receiver, "One");
    return receiver
        .ask(view -> view.tunings(key, Viewer.ANYONE))
        .get(0)
        .transportStreamService()
        .orElseThrow();
  }
}
