package org.airguide.cli.headend;

import java.io.IOException;
import org.airguide.api.Subscription;
import org.airguide.cli.CliCommand;
import org.airguide.cli.CommandFailure;
import org.airguide.cli.Invocation;
import org.airguide.headend.EditionPublisher;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Sends or records a guide. */
@Command(
    description = {
      "Send a guide as a carousel, live or into a file.",
      "While it is live, a change to GUIDE goes on air by itself."
    },
    footer = {
      "",
      "Examples:",
      "  airguide send listings.xml.gz --to udp://239.255.50.6:40085 --rate 500",
      "  airguide send sample:demo --to demo.ts --mpe-fec 512",
      "  airguide send fragments/ --to test.pcap --fec raptorq:30 --loss 10",
      "  airguide send sample:usual --to usual.pcap --dialect oma-draft --rounds 2"
    })
public final class SendCommand implements CliCommand {
  @Option(
      names = "--to",
      required = true,
      paramLabel = "DEST",
      description =
          "udp://group:port, or a file: .pcap, .ts (DVB-H), .alp (ATSC 3.0) or .hdlc (BCMCS).")
  private String destination = "";

  @Mixin private HeadEndOptions headEnd = new HeadEndOptions();

  @Override
  public void run(Invocation invocation) throws CommandFailure, IOException, InterruptedException {
    if (destination.isEmpty()) {
      throw CommandFailure.badCall("--to names no destination");
    }
    headEnd.start(invocation, destination);
    headEnd.sendThrough(
        invocation,
        out -> {
          try (EditionPublisher publisher = headEnd.open(invocation, headEnd.url(), false);
              Subscription watch =
                  headEnd.isLive() ? headEnd.watch(invocation, publisher) : () -> {}) {
            headEnd.transmit(invocation, publisher, out);
            Thread.interrupted();
          }
        });
  }
}
