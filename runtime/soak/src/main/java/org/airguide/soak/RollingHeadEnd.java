package org.airguide.soak;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import org.airguide.api.bearer.Flow;
import org.airguide.api.bearer.Transmission;
import org.airguide.api.headend.FragmentGroup;
import org.airguide.api.headend.GuideWriter;
import org.airguide.api.model.Span;
import org.airguide.headend.CarouselBroadcast;
import org.airguide.headend.EditionPublisher;
import org.airguide.headend.SendOptions;
import org.airguide.headend.source.SeededGuide;
import org.airguide.writers.ip.PcapTransmitter;
import org.jspecify.annotations.Nullable;

/** A head-end whose guide drops its first day and gains a last one each midnight. */
public final class RollingHeadEnd {
  public static final Flow FLOW = Flow.parse("udp://192.0.2.1@233.252.0.100:4090");
  public static final Instant START = Instant.parse("2030-05-01T00:10:00Z");

  private final int services;
  private final int days;
  private final EditionPublisher publisher;
  private int today = -1;
  private @Nullable CarouselBroadcast broadcast;
  private long newBytes;

  public RollingHeadEnd(GuideWriter writer, int services, int days) throws IOException {
    this.services = services;
    this.days = days;
    publisher =
        new EditionPublisher(
            writer, new SendOptions(writer.dialects().get(0), FLOW), () -> timeOf(today));
  }

  public static Instant timeOf(int day) {
    return START.plus(day, ChronoUnit.DAYS);
  }

  /** Goes on to the next day, and records one round of it as a capture. */
  public Path nextDay(Path capture) throws IOException, InterruptedException {
    today++;
    List<FragmentGroup> groups = new ArrayList<>();
    newBytes = 0;
    for (FragmentGroup group : new SeededGuide(services, days + today, START, 1)) {
      if (group.span().overlaps(new Span(timeOf(today), null))) {
        groups.add(group);
      }
      if (group.span().start().filter(timeOf(today + days - 2)::isBefore).isPresent()) {
        newBytes += group.fragments().values().stream().mapToLong(xml -> xml.length).sum();
      }
    }
    publisher.publish(groups);
    if (broadcast == null) {
      broadcast = new CarouselBroadcast(publisher, START);
    }
    broadcast.resumeAt(timeOf(today));
    try (Transmission out = new PcapTransmitter().open(capture.toString())) {
      broadcast.send(out, 1, round -> {});
    }
    return capture;
  }

  /** The XML of the day that was added last. */
  public long newBytes() {
    return newBytes;
  }
}
