package org.airguide.cli;

import static java.util.Objects.requireNonNull;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import org.airguide.api.bearer.Framing;
import org.airguide.api.bearer.Transmission;
import org.airguide.api.bearer.Transmitter;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description =
        "Save the IP packets inside a transport stream, ALP or HDLC recording as a capture, repaired by MPE-FEC where it can.",
    footer = {
      "",
      "Examples:",
      "  airguide datagrams multiplex.ts --out packets.pcap",
      "  head -c 50M /dev/dvb/adapter0/dvr0 | airguide datagrams - -o packets.pcap"
    })
final class DatagramsCommand implements Action {
  @Parameters(
      paramLabel = "SOURCE",
      description = "A transport stream, ALP or HDLC recording (gzipped too), or - for a pipe.")
  private String source = "-";

  @Option(
      names = {"-o", "--out"},
      required = true,
      paramLabel = "FILE",
      description = "The .pcap file to write.")
  private @Nullable Path out;

  @Mixin private PlatformOption platform = new PlatformOption();

  private @Nullable Transmission capture;
  private long packets;

  @Override
  public void run(Invocation invocation) throws Failure, IOException, InterruptedException {
    Path file = requireNonNull(out);
    platform.configure(invocation);
    invocation.start(Stage.RECEIVER);
    Transmitter transmitter =
        invocation.services(Transmitter.class).stream()
            .filter(
                one ->
                    file.toString().toLowerCase(Locale.ROOT).endsWith(".pcap")
                        && one.accepts(file.toString()))
            .findFirst()
            .orElseThrow(() -> Failure.badCall(file + ": --out takes a .pcap file"));
    String name = Sources.nameOf(source);
    try (BufferedInputStream in = Sources.open(source)) {
      if (!source.equals("-")
          && Files.exists(file)
          && Files.isSameFile(file, Converters.path(source))) {
        throw Failure.badCall(file + " is the source itself");
      }
      Framing framing =
          Sources.framingOf(invocation, in)
              .orElseThrow(
                  () -> Failure.badCall(name + " is no transport stream, ALP or HDLC recording"));
      framing.unwrap(
          in,
          name,
          (packet, micros) -> save(transmitter, file, packet, micros, invocation.terminal()));
    } catch (InterruptedIOException ctrlC) {
      Thread.interrupted();
    } catch (UncheckedIOException e) {
      throw requireNonNull(e.getCause());
    } finally {
      if (capture != null) {
        capture.close();
      }
    }
    if (packets == 0) {
      throw Failure.noResult("no IP packet was found in " + name);
    }
    invocation.terminal().row(packets + " packets saved in " + file);
  }

  /** The file is made only once there is something to put in it. */
  private void save(
      Transmitter transmitter, Path file, ByteBuffer packet, long micros, Terminal terminal) {
    try {
      if (capture == null) {
        capture = transmitter.open(file.toString());
      }
      capture.sendPacket(packet, micros);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    if (++packets % 4096 == 0) {
      terminal.progress(packets + " packets");
    }
  }
}
