package org.airguide.cli;

import java.io.IOException;
import java.nio.channels.ClosedByInterruptException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Collectors;
import org.airguide.api.bearer.Flow;
import org.airguide.api.bearer.Signaller;
import org.airguide.api.bearer.Transmission;
import org.airguide.api.bearer.Transmitter;
import org.airguide.api.format.GuideWriter;
import org.airguide.headend.Broadcast;
import org.airguide.headend.DemoGuide;
import org.airguide.headend.FragmentFolder;
import org.airguide.headend.SeededGuide;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description = "Send a guide as a FLUTE carousel, live or into a capture.",
    footer = {
      "",
      "Examples:",
      "  airguide send sample:demo --to demo.pcap",
      "  airguide send sample:demo --to demo.ts --mpe-fec 512",
      "  airguide send fragments/ --to udp://239.255.50.6:40085",
      "  airguide send sample:usual --to usual.pcap --dialect oma-draft --rounds 2"
    })
final class SendCommand implements Action {
  /** From the addresses kept for examples (RFC 5771, RFC 5737), on OMA's port. */
  private static final String RECORDED_FLOW = "udp://192.0.2.1@233.252.0.100:4090";

  @Parameters(
      paramLabel = "GUIDE",
      description =
          "A folder with one OMA fragment in each .xml or .sdp file; or sample:demo, sample:usual or sample:large, which are invented and start today.")
  private String guide = "sample:demo";

  @Option(
      names = "--to",
      required = true,
      paramLabel = "DEST",
      description =
          "udp://group:port, or a file: .pcap, .ts (DVB-H), .alp (ATSC 3.0) or .hdlc (BCMCS).")
  private String destination = "";

  @Option(
      names = "--dialect",
      paramLabel = "NAME",
      description = "oma (the default), oma-draft, oma-draft-updates or oma-draft-3gpp.")
  private String dialect = "oma";

  @Option(
      names = "--bearer",
      paramLabel = "NAME",
      description =
          "atsc3 or mbms, to send as that system does, with its signalling. A .alp file implies atsc3.")
  private @Nullable String bearer;

  @Option(names = "--rate", paramLabel = "KBITS", description = "In kbit/s. Default: 1000.")
  private int rate = 1000;

  @Option(
      names = "--rounds",
      paramLabel = "N",
      description = "Rounds of the carousel. Default: 1 into a capture; live, until Ctrl-C.")
  private @Nullable Long rounds;

  @Option(
      names = "--mpe-fec",
      paramLabel = "ROWS",
      description = "For a .ts file: 256, 512, 768, 1024 (the default) or off.")
  private @Nullable String mpeFec;

  @Mixin private NetworkOption network = new NetworkOption();

  /** Writes one round of the demonstration guide into a capture. */
  static void recordDemo(Invocation invocation, Path capture)
      throws Failure, IOException, InterruptedException {
    SendCommand command = new SendCommand();
    command.destination = capture.toString();
    command.send(invocation);
  }

  @Override
  public void run(Invocation invocation) throws Failure, IOException, InterruptedException {
    if (rate < 1 || (rounds != null && rounds < 1)) {
      throw Failure.badCall("--rate and --rounds must be 1 or more");
    }
    network.configure(invocation);
    invocation.set("org.airguide.dvbh.send", "mpeFec", mpeFec);
    invocation.start(Stage.GUIDE);
    invocation.terminal().say("airguide: sent " + send(invocation) + " to " + destination);
  }

  private String send(Invocation invocation) throws Failure, IOException, InterruptedException {
    Instant now = Instant.now();
    boolean live = destination.toLowerCase(Locale.ROOT).startsWith("udp:");
    Flow flow;
    try {
      flow = Flow.parse(live ? destination : RECORDED_FLOW);
    } catch (IllegalArgumentException e) {
      throw Failure.badCall(String.valueOf(e.getMessage()));
    }
    String target = live ? destination : Converters.path(destination).toString();
    Transmitter transmitter =
        invocation.services(Transmitter.class).stream()
            .filter(one -> one.accepts(target))
            .findFirst()
            .orElseThrow(
                () ->
                    Failure.badCall(
                        destination
                            + ": --to takes udp://group:port, or a .pcap, .ts, .alp or .hdlc file"));
    Broadcast broadcast = new Broadcast(flow, signaller(invocation));
    // By the clock, so that a guide sent later has the newer descriptors.
    writer(invocation)
        .write(groups(now), dialect, flow, now.getEpochSecond() & 0xFFFFFFFFL, broadcast);
    AtomicLong sent = new AtomicLong();
    try (Transmission out = transmitter.open(target)) {
      broadcast.send(
          out,
          Instant.now(),
          rate * 1000L,
          rounds != null ? rounds : live ? Long.MAX_VALUE : 1,
          round -> {
            sent.set(round);
            invocation.terminal().progress("Sent round " + round);
          });
    } catch (InterruptedException | ClosedByInterruptException ctrlC) {
      invocation.terminal().clearProgress();
    }
    return sent
        + (sent.get() == 1 ? " round of " : " rounds of ")
        + broadcast.objects()
        + " objects";
  }

  private @Nullable Signaller signaller(Invocation invocation) throws Failure {
    String name =
        bearer == null && destination.toLowerCase(Locale.ROOT).endsWith(".alp") ? "atsc3" : bearer;
    if (name == null) {
      return null;
    }
    return invocation.services(Signaller.class).stream()
        .filter(one -> one.name().equalsIgnoreCase(name))
        .findFirst()
        .orElseThrow(
            () ->
                Failure.badCall(
                    "--bearer takes atsc3 or mbms, not '"
                        + name
                        + "'; IP, DVB-H and BCMCS follow from --to"));
  }

  private GuideWriter writer(Invocation invocation) throws Failure {
    List<GuideWriter> writers = invocation.services(GuideWriter.class);
    return writers.stream()
        .filter(one -> one.dialects().contains(dialect))
        .findFirst()
        .orElseThrow(
            () ->
                Failure.badCall(
                    "there is no dialect '"
                        + dialect
                        + "'; choose from "
                        + writers.stream()
                            .flatMap(one -> one.dialects().stream())
                            .collect(Collectors.joining(", "))));
  }

  private Iterable<GuideWriter.Group> groups(Instant now) throws Failure, IOException {
    switch (guide) {
      case "sample:demo":
        return DemoGuide.on(now);
      case "sample:usual":
        return SeededGuide.usual(now);
      case "sample:large":
        return SeededGuide.large(now);
      default:
        if (guide.isEmpty() || !Files.isDirectory(Converters.path(guide))) {
          throw Failure.badCall(
              guide
                  + ": GUIDE must be a folder of fragments, sample:demo, sample:usual or sample:large");
        }
        return FragmentFolder.read(Converters.path(guide));
    }
  }
}
