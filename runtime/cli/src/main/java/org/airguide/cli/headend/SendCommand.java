package org.airguide.cli.headend;

import java.io.IOException;
import java.time.Instant;
import java.util.Optional;
import org.airguide.api.Subscription;
import org.airguide.api.headend.Transmitter;
import org.airguide.cli.CliCommand;
import org.airguide.cli.CommandFailure;
import org.airguide.cli.Invocation;
import org.airguide.headend.EditionPublisher;
import org.airguide.headend.TableBroadcast;
import org.airguide.headend.TableWriter;
import org.airguide.headend.TransportStreamFile;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Sends or records a guide. */
@Command(
    description = {
      "Send a guide as a carousel or as DVB EIT, live or into a file.",
      "While it is live, a change to GUIDE goes on air by itself."
    },
    footer = {
      "",
      "Examples:",
      "  airguide send listings.xml.gz --to udp://239.255.50.6:40085 --rate 500",
      "  airguide send sample:demo --to demo.ts --mpe-fec 512",
      "  airguide send listings.xml --to eit.ts --dialect dvb-eit",
      "  airguide send fragments/ --to test.pcap --fec raptorq:30 --loss 10",
      "  airguide send sample:usual --to usual.pcap --dialect oma-draft --rounds 2"
    })
public final class SendCommand implements CliCommand {
  @Option(
      names = "--to",
      required = true,
      paramLabel = "DEST",
      description =
          "udp://group:port, or a file: .pcap, .ts (DVB-H, or dvb-eit), .alp (ATSC 3.0) or .hdlc (BCMCS).")
  private String destination = "";

  @Option(
      names = "--at",
      paramLabel = "TIME",
      description = "For dvb-eit into a file: the ISO 8601 time at which it starts. Default: now.")
  private @Nullable Instant at;

  @Mixin private HeadEndOptions headEnd = new HeadEndOptions();

  @Override
  public void run(Invocation invocation) throws CommandFailure, IOException, InterruptedException {
    if (destination.isEmpty()) {
      throw CommandFailure.badCall("--to names no destination");
    }
    headEnd.start(invocation, destination);
    Optional<TableWriter> tables = headEnd.tableWriter(invocation);
    if (at != null && (!tables.isPresent() || headEnd.isLive())) {
      throw CommandFailure.badCall("--at is only for --dialect dvb-eit into a file");
    } else if (tables.isPresent()) {
      sendTables(invocation, tables.get());
    } else {
      sendCarousel(invocation);
    }
  }

  private void sendTables(Invocation invocation, TableWriter writer)
      throws CommandFailure, IOException, InterruptedException {
    Transmitter transmitter =
        headEnd.isLive()
            ? InstalledWriters.transmitter(invocation, destination)
            : new TransportStreamFile();
    if (!transmitter.accepts(destination)) {
      throw CommandFailure.badCall(
          destination + ": " + writer.dialect() + " goes to a .ts file or to udp://group:port");
    }
    headEnd.sendThrough(
        invocation,
        transmitter,
        out -> {
          try (TableBroadcast broadcast =
                  headEnd.openTables(invocation, writer, Optional.ofNullable(at));
              Subscription watch =
                  headEnd.isLive()
                      ? headEnd.watchGuide(invocation, broadcast::publish)
                      : () -> {}) {
            headEnd.transmit(invocation, broadcast::send, broadcast::summary, out);
            Thread.interrupted();
          }
        });
  }

  private void sendCarousel(Invocation invocation)
      throws CommandFailure, IOException, InterruptedException {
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
