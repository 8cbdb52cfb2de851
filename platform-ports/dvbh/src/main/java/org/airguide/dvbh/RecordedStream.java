package org.airguide.dvbh;

import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.util.HashSet;
import java.util.Set;
import java.util.function.LongConsumer;
import java.util.stream.Collectors;
import org.airguide.api.finding.Findings;
import org.airguide.api.inspect.LinkFraming;
import org.airguide.base.bytes.BoundedStreams;
import org.airguide.base.bytes.ByteWriter;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.si.MpegCrc;
import org.airguide.dvbh.si.IntTable;
import org.airguide.dvbh.si.Multiplex;
import org.airguide.dvbh.ts.Demultiplexer;
import org.airguide.dvbh.ts.DvrOverrunRetry;
import org.airguide.dvbh.ts.StreamErrorCounts;

/** One pass over a recorded transport stream, in which every PID is read from its first packet. */
public class RecordedStream implements TransportStreamPipeline.Listener {
  /** A TDT has no CRC, so a time that jumps counts only when the next agrees with it. */
  private static final Duration JUMP = Duration.ofMinutes(5);

  private static final int NAMES_SHOWN = 8;

  public final TransportStreamPipeline pipeline;
  private final String name;
  private final LongConsumer times;
  private final PlatformChoice choice;
  private final LinkFraming.PacketSink sink;
  private Instant time = Instant.EPOCH;
  private Instant lastHeard = Instant.EPOCH;
  private long packets;

  /** Takes who is told of each new time of day, in microseconds, after the sink of packets. */
  public RecordedStream(
      String name,
      PlatformChoice choice,
      SectionFormats formats,
      LinkFraming.PacketSink sink,
      LongConsumer times) {
    this.pipeline = new TransportStreamPipeline(this::packet, formats, this);
    this.name = name;
    this.times = times;
    this.choice = choice;
    this.sink = sink;
  }

  /** Reads to the end, or to where the file is damaged. */
  final void read(InputStream in, Findings findings) throws IOException {
    byte[] chunk = new byte[32 * 1024];
    DvrOverrunRetry retry = new DvrOverrunRetry();
    try {
      for (int count = 0; count >= 0; count = retry.read(() -> in.read(chunk))) {
        pipeline.push(chunk, count, 0);
        if (Thread.currentThread().isInterrupted()) {
          throw new InterruptedIOException("the reading of " + name + " was stopped");
        }
      }
    } catch (MalformedException e) {
      findings.report(DvbFinding.CUT, name, "the rest is left out: " + e.getMessage());
    } finally {
      pipeline.finish();
    }
  }

  /**
   * Reads whole sections that lie back to back. They have no PID, so they are given that of
   * stuffing.
   */
  final void readSections(InputStream in, Findings findings) throws IOException {
    for (byte[] header = BoundedStreams.readUpTo(in, 3);
        header.length > 0;
        header = BoundedStreams.readUpTo(in, 3)) {
      int length = header.length < 3 ? 1 : ByteBuffer.wrap(header).getShort(1) & 0xFFF;
      byte[] section =
          new ByteWriter().bytes(header).bytes(BoundedStreams.readUpTo(in, length)).toByteArray();
      if (section.length < 3 + length) {
        findings.report(DvbFinding.CUT, name, "its last section is cut short");
      } else if (section[1] < 0 && MpegCrc.of(section, section.length) != 0) {
        pipeline.errors.count(StreamErrorCounts.Kind.CRC);
      } else {
        pipeline.readers.tick();
        pipeline.section(Demultiplexer.NULL_PID, section, section.length);
      }
    }
    pipeline.finish();
  }

  @Override
  public final void tablesChanged() {
    Multiplex multiplex = pipeline.multiplex;
    Set<Integer> others = new HashSet<>();
    Set<Integer> ours = new HashSet<>();
    for (IntTable platform : multiplex.platforms()) {
      platform.entries.stream()
          .flatMap(entry -> entry.places.stream())
          .forEach(
              place ->
                  multiplex
                      .pidOf(place)
                      .ifPresent(
                          pid -> {
                            (choice.allows(platform) ? ours : others).add(pid);
                            pipeline.decapsulator.describe(
                                pid, multiplex.slicingOf(platform, place));
                          }));
    }
    others.removeAll(ours);
    pipeline.ignorePids(others);
  }

  @Override
  public final void time(Instant heard) {
    if (time.equals(Instant.EPOCH) || isNear(heard, time) || isNear(heard, lastHeard)) {
      boolean moved = !time.equals(heard);
      time = heard;
      pipeline.demultiplexer.clock.timeOfDay(heard);
      if (moved) {
        times.accept(heard.getEpochSecond() * 1_000_000);
      }
    }
    lastHeard = heard;
  }

  @Override
  public final String name() {
    return name;
  }

  @Override
  public final boolean isRecording() {
    return true;
  }

  @Override
  public final long elapsedMillis() {
    return pipeline.demultiplexer.clock.elapsedMillis();
  }

  @Override
  public final long faults() {
    return pipeline.errors.total();
  }

  @Override
  public final long resolutionMillis() {
    return pipeline.demultiplexer.clock.resolutionMillis();
  }

  final long packets() {
    return packets;
  }

  /** Reports the damage, and says in a line what the stream carries. */
  final void report(Findings findings) {
    pipeline.errors.report(findings, name);
    Multiplex multiplex = pipeline.multiplex;
    Set<Integer> ids = multiplex.serviceIds();
    String services =
        ids.stream()
            .limit(NAMES_SHOWN)
            .map(id -> multiplex.nameOf(id).map(one -> "'" + one + "'").orElse(id.toString()))
            .collect(
                Collectors.joining(
                    ", ",
                    "the services ",
                    ids.size() > NAMES_SHOWN
                        ? " and " + (ids.size() - NAMES_SHOWN) + " more"
                        : ""));
    String contents =
        (ids.isEmpty() ? "no list of services" : services) + ", and " + packets + " IP packets";
    if (multiplex.platforms().isEmpty() && pipeline.readers.foundGuide()) {
      return;
    } else if (multiplex.platforms().isEmpty()) {
      findings.report(
          DvbFinding.NO_PLATFORM, name, "it has no IP platform; it carries " + contents);
    } else {
      String platforms =
          multiplex.platforms().stream()
              .map(IntTable::toString)
              .collect(Collectors.joining(" and "));
      findings.report(
          DvbFinding.CONTENTS, name, "it carries the IP platform " + platforms + ", " + contents);
    }
  }

  private void packet(ByteBuffer packet) {
    packets++;
    sink.accept(packet, time.getEpochSecond() * 1_000_000);
  }

  private static boolean isNear(Instant one, Instant other) {
    return Duration.between(one, other).abs().compareTo(JUMP) <= 0;
  }
}
