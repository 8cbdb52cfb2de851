package org.airguide.cli.headend;

import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.net.URI;
import java.nio.channels.ClosedByInterruptException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongConsumer;
import java.util.function.Supplier;
import org.airguide.api.Subscription;
import org.airguide.api.bearer.Flow;
import org.airguide.api.bearer.Transmission;
import org.airguide.api.headend.FragmentGroup;
import org.airguide.api.headend.GuideWriter;
import org.airguide.api.headend.SignallingWriter;
import org.airguide.api.headend.Transmitter;
import org.airguide.api.http.WebAddress;
import org.airguide.base.bytes.BoundedStreams;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.io.IoConsumer;
import org.airguide.cli.CommandFailure;
import org.airguide.cli.Interruptible;
import org.airguide.cli.Invocation;
import org.airguide.cli.OptionConverters;
import org.airguide.cli.StartLevel;
import org.airguide.cli.guide.GuideReception;
import org.airguide.cli.option.LossOption;
import org.airguide.cli.option.NetworkOption;
import org.airguide.headend.CarouselBroadcast;
import org.airguide.headend.EditionPublisher;
import org.airguide.headend.GuideFaultInjector;
import org.airguide.headend.SendOptions;
import org.airguide.headend.TableBroadcast;
import org.airguide.headend.TableWriter;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** What {@code send} and {@code serve} share: the guide, and how it is put on air. */
final class HeadEndOptions {
  /** From the addresses kept for examples (RFC 5771, RFC 5737), on OMA's port. */
  static final String RECORDED_FLOW = "udp://192.0.2.1@233.252.0.100:4090";

  @Mixin private GuideSource guide = new GuideSource();

  @Option(
      names = "--dialect",
      paramLabel = "NAME",
      description =
          "The format and its dialect: oma (the default), oma-draft, oma-draft-updates, oma-draft-3gpp, ipdc or dvb-eit.")
  private String dialect = "";

  @Option(
      names = "--bearer",
      paramLabel = "NAME",
      description =
          "atsc3 or mbms, to send as that system does, with its signalling. A .alp file implies atsc3.")
  private @Nullable String bearer;

  @Option(
      names = "--rate",
      paramLabel = "KBITS",
      description = "In kbit/s. Default: 1000, or more if dvb-eit needs it.")
  private @Nullable Integer rate;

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

  @Mixin final RepositoryOption releases = new RepositoryOption();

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
  void start(Invocation invocation, String to)
      throws CommandFailure, IOException, InterruptedException {
    if ((rate != null && rate < 1) || (rounds != null && rounds < 1)) {
      throw CommandFailure.badCall("--rate and --rounds must be 1 or more");
    } else if (offAir < 0 || offAir > 100) {
      throw CommandFailure.badCall("--off-air takes a percentage from 0 to 100");
    }
    destination = to;
    network.configure(invocation);
    invocation.set("org.airguide.dvbh.send", "mpeFec", mpeFec);
    GuideReception.followNothing(invocation);
    invocation.start(StartLevel.GUIDE);
    dialect = dialect.isEmpty() ? InstalledWriters.defaultDialect(invocation) : dialect;
  }

  /** The URL that the user gave, with no slash at its end. */
  Optional<URI> url() throws CommandFailure {
    try {
      return Optional.ofNullable(url)
          .map(text -> URI.create(WebAddress.configured(text).toString().replaceFirst("/+$", "")));
    } catch (IllegalArgumentException e) {
      throw CommandFailure.badCall("--url: " + e.getMessage());
    }
  }

  /**
   * Opens a station with the guide's first edition.
   *
   * @param takesMessages whether back ends may send any, for which even a sample needs a state
   *     folder
   */
  EditionPublisher open(Invocation invocation, Optional<URI> interaction, boolean takesMessages)
      throws CommandFailure, IOException {
    if (!destination.isEmpty()) {
      transmitter(invocation);
    }
    GuideWriter writer =
        releases.around(InstalledWriters.writer(invocation, dialect), guide.isGiven());
    SendOptions options = choices(invocation);
    interaction.ifPresent(options::url);
    if (takesMessages || !notifications.isEmpty()) {
      options.notifications(!destination.isEmpty());
    }
    Iterable<FragmentGroup> groups = guide.read(Instant.now(), invocation::warn);
    chooseState(options, takesMessages);
    EditionPublisher publisher = new EditionPublisher(writer, options, Instant::now);
    try {
      publisher.publish(groups);
      for (Path file : notifications) {
        try (InputStream in = Files.newInputStream(file)) {
          publisher.announce(
              BoundedStreams.readAll(BoundedStreams.limited(in, 1 << 20, "a notification")),
              warning -> invocation.warn(file + ": " + warning));
        } catch (MalformedException e) {
          throw new IOException(file + ": " + e.getMessage(), e);
        }
      }
      return publisher;
    } catch (IOException | RuntimeException e) {
      publisher.close();
      throw e;
    }
  }

  Subscription watch(Invocation invocation, EditionPublisher publisher) throws IOException {
    Subscription repository = releases.watch(publisher, invocation::warn);
    Subscription source = watchGuide(invocation, publisher::publish);
    return () -> {
      source.close();
      repository.close();
    };
  }

  Subscription watchGuide(Invocation invocation, IoConsumer<Iterable<FragmentGroup>> publish) {
    return guide.watch(
        publish,
        invocation::warn,
        () ->
            invocation
                .terminal()
                .say("airguide: the guide has changed, and is on air from the next round"));
  }

  /** The writer of the dialect, if that is sent as tables and not on a carousel. */
  Optional<TableWriter> tableWriter(Invocation invocation) {
    return invocation.services(TableWriter.class).stream()
        .filter(one -> one.dialect().equals(dialect))
        .findFirst();
  }

  /** Opens a broadcast of tables with the guide's first edition. */
  TableBroadcast openTables(Invocation invocation, TableWriter writer, Optional<Instant> at)
      throws CommandFailure, IOException {
    refuseCarouselOptions();
    if (!guide.isGiven()) {
      throw CommandFailure.badCall("name a GUIDE, such as sample:demo");
    }
    SendOptions options = loss.applyTo(basicChoices(TableBroadcast.faults(writer)));
    Iterable<FragmentGroup> groups = guide.read(at.orElseGet(Instant::now), invocation::warn);
    chooseState(options, false);
    TableBroadcast broadcast =
        new TableBroadcast(
            writer,
            options,
            isLive() ? Optional.of(Instant.now()) : at,
            rate == null ? OptionalInt.empty() : OptionalInt.of(rate),
            invocation::warn);
    try {
      broadcast.publish(groups);
      return broadcast;
    } catch (IOException | RuntimeException e) {
      broadcast.close();
      throw e;
    }
  }

  private void refuseCarouselOptions() throws CommandFailure {
    Map<String, Boolean> given = new LinkedHashMap<>();
    given.put("--bearer", bearer != null);
    given.put("--fec", !fec.equals("none"));
    given.put("--mpe-fec", mpeFec != null);
    given.put("--partial", partial);
    given.put("--off-air", offAir > 0);
    given.put("--url", url != null);
    given.put("--repo", releases.isGiven());
    given.put("--notify", !notifications.isEmpty());
    given.values().removeIf(isGiven -> !isGiven);
    if (!given.isEmpty()) {
      throw CommandFailure.badCall(
          dialect
              + " is sent as tables, not on a carousel, so it takes no "
              + String.join(" or ", given.keySet()));
    }
  }

  boolean isLive() {
    return destination.toLowerCase(Locale.ROOT).startsWith("udp:");
  }

  /** Sends rounds to a destination. */
  interface Sending {
    void run(Destination out) throws CommandFailure, IOException, InterruptedException;
  }

  /** Opens what {@code --to} names. */
  interface Destination {
    Transmission open() throws IOException;
  }

  /** Runs the sending. A file is replaced only if that ends by itself. */
  void sendThrough(Invocation invocation, Sending sending)
      throws CommandFailure, IOException, InterruptedException {
    sendThrough(invocation, transmitter(invocation), sending);
  }

  void sendThrough(Invocation invocation, Transmitter transmitter, Sending sending)
      throws CommandFailure, IOException, InterruptedException {
    if (isLive()) {
      sending.run(() -> transmitter.open(target()));
      return;
    }
    Path file = OptionConverters.path(destination);
    try (OutputRecording recording = new OutputRecording(invocation, file)) {
      if (!Interruptible.finishes(() -> sending.run(() -> recording.open(transmitter)))) {
        throw CommandFailure.interrupted(file);
      }
      recording.commit();
    }
  }

  /**
   * Sends the rounds, and says how many went. Ctrl-C ends it, and leaves the thread interrupted.
   */
  void transmit(Invocation invocation, EditionPublisher publisher, Destination to)
      throws IOException {
    CarouselBroadcast broadcast = new CarouselBroadcast(publisher, Instant.now());
    transmit(invocation, broadcast::send, () -> publisher.objects() + " objects", to);
  }

  /** A broadcast of either kind. */
  interface Rounds {
    void send(Transmission out, long rounds, LongConsumer roundSent)
        throws IOException, InterruptedException;
  }

  void transmit(Invocation invocation, Rounds broadcast, Supplier<String> contents, Destination to)
      throws IOException {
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
                + contents.get()
                + " to "
                + destination);
    if (stopped) {
      Thread.currentThread().interrupt();
    }
  }

  private Transmitter transmitter(Invocation invocation) throws CommandFailure {
    return InstalledWriters.transmitter(invocation, target());
  }

  private String target() {
    return isLive() ? destination : OptionConverters.path(destination).toString();
  }

  private SendOptions basicChoices(List<String> offered) throws CommandFailure {
    SendOptions options;
    try {
      options =
          new SendOptions(dialect, Flow.parse(isLive() ? destination : RECORDED_FLOW)).fec(fec);
    } catch (IllegalArgumentException e) {
      throw CommandFailure.badCall(String.valueOf(e.getMessage()));
    }
    for (String fault : faults) {
      if (!offered.contains(fault)) {
        throw CommandFailure.badCall(
            "--fault: "
                + dialect
                + " has no '"
                + fault
                + "'; choose from "
                + String.join(", ", offered));
      }
      options.fault(fault);
    }
    return options;
  }

  private SendOptions choices(Invocation invocation) throws CommandFailure {
    SendOptions options =
        basicChoices(
            GuideFaultInjector.offered(InstalledWriters.writer(invocation, dialect), dialect));
    String system =
        bearer == null && destination.toLowerCase(Locale.ROOT).endsWith(".alp") ? "atsc3" : bearer;
    if (system != null) {
      options.bearer(
          invocation.services(SignallingWriter.class).stream()
              .filter(one -> one.name().equalsIgnoreCase(system))
              .findFirst()
              .orElseThrow(
                  () ->
                      CommandFailure.badCall(
                          "--bearer takes atsc3 or mbms, not '"
                              + system
                              + "'; IP, DVB-H and BCMCS follow from --to")));
    }
    return loss.applyTo(partial ? options.partialUpdates() : options)
        .rate((rate == null ? 1000 : rate) * 1000L)
        .offAir(offAir);
  }

  private void chooseState(SendOptions options, boolean takesMessages) throws CommandFailure {
    if (state != null) {
      options.state(state);
    } else if (guide.path().isPresent() || takesMessages) {
      options.state(guide.defaultState());
    }
  }
}
