package org.airguide.dvbh;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.airguide.api.bearer.DatagramSink;
import org.airguide.api.bearer.Flow;
import org.airguide.api.finding.Findings;
import org.airguide.base.ip.IpReader;
import org.airguide.dvbh.driver.Channel;
import org.airguide.dvbh.driver.Tuner;
import org.airguide.dvbh.si.IntTable;
import org.airguide.dvbh.si.Multiplex;
import org.airguide.dvbh.si.Pmt;

/**
 * Receives some flows on one tuner: it sets the filters, lets the tuner sleep between bursts, and
 * hands over when the signal goes. One thread uses it, and tells it the time.
 */
public final class TunerController implements TransportStreamPipeline.Listener {
  /** The PAT comes ten times a second, so this much silence is no signal. */
  static final int SIGNAL_MILLIS = 2000;

  /** The time that a stream gets to show that it has what was hoped for. INTs may be 30 s apart. */
  private static final int SURVEY_MILLIS = 35_000;

  private static final int SHORTEST_SLEEP_MILLIS = 50;

  /** Allows for the jitter of delta_t, and for the time that a section spent in buffers. */
  private static final int EARLY_MILLIS = 40;

  private static final int REPORT_MILLIS = 60_000;

  private final Tuner tuner;
  private final PlatformChoice choice;
  private final Findings findings;
  private final String where;
  private final Consumer<Instant> times;
  private final TransportStreamPipeline pipeline;
  private final Multiplex multiplex;
  private final Set<Flow> unroutable = new HashSet<>();
  private Set<Flow> opened = Collections.emptySet();

  /** Those, and IPv6's bootstrap sessions while IPv4's is among them. */
  private Set<Flow> flows = Collections.emptySet();

  private Set<Integer> filter = Collections.emptySet();
  private int[] dataPids = new int[0];
  private List<Channel> channelsToTry = Collections.emptyList();
  private int platformId = -1;
  private boolean stale = true;
  private boolean maySleep;
  private boolean isElsewhere;
  private boolean lost;
  private long nowMillis;
  private long soundPackets;
  private long expectedAt;
  private long asleepUntil;
  private long surveyedAt;
  private long reportAt;
  private int attempts;

  public TunerController(
      Tuner tuner,
      String where,
      PlatformChoice choice,
      DatagramSink sink,
      Consumer<Instant> times,
      Findings findings,
      long now) {
    this.tuner = tuner;
    this.choice = choice;
    this.findings = findings;
    this.where = where;
    this.times = times;
    IpReader ip = new IpReader(findings, where, sink);
    pipeline = new TransportStreamPipeline(packet -> ip.read(packet, nowMillis * 1000), this);
    multiplex = pipeline.multiplex;
    nowMillis = now;
    expectedAt = now;
    asleepUntil = now;
    surveyedAt = now;
    reportAt = now + REPORT_MILLIS;
  }

  public void want(Set<Flow> wanted) {
    opened = wanted;
    flows = new HashSet<>(wanted);
    if (wanted.contains(BootstrapFinder.IPV4)) {
      flows.addAll(BootstrapFinder.IPV6);
    }
    unroutable.retainAll(wanted);
    stale = true;
  }

  /** Takes bytes that the tuner gave at one time, which delta_t counts from, at a later one. */
  public void push(byte[] bytes, int length, long readAt, long now) throws IOException {
    nowMillis = now;
    if (stale) {
      route();
    }
    pipeline.push(bytes, length, readAt);
    tick(now);
  }

  /** Call it a few times a second while no bytes come. */
  public void tick(long now) throws IOException {
    nowMillis = now;
    if (stale) {
      route();
    }
    pipeline.decapsulator.tick(now);
    if (pipeline.demultiplexer.soundPackets() != soundPackets) {
      soundPackets = pipeline.demultiplexer.soundPackets();
      expectedAt = Math.max(expectedAt, now);
      lost = false;
    }
    if (now - expectedAt >= SIGNAL_MILLIS) {
      if (!lost) {
        findings.report(DvbFinding.NO_SIGNAL, where, "the signal is lost");
      }
      lost = true;
      handOver();
    } else if (isElsewhere && now >= surveyedAt) {
      handOver();
    } else if (maySleep && now >= asleepUntil) {
      sleep();
    }
    if (now >= reportAt) {
      reportAt = now + REPORT_MILLIS;
      pipeline.errors.report(findings, where);
    }
  }

  /** Delivers what is still held. */
  public void finish() {
    pipeline.finish();
    pipeline.errors.report(findings, where);
  }

  // The filter is set at once, since the next packet may be of a PID that this table has named.
  @Override
  public void tablesChanged() {
    try {
      route();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void time(Instant time) {
    times.accept(time);
  }

  private void route() throws IOException {
    stale = false;
    Optional<IntTable> platform = platform();
    Set<Integer> services = new HashSet<>();
    Set<Integer> data = new TreeSet<>();
    boolean resolved = platform.isPresent() && !multiplex.awaitsInt(platform.get());
    if (platform.isPresent()) {
      for (Flow flow : flows) {
        resolved &= route(flow, platform.get(), services, data);
      }
    } else if (multiplex.platforms().isEmpty() && multiplex.hasNoInt()) {
      // With no INT, the datagrams' own headers are all that there is to go by.
      multiplex.components(Pmt.MPE_BROADCAST).forEach(component -> data.add(component.pid));
    }
    dataPids = data.stream().mapToInt(Integer::intValue).toArray();
    maySleep = resolved && !data.isEmpty();
    isElsewhere =
        data.isEmpty()
            && services.isEmpty()
            && (platform.isPresent() ? resolved : multiplex.hasNoInt())
            && multiplex.pat().isPresent();
    data.addAll(multiplex.signallingPids(services));
    if (!data.equals(filter)) {
      filter = data;
      asleepUntil = nowMillis;
      pipeline.demultiplexer.filter(data);
      tuner.filter(Collections.unmodifiableSet(data));
    }
  }

  /** Adds a flow's PIDs. Tells whether the tables at hand settle where it is. */
  private boolean route(Flow flow, IntTable platform, Set<Integer> services, Set<Integer> data) {
    if (!opened.contains(flow)
        && platform.exactness(flow) < platform.exactness(BootstrapFinder.IPV4)) {
      // An entry for every address must not keep the tuner awake for a bootstrap that is elsewhere.
      return true;
    }
    List<IntTable.Place> places = platform.placesOf(flow);
    if (!places.isEmpty() || isSpareBootstrap(flow, platform)) {
      unroutable.remove(flow);
    } else if (unroutable.add(flow)) {
      findings.report(
          DvbFinding.NO_ROUTE, where, "the IP platform " + platform + " does not list " + flow);
    }
    boolean settled = true;
    for (IntTable.Place place : places) {
      if (multiplex.isHere(place.transportStream)) {
        services.add(place.service);
        OptionalInt pid = multiplex.pidOf(place);
        settled &= pid.isPresent();
        if (pid.isPresent()) {
          data.add(pid.getAsInt());
          pipeline.decapsulator.describe(pid.getAsInt(), multiplex.slicingOf(platform, place));
        }
      }
    }
    return settled;
  }

  /**
   * A platform has its bootstrap at one of the well-known addresses, and need not list the rest.
   */
  private static boolean isSpareBootstrap(Flow flow, IntTable platform) {
    return BootstrapFinder.IPV6.contains(flow)
        || (flow.equals(BootstrapFinder.IPV4)
            && BootstrapFinder.IPV6.stream().anyMatch(one -> !platform.placesOf(one).isEmpty()));
  }

  /**
   * Addresses mean something only within a platform, so one is kept for as long as it lists a flow.
   */
  private Optional<IntTable> platform() {
    Optional<IntTable> chosen =
        multiplex.platforms().stream()
            .filter(choice::allows)
            .min(
                Comparator.<IntTable, Boolean>comparing(
                        one -> flows.stream().allMatch(flow -> one.placesOf(flow).isEmpty()))
                    .thenComparing(one -> one.platform != platformId));
    platformId = chosen.map(one -> one.platform).orElse(-1);
    return chosen;
  }

  private void sleep() throws IOException {
    long until = Long.MAX_VALUE;
    for (int pid : dataPids) {
      until = Math.min(until, pipeline.decapsulator.nextBurstAt(pid, nowMillis));
    }
    if (until >= nowMillis + EARLY_MILLIS + SHORTEST_SLEEP_MILLIS) {
      asleepUntil = until;
      expectedAt = until;
      pipeline.demultiplexer.expectGap();
      tuner.sleep(Duration.ofMillis(until - EARLY_MILLIS - nowMillis));
    }
  }

  /** Tries the next channel that should have the flows. */
  private void handOver() throws IOException {
    List<Channel> channels = candidates();
    expectedAt = nowMillis;
    surveyedAt = nowMillis + SURVEY_MILLIS;
    if (channels.isEmpty()) {
      return;
    }
    attempts = multiplex.pat().isPresent() ? 0 : attempts + 1;
    if (attempts == 0) {
      channelsToTry = channels;
    }
    Channel channel =
        channelsToTry.isEmpty()
            ? channels.get(0)
            : channelsToTry.get(attempts % channelsToTry.size());
    // A tuner that is slow to lock gets longer on each lap, and is left alone if there is nowhere
    // else.
    expectedAt += (long) SIGNAL_MILLIS * Math.min(attempts / Math.max(1, channelsToTry.size()), 3);
    if (!isOnlyChannel(channels) && tuner.tune(channel)) {
      findings.report(DvbFinding.HAND_OVER, where, "trying " + channel);
      pipeline.finish();
      multiplex.leave();
      filter = Collections.emptySet();
      pipeline.demultiplexer.filter(filter);
      route();
    }
  }

  /**
   * The streams with the most flows come first, and the one just lost comes last. Without an INT,
   * those linked to one.
   */
  private List<Channel> candidates() {
    Map<Channel, Integer> worth = new LinkedHashMap<>();
    Optional<IntTable> platform = platform();
    for (Flow flow : platform.isPresent() ? flows : Collections.<Flow>emptySet()) {
      for (IntTable.Place place : platform.get().placesOf(flow)) {
        int points = multiplex.isHere(place.transportStream) ? -1 : 1;
        multiplex
            .channelOf(place.transportStream, place.originalNetwork)
            .ifPresent(channel -> worth.merge(channel, points, Integer::sum));
      }
    }
    if (!platform.isPresent()) {
      multiplex.links().stream()
          .filter(link -> !multiplex.isHere(link.transportStream))
          .forEach(
              link ->
                  multiplex
                      .channelOf(link.transportStream, -1)
                      .ifPresent(channel -> worth.put(channel, 1)));
    }
    List<Channel> channels = new ArrayList<>(worth.keySet());
    channels.sort(Comparator.comparing(channel -> -worth.getOrDefault(channel, 0)));
    return channels;
  }

  private boolean isOnlyChannel(List<Channel> channels) {
    return channels.size() == 1
        && multiplex
            .pat()
            .flatMap(pat -> multiplex.channelOf(pat.transportStream, -1))
            .equals(Optional.of(channels.get(0)));
  }
}
