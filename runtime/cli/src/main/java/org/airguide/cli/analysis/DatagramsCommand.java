package org.airguide.cli.analysis;

import static java.util.Objects.requireNonNull;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import org.airguide.api.bearer.Transmission;
import org.airguide.api.headend.Transmitter;
import org.airguide.api.inspect.LinkFraming;
import org.airguide.cli.CliCommand;
import org.airguide.cli.CommandFailure;
import org.airguide.cli.Interruptible;
import org.airguide.cli.Invocation;
import org.airguide.cli.StartLevel;
import org.airguide.cli.Terminal;
import org.airguide.cli.headend.OutputRecording;
import org.airguide.cli.option.SourceArguments;
import org.airguide.cli.option.TransportStreamOptions;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Lists or records the datagrams of a source. */
@Command(
    description =
        "Save the IP packets inside a transport stream, ALP or HDLC recording as a capture, repaired by MPE-FEC where it can.",
    footer = {
      "",
      "Examples:",
      "  airguide datagrams multiplex.ts --out packets.pcap",
      "  head -c 50M /dev/dvb/adapter0/dvr0 | airguide datagrams - -o packets.pcap"
    })
public final class DatagramsCommand implements CliCommand {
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

  @Mixin private TransportStreamOptions platform = new TransportStreamOptions();

  private @Nullable Transmission capture;
  private long packets;
  private boolean ended;

  @Override
  public void run(Invocation invocation) throws CommandFailure, IOException, InterruptedException {
    Path file = requireNonNull(out);
    platform.configure(invocation);
    invocation.start(StartLevel.RECEIVER);
    Transmitter transmitter =
        invocation.services(Transmitter.class).stream()
            .filter(
                one ->
                    file.toString().toLowerCase(Locale.ROOT).endsWith(".pcap")
                        && one.accepts(file.toString()))
            .findFirst()
            .orElseThrow(() -> CommandFailure.badCall(file + ": --out takes a .pcap file"));
    String name = SourceArguments.nameOf(source);
    try (OutputRecording recording = new OutputRecording(invocation, file)) {
      boolean finished;
      try {
        finished = Interruptible.finishes(() -> unwrap(invocation, transmitter, recording));
      } finally {
        end();
      }
      // Ctrl-C is the way to end a pipe from a tuner, but no reason to lose an earlier capture.
      if (!finished && (Files.isRegularFile(file) || !SourceArguments.isPipe(source))) {
        throw CommandFailure.interrupted(file);
      } else if (packets == 0) {
        throw CommandFailure.noResult("no IP packet was found in " + name);
      }
      recording.commit();
    }
    invocation.terminal().row(packets + " packets saved in " + file);
  }

  private void unwrap(Invocation invocation, Transmitter transmitter, OutputRecording recording)
      throws CommandFailure, IOException {
    String name = SourceArguments.nameOf(source);
    try (BufferedInputStream in = SourceArguments.open(source)) {
      LinkFraming framing =
          SourceArguments.framingOf(invocation, in)
              .orElseThrow(
                  () ->
                      CommandFailure.badCall(
                          name + " is no transport stream, ALP or HDLC recording"));
      framing.unwrap(
          in,
          name,
          (packet, micros) -> save(transmitter, recording, packet, micros, invocation.terminal()));
    } catch (UncheckedIOException e) {
      throw requireNonNull(e.getCause());
    }
  }

  /** Closes the capture between two packets. */
  private synchronized void end() throws IOException {
    ended = true;
    if (capture != null) {
      capture.close();
    }
  }

  private synchronized void save(
      Transmitter transmitter,
      OutputRecording recording,
      ByteBuffer packet,
      long micros,
      Terminal terminal) {
    try {
      if (ended) {
        throw new InterruptedIOException("interrupted");
      } else if (capture == null) {
        capture = recording.open(transmitter);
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
