package org.airguide.cli.headend;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import org.airguide.api.bearer.Flow;
import org.airguide.api.bearer.Transmission;
import org.airguide.api.delivery.Receiver;
import org.airguide.api.guide.Guide;
import org.airguide.base.io.TemporaryFolder;
import org.airguide.cli.CliCommand;
import org.airguide.cli.CommandFailure;
import org.airguide.cli.Invocation;
import org.airguide.cli.guide.GuideOutput;
import org.airguide.cli.guide.GuideReception;
import org.airguide.cli.option.LossOption;
import org.airguide.cli.option.WebOptions;
import org.airguide.headend.CarouselBroadcast;
import org.airguide.headend.EditionPublisher;
import org.airguide.headend.SendOptions;
import org.airguide.headend.source.DemoGuide;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** Sends an invented guide, and receives it again. */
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
public final class DemoCommand implements CliCommand {
  private static final int MOST_ROUNDS = 200;

  @Mixin private GuideOutput output = new GuideOutput();
  @Mixin private LossOption loss = new LossOption();
  @Mixin private WebOptions web = new WebOptions();

  @Override
  public boolean needsFramework() {
    return web.isGiven();
  }

  @Override
  public void run(Invocation invocation) throws CommandFailure, IOException, InterruptedException {
    double probability = loss.probability();
    output.check(invocation);
    GuideReception.followNothing(invocation);
    web.configure(invocation);
    if (web.isGiven()) {
      LiveDemo.run(invocation, web, loss);
      return;
    }
    Guide guide = GuideReception.start(invocation);
    SendOptions options =
        loss.applyTo(
            new SendOptions(
                    InstalledWriters.defaultDialect(invocation),
                    Flow.parse(HeadEndOptions.RECORDED_FLOW))
                .notifications(true));
    // Enough for a datagram to miss them all once in a million times.
    long rounds =
        (long)
            Math.max(
                1, Math.min(MOST_ROUNDS, Math.ceil(-6 / Math.log10(Math.min(probability, 0.99)))));
    try (TemporaryFolder folder = new TemporaryFolder();
        EditionPublisher publisher =
            new EditionPublisher(
                InstalledWriters.writer(invocation, InstalledWriters.defaultDialect(invocation)),
                options,
                Instant::now)) {
      Path capture = folder.path().resolve("demo.pcap");
      publisher.publish(DemoGuide.on(Instant.now()));
      publisher.announce(DemoGuide.alert(Instant.now()));
      try (Transmission out =
          InstalledWriters.transmitter(invocation, capture.toString()).open(capture.toString())) {
        new CarouselBroadcast(publisher, Instant.now()).send(out, rounds, round -> {});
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
