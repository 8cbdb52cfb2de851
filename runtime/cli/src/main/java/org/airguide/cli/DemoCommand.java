package org.airguide.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import org.airguide.api.bearer.Flow;
import org.airguide.api.bearer.Transmission;
import org.airguide.api.delivery.Receiver;
import org.airguide.api.guide.Guide;
import org.airguide.headend.Broadcast;
import org.airguide.headend.Choices;
import org.airguide.headend.DemoGuide;
import org.airguide.headend.Station;
import org.airguide.wire.TemporaryFolder;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    description = {
      "Broadcast an invented guide and an alert, receive them, and print them.",
      "It goes through FLUTE, the parser and the store, in one process and with no network."
    },
    footer = {
      "",
      "Examples:",
      "  airguide demo",
      "  airguide demo --service 'Harbour One' --lang de",
      "  airguide demo --loss 30 --format json",
      "  airguide demo --web"
    })
final class DemoCommand implements Action {
  private static final int MOST_ROUNDS = 200;

  @Mixin private GuideOutput output = new GuideOutput();
  @Mixin private LossOption loss = new LossOption();
  @Mixin private WebOptions web = new WebOptions();

  @Override
  public void run(Invocation invocation) throws Failure, IOException, InterruptedException {
    double probability = loss.probability();
    output.check(invocation);
    GuideReception.followNothing(invocation);
    web.configure(invocation);
    if (web.isGiven()) {
      LiveDemo.run(invocation, web, loss);
      return;
    }
    Guide guide = GuideReception.start(invocation);
    Choices choices =
        loss.applyTo(new Choices("oma", Flow.parse(HeadEnd.RECORDED_FLOW)).notifications(true));
    // Enough for a datagram to miss them all once in a million times.
    long rounds =
        (long)
            Math.max(
                1, Math.min(MOST_ROUNDS, Math.ceil(-6 / Math.log10(Math.min(probability, 0.99)))));
    try (TemporaryFolder folder = new TemporaryFolder();
        Station station = new Station(HeadEnd.writer(invocation, "oma"), choices, Instant::now)) {
      Path capture = folder.path().resolve("demo.pcap");
      station.publish(DemoGuide.on(Instant.now()));
      station.announce(DemoGuide.alert(Instant.now()));
      try (Transmission out =
          HeadEnd.transmitter(invocation, capture.toString()).open(capture.toString())) {
        new Broadcast(station, Instant.now()).send(out, rounds, round -> {});
      }
      if (probability > 0) {
        invocation.terminal().say("airguide: sent " + rounds + " rounds, to make up for the loss");
      }
      invocation.service(Receiver.class).replay(capture);
    }
    output.print(invocation, guide, "the demonstration");
    output.printAlerts(invocation);
  }
}
