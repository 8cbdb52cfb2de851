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
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.airguide.api.bearer.DatagramSink;
import org.airguide.api.bearer.Flow;
import org.airguide.api.finding.Findings;
import org.airguide.api.format.SectionReader;
import org.airguide.base.ip.IpReader;
import org.airguide.dvbh.driver.Channel;
import org.airguide.dvbh.driver.Tuner;
import org.airguide.dvbh.si.IntTable;
import org.airguide.dvbh.si.Multiplex;
import org.airguide.dvbh.si.Pmt;
import org.jspecify.annotations.Nullable;

/**
 * Receives some flows and the tables on one tuner: it sets the filters, lets the tuner sleep
 * between bursts, follows a scan, and hands over when the signal goes. One thread uses it, and
 * tells it the time.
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

  /** What a tuner gives this soon after a scan has moved it may be of the last multiplex. */
  private static final int RETUNE_MILLIS = 200;

  /** What stays from one tuner to the next. */
  public static final class Setup {
    final PlatformChoice choice;
    final SectionFormats formats;
    final FrequencyScan scan;

    public Setup(PlatformChoice choice, SectionFormats formats, FrequencyScan scan) {
      this.choice = choice;
      this.formats = formats;
      this.scan = scan;
    }
  }

  private final Tuner tuner;
  private final FrequencyScan scan;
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

  /** Where the port has tuned it, if it has. */
  private @Nullable Channel tuned;

  private boolean scans = true;
  private long deafUntil = Long.MIN_VALUE;
  private long heardSince = Long.MAX_VALUE;

  /** When the last sound packet came, or the scan last moved it. */
  private long heardAt;

  public TunerController(
      Tuner tuner,
      String where,
      Setup setup,
      DatagramSink sink,
      Consumer<Instant> times,
      Findings findings,
      long now) {
    this.tuner = tuner;
    this.choice = setup.choice;
    this.scan = setup.scan;
    this.findings = findings;
    this.where = where;
    this.times = times;
    IpReader ip = new IpReader(findings, where, sink);
    pipeline =
        new TransportStreamPipeline(
            packet -> ip.read(packet, nowMillis * 1000), setup.formats, this);
    multiplex = pipeline.multiplex;
    nowMillis = now;
    heardAt = now;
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
    if (readAt >= deafUntil) {
      pipeline.push(bytes, length, readAt);
    }
    tick(now);
  }

  /** Call it a few times a second while no bytes come. */
  public void tick(long now) throws IOException {
    nowMillis = now;
    if (stale) {
      route();
    }
    pipeline.readers.tick();
    pipeline.decapsulator.tick(now);
    if (pipeline.demultiplexer.soundPackets() != soundPackets) {
      soundPackets = pipeline.demultiplexer.soundPackets();
      expectedAt = Math.max(expectedAt, now);
      heardAt = now;
      heardSince = Math.min(heardSince, now);
      lost = false;
    }
    if (scans && followScan()) {
      lost = false;
    } else if (now - expectedAt >= SIGNAL_MILLIS) {
      if (!lost) {
        findings.report(DvbFinding.NO_SIGNAL, where, "the signal is lost");
      }
      lost = true;
      handOver();
    } else if (isElsewhere && now >= surveyedAt && !staysForTables()) {
      handOver();
    } else if (maySleep && now >= asleepUntil && !pipeline.readers.any(SectionReader::awaitsMore)) {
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

  @Override
  public void pidsChanged() {
    tablesChanged();
  }

  @Override
  public String name() {
    return tuned == null ? where : where + " at " + tuned;
  }

  @Override
  public boolean isRecording() {
    return false;
  }

  @Override
  public OptionalLong frequency() {
    return tuned == null ? OptionalLong.empty() : OptionalLong.of(tuned.frequency());
  }

  @Override
  public int unvisited() {
    return scans ? scan.unvisited() : 0;
  }

  @Override
  public long elapsedMillis() {
    return nowMillis;
  }

  @Override
  public long faults() {
    return pipeline.errors.total();
  }

  @Override
  public long resolutionMillis() {
    return RETUNE_MILLIS;
  }

  boolean hearsTables() {
    return !lost && pipeline.readers.any(SectionReader::hasGuide);
  }

  /** A guide at hand is worth more than a bootstrap that may be elsewhere. */
  private boolean staysForTables() {
    return hearsTables() && opened.equals(Collections.singleton(BootstrapFinder.IPV4));
  }

  /** Moves the tuner as the scan says. Tells whether it is on a visit. */
  private boolean followScan() throws IOException {
    long silent = nowMillis - Math.max(heardAt, asleepUntil);
    boolean moves = tuned == null;
    if (!scan.isVisiting()) {
      moves |= scan.beginsLap(silent, nowMillis);
    } else if (!moves
        && scan.isVisitOver(
            silent, heardSince > nowMillis ? 0 : nowMillis - heardSince, pipeline.readers)) {
      if (scan.visited(silent < SIGNAL_MILLIS, dataPids.length > 0, nowMillis)) {
        pipeline.readers.vacant();
      }
      if (!scan.channel().isPresent()) {
        findings.report(DvbFinding.NO_SIGNAL, where, "none of the frequencies has a signal");
        scan.beginsLap(silent, nowMillis);
      }
      moves = true;
    }
    Channel channel = moves ? scan.channel().orElse(null) : null;
    if (channel != null && !(channel.equals(tuned) && silent < SIGNAL_MILLIS)) {
      scans = moveTo(channel);
      if (scans) {
        expectedAt = nowMillis;
        surveyedAt = nowMillis + SURVEY_MILLIS;
        heardAt = nowMillis;
        deafUntil = nowMillis + RETUNE_MILLIS;
      } else {
        findings.report(
            DvbFinding.CANNOT_TUNE,
            where,
            "it does not tune to " + channel + ", so the frequencies are not visited");
      }
    } else if (moves && channel == null) {
      scans = false;
    }
    return scans && scan.isVisiting();
  }

  private boolean moveTo(Channel channel) throws IOException {
    if (!tuner.tune(channel)) {
      return false;
    }
    pipeline.finish();
    tuned = channel;
    heardSince = Long.MAX_VALUE;
    soundPackets = pipeline.demultiplexer.soundPackets();
    multiplex.leave();
    filter = Collections.emptySet();
    pipeline.demultiplexer.filter(filter);
    route();
    return true;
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
    data.addAll(pipeline.readers.pids());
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
    if (!isOnlyChannel(channels) && moveTo(channel)) {
      findings.report(DvbFinding.HAND_OVER, where, "trying " + channel);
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
