package org.airguide.cli;

import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.net.URI;
import java.nio.channels.ClosedByInterruptException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Collectors;
import org.airguide.api.Subscription;
import org.airguide.api.bearer.Flow;
import org.airguide.api.bearer.Signaller;
import org.airguide.api.bearer.Transmission;
import org.airguide.api.bearer.Transmitter;
import org.airguide.api.headend.Group;
import org.airguide.api.headend.GuideWriter;
import org.airguide.api.http.WebAddress;
import org.airguide.headend.Broadcast;
import org.airguide.headend.Choices;
import org.airguide.headend.Faults;
import org.airguide.headend.Station;
import org.airguide.wire.Hash;
import org.airguide.wire.MalformedException;
import org.airguide.wire.Streams;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** What {@code send} and {@code serve} share: the guide, and how it is put on air. */
final class HeadEnd {
  /** From the addresses kept for examples (RFC 5771, RFC 5737), on OMA's port. */
  static final String RECORDED_FLOW = "udp://192.0.2.1@233.252.0.100:4090";

  @Mixin private GuideSource guide = new GuideSource();

  @Option(
      names = "--dialect",
      paramLabel = "NAME",
      description =
          "The format and its dialect: oma (the default), oma-draft, oma-draft-updates, oma-draft-3gpp or ipdc.")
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
      description = "Rounds of the carousel. Default: 1 into a file; live, until Ctrl-C.")
  private @Nullable Long rounds;

  @Option(
      names = "--fec",
      paramLabel = "CODE[:PERCENT]",
      description =
          "none (the default), raptor, raptorq or reed-solomon, with 20 percent of repair symbols unless it says otherwise.")
  private String fec = "none";

  @Option(
      names = "--mpe-fec",
      paramLabel = "ROWS",
      description = "For a .ts file: 256, 512, 768, 1024 (the default) or off.")
  private @Nullable String mpeFec;

  @Option(names = "--partial", description = "Send changes as partial updates (oma-draft-updates).")
  private boolean partial;

  @Option(
      names = "--off-air",
      paramLabel = "PERCENT",
      description = "Keep so many of each hundred units for the interaction channel alone.")
  private int offAir;

  @Option(
      names = "--url",
      paramLabel = "URL",
      description = "The interaction channel, as receivers reach it.")
  private @Nullable String url;

  @Option(
      names = "--state",
      paramLabel = "DIR",
      description =
          "Keep ids, versions and accepted messages here. Default: under ~/.local/state/airguide.")
  private @Nullable Path state;

  @Mixin final CarriageOption releases = new CarriageOption();

  @Option(
      names = "--fault",
      paramLabel = "CODE",
      split = "\\s*,\\s*",
      splitSynopsisLabel = ",",
      description = "Spoil the guide so that 'airguide check' finds this, such as guide.gap.")
  private List<String> faults = new ArrayList<>();

  @Option(
      names = "--notify",
      paramLabel = "FILE",
      description =
          "Send this NotificationMessage or CAP alert too, until it expires. It may be repeated.")
  private List<Path> notifications = new ArrayList<>();

  @Mixin private LossOption loss = new LossOption();
  @Mixin private NetworkOption network = new NetworkOption();

  private String destination = "";

  /**
   * Checks the options, and starts the bundles.
   *
   * @param to empty for no broadcast
   */
  void start(Invocation invocation, String to) throws Failure, IOException, InterruptedException {
    if (rate < 1 || (rounds != null && rounds < 1)) {
      throw Failure.badCall("--rate and --rounds must be 1 or more");
    } else if (offAir < 0 || offAir > 100) {
      throw Failure.badCall("--off-air takes a percentage from 0 to 100");
    }
    destination = to;
    network.configure(invocation);
    invocation.set("org.airguide.dvbh.send", "mpeFec", mpeFec);
    GuideReception.followNothing(invocation);
    invocation.start(Stage.GUIDE);
  }

  /** The URL that the user gave, with no slash at its end. */
  Optional<URI> url() throws Failure {
    try {
      return Optional.ofNullable(url)
          .map(text -> URI.create(WebAddress.configured(text).toString().replaceFirst("/+$", "")));
    } catch (IllegalArgumentException e) {
      throw Failure.badCall("--url: " + e.getMessage());
    }
  }

  /**
   * Opens a station with the guide's first edition.
   *
   * @param takesMessages whether back ends may send any, for which even a sample needs a state
   *     folder
   */
  Station open(Invocation invocation, Optional<URI> interaction, boolean takesMessages)
      throws Failure, IOException {
    if (!destination.isEmpty()) {
      transmitter(invocation);
    }
    GuideWriter writer = releases.around(writer(invocation, dialect), guide.isGiven());
    Choices choices = choices(invocation);
    interaction.ifPresent(choices::url);
    if (takesMessages || !notifications.isEmpty()) {
      choices.notifications(!destination.isEmpty());
    }
    Iterable<Group> groups = guide.read(invocation::warn);
    if (state != null) {
      choices.state(state);
    } else if (guide.path().isPresent() || takesMessages) {
      choices.state(defaultState());
    }
    Station station = new Station(writer, choices, Instant::now);
    try {
      station.publish(groups);
      for (Path file : notifications) {
        try (InputStream in = Files.newInputStream(file)) {
          station.announce(
              Streams.readAll(Streams.limited(in, 1 << 20, "a notification")),
              warning -> invocation.warn(file + ": " + warning));
        } catch (MalformedException e) {
          throw new IOException(file + ": " + e.getMessage(), e);
        }
      }
      return station;
    } catch (IOException | RuntimeException e) {
      station.close();
      throw e;
    }
  }

  Subscription watch(Invocation invocation, Station station) throws IOException {
    Subscription repository = releases.watch(station, invocation::warn);
    Subscription source =
        guide.watch(
            station,
            invocation::warn,
            () ->
                invocation
                    .terminal()
                    .say("airguide: the guide has changed, and is on air from the next round"));
    return () -> {
      source.close();
      repository.close();
    };
  }

  boolean isLive() {
    return destination.toLowerCase(Locale.ROOT).startsWith("udp:");
  }

  /** Sends rounds to a destination. */
  interface Sending {
    void run(Destination out) throws Failure, IOException, InterruptedException;
  }

  /** Opens what {@code --to} names. */
  interface Destination {
    Transmission open() throws IOException;
  }

  /** Runs the sending. A file is replaced only if that ends by itself. */
  void sendThrough(Invocation invocation, Sending sending)
      throws Failure, IOException, InterruptedException {
    Transmitter transmitter = transmitter(invocation);
    if (isLive()) {
      sending.run(() -> transmitter.open(target()));
      return;
    }
    Path file = Converters.path(destination);
    try (Recording recording = new Recording(invocation, file)) {
      if (!Interruptible.finishes(() -> sending.run(() -> recording.open(transmitter)))) {
        throw Failure.interrupted(file);
      }
      recording.commit();
    }
  }

  /**
   * Sends the rounds, and says how many went. Ctrl-C ends it, and leaves the thread interrupted.
   */
  void transmit(Invocation invocation, Station station, Destination to) throws IOException {
    Broadcast broadcast = new Broadcast(station, Instant.now());
    AtomicLong sent = new AtomicLong();
    boolean stopped = false;
    try (Transmission out = to.open()) {
      broadcast.send(
          out,
          rounds != null ? rounds : isLive() ? Long.MAX_VALUE : 1,
          round -> {
            sent.set(round);
            invocation.terminal().progress("Sent round " + round);
          });
    } catch (InterruptedException | ClosedByInterruptException ctrlC) {
      invocation.terminal().clearProgress();
      stopped = true;
    }
    if (stopped && !isLive()) {
      throw new InterruptedIOException("interrupted");
    }
    invocation
        .terminal()
        .say(
            "airguide: sent "
                + sent
                + (sent.get() == 1 ? " round of " : " rounds of ")
                + station.objects()
                + " objects to "
                + destination);
    if (stopped) {
      Thread.currentThread().interrupt();
    }
  }

  static GuideWriter writer(Invocation invocation, String dialect) throws Failure {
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
                            .sorted()
                            .collect(Collectors.joining(", "))));
  }

  static Transmitter transmitter(Invocation invocation, String target) throws Failure {
    return invocation.services(Transmitter.class).stream()
        .filter(one -> one.accepts(target))
        .findFirst()
        .orElseThrow(
            () ->
                Failure.badCall(
                    target + ": --to takes udp://group:port, or a .pcap, .ts, .alp or .hdlc file"));
  }

  private Transmitter transmitter(Invocation invocation) throws Failure {
    return transmitter(invocation, target());
  }

  private String target() {
    return isLive() ? destination : Converters.path(destination).toString();
  }

  private Choices choices(Invocation invocation) throws Failure {
    Choices choices;
    try {
      choices = new Choices(dialect, Flow.parse(isLive() ? destination : RECORDED_FLOW)).fec(fec);
    } catch (IllegalArgumentException e) {
      throw Failure.badCall(String.valueOf(e.getMessage()));
    }
    List<String> offered = Faults.offered(writer(invocation, dialect), dialect);
    for (String fault : faults) {
      if (!offered.contains(fault)) {
        throw Failure.badCall(
            "--fault: "
                + dialect
                + " has no '"
                + fault
                + "'; choose from "
                + String.join(", ", offered));
      }
      choices.fault(fault);
    }
    String system =
        bearer == null && destination.toLowerCase(Locale.ROOT).endsWith(".alp") ? "atsc3" : bearer;
    if (system != null) {
      choices.bearer(
          invocation.services(Signaller.class).stream()
              .filter(one -> one.name().equalsIgnoreCase(system))
              .findFirst()
              .orElseThrow(
                  () ->
                      Failure.badCall(
                          "--bearer takes atsc3 or mbms, not '"
                              + system
                              + "'; IP, DVB-H and BCMCS follow from --to")));
    }
    return loss.applyTo(partial ? choices.partialUpdates() : choices)
        .rate(rate * 1000L)
        .offAir(offAir);
  }

  /** One folder for each guide, where the XDG Base Directory Specification keeps state. */
  private Path defaultState() throws Failure {
    String base = Objects.toString(System.getenv("XDG_STATE_HOME"), "");
    String home = Objects.toString(System.getenv("HOME"), System.getProperty("user.home"));
    String name =
        guide
            .path()
            .map(path -> path.toAbsolutePath().normalize().toString())
            .orElse(guide.toString());
    String last = name.replaceFirst("(?s).*[/\\\\]", "").replaceAll("[^A-Za-z0-9]+", "-");
    return (base.startsWith("/") ? Paths.get(base) : Paths.get(home, ".local", "state"))
        .resolve("airguide")
        .resolve(String.format(Locale.ROOT, "%016x-%.40s", Hash.of(name), last));
  }
}
