package org.airguide.cli.option;

import java.io.BufferedInputStream;
import java.io.FileInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.function.BooleanSupplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.airguide.api.Subscription;
import org.airguide.api.bearer.RecordingFormat;
import org.airguide.api.delivery.Discovery;
import org.airguide.api.delivery.EntryPoint;
import org.airguide.api.delivery.ObjectListener;
import org.airguide.api.delivery.Receiver;
import org.airguide.api.delivery.SessionRequest;
import org.airguide.api.http.WebAddress;
import org.airguide.api.inspect.LinkFraming;
import org.airguide.base.bytes.BoundedStreams;
import org.airguide.base.bytes.Compression;
import org.airguide.base.concurrent.DaemonThreads;
import org.airguide.cli.CommandFailure;
import org.airguide.cli.Interruptible;
import org.airguide.cli.Invocation;
import org.airguide.cli.OptionConverters;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The SOURCE arguments of a command, with their options. Call {@link #configure} first. */
public final class SourceArguments {
  private static final Duration LIVE_TIMEOUT = Duration.ofMinutes(10);
  private static final String PIPE = "-";
  private static final Pattern SYSTEM = Pattern.compile("(?i)(atsc3|mbms|dvb)://([^/]*)/?");

  @Parameters(
      paramLabel = "SOURCE",
      description = {
        "A capture, transport stream, ALP or HDLC recording (gzipped too), - for a pipe, a folder or file of received objects or signalling, udp://[source@]group:port, atsc3://interface, mbms://interface, dvb://adapter, or the http(s):// URL of a guide or of its SDP."
      })
  private List<String> arguments = new ArrayList<>();

  @Option(
      names = "--timeout",
      paramLabel = "TIME",
      description = "Stop after this long, such as 30s or 2h.")
  private @Nullable Duration timeout;

  @Option(
      names = "--frequency",
      paramLabel = "MHZ",
      split = ",",
      description =
          "With dvb://, tune to each of these in turn, such as 474,482,177.5/7. Default: where the adapter is.")
  private List<String> frequencies = new ArrayList<>();

  @Option(
      names = "--delivery-system",
      paramLabel = "NAME",
      description = "What --frequency tunes with: dvbt, dvbt2 or atsc. Default: dvbt.")
  private @Nullable String deliverySystem;

  @Mixin private NetworkOption network = new NetworkOption();
  @Mixin private TransportStreamOptions platform = new TransportStreamOptions();

  private final List<String> recordings = new ArrayList<>();
  private final Map<SessionRequest, String> flows = new LinkedHashMap<>();

  private final Set<String> urls = new LinkedHashSet<>();
  private boolean discovers;
  private boolean waits;

  public boolean isEmpty() {
    return arguments.isEmpty();
  }

  /** Fails unless a source was named. */
  public void require() throws CommandFailure {
    if (isEmpty()) {
      throw CommandFailure.badCall("name a SOURCE: a capture, a folder, - or udp://group:port");
    }
  }

  /**
   * Checks every source before any is read, and gives the bundles the options and, if live, the
   * time.
   */
  public void configure(Invocation invocation) throws CommandFailure {
    network.configure(invocation);
    platform.configure(invocation);
    for (String argument : arguments) {
      Matcher system = SYSTEM.matcher(argument);
      if (system.matches()) {
        discover(invocation, system.group(1).toLowerCase(Locale.ROOT), system.group(2));
      } else if (argument.toLowerCase(Locale.ROOT).startsWith("udp:")) {
        try {
          flows.put(SessionRequest.parse(argument), argument);
        } catch (IllegalArgumentException e) {
          throw CommandFailure.badCall(String.valueOf(e.getMessage()));
        }
      } else if (WebAddress.isWeb(argument)) {
        try {
          EntryPoint.parse(argument);
        } catch (IllegalArgumentException e) {
          throw CommandFailure.badCall(String.valueOf(e.getMessage()));
        }
        urls.add(argument);
      } else if (argument.equals(PIPE) && recordings.contains(PIPE)) {
        throw CommandFailure.badCall("standard input can be read only once");
      } else {
        if (!argument.equals(PIPE)) {
          check(argument);
        }
        recordings.add(argument);
      }
    }
    if (!frequencies.isEmpty()) {
      if (arguments.stream()
          .noneMatch(source -> source.toLowerCase(Locale.ROOT).startsWith("dvb://"))) {
        throw CommandFailure.badCall("--frequency needs a tuner as SOURCE, such as dvb://0");
      }
      invocation.set("org.airguide.dvbh", "frequencies", frequencies.toArray(new String[0]));
      invocation.set("org.airguide.dvbh.linux", "tunes", true);
      invocation.set("org.airguide.dvbh.linux", "system", deliverySystem);
    } else if (deliverySystem != null) {
      throw CommandFailure.badCall("--delivery-system needs --frequency");
    }
    if (isLive()) {
      invocation.offerHostTime();
      // Reception goes on when an interface that went away is back.
      invocation.tolerate("ip.no-interface");
    }
  }

  /** Has a broadcast system's own signalling lead to the sessions. */
  private void discover(Invocation invocation, String system, String device) throws CommandFailure {
    discovers = true;
    if (!system.equals("dvb")) {
      invocation.set("org.airguide." + system, "discover", true);
      invocation.set("org.airguide.ip", "interface", device.isEmpty() ? null : device);
    } else if (device.matches("(adapter)?\\d{1,2}")) {
      invocation.set("org.airguide.dvbh.linux", "adapter", device.replace("adapter", ""));
      invocation.set("org.airguide.dvbh", "discover", true);
    } else {
      throw CommandFailure.badCall("dvb:// takes an adapter's number, as in dvb://0");
    }
  }

  /** Makes the live sources the guide's entry points. */
  public void configureGuide(Invocation invocation) {
    if (!flows.isEmpty() || !urls.isEmpty()) {
      invocation.set(
          "org.airguide.guide",
          "entryPoints",
          Stream.concat(flows.values().stream(), urls.stream()).toArray(String[]::new));
    }
  }

  /** The udp:// sources, as they were typed. */
  public List<String> flows() {
    return new ArrayList<>(flows.values());
  }

  /** For a command that has a live source of its own. */
  public void waitAsIfLive() {
    waits = true;
  }

  public boolean isLive() {
    return waits || isOnAir() || !urls.isEmpty();
  }

  /** Whether a source is live or a pipe, for which Ctrl-C is a proper end. */
  private boolean isEndless() {
    return isLive() || recordings.stream().anyMatch(SourceArguments::isPipe);
  }

  public static boolean isPipe(String recording) {
    return recording.equals(PIPE)
        || !(Files.isRegularFile(OptionConverters.path(recording))
            || Files.isDirectory(OptionConverters.path(recording)));
  }

  /** The sources that are folders. */
  public List<Path> folders() {
    return recordings.stream()
        .filter(name -> !name.equals(PIPE))
        .map(OptionConverters::path)
        .filter(Files::isDirectory)
        .collect(Collectors.toList());
  }

  /** Whether a source is a broadcast, which is worth waiting for. */
  public boolean isOnAir() {
    return discovers || !flows.isEmpty();
  }

  /** Plays the sources, as {@link #play} does, to a listener that hears all their sessions. */
  public void deliver(Invocation invocation, ObjectListener listener, BooleanSupplier done)
      throws CommandFailure, IOException, InterruptedException {
    if (!urls.isEmpty()) {
      throw CommandFailure.badCall(
          urls.iterator().next()
              + ": a URL gives a guide, and no broadcast objects; try 'airguide guide'");
    }
    Receiver receiver = invocation.service(Receiver.class);
    List<Subscription> open = new ArrayList<>();
    try {
      open.add(receiver.overhear(listener));
      for (SessionRequest request : flows.keySet()) {
        open.add(receiver.subscribe(request, listener));
      }
      for (Discovery discovery :
          discovers ? invocation.services(Discovery.class) : Collections.<Discovery>emptyList()) {
        open.add(
            discovery.start(
                receiver,
                entryPoint ->
                    entryPoint.address().isPresent()
                        ? () -> {}
                        : receiver.subscribe(entryPoint.request(), listener)));
      }
      play(invocation, done);
    } finally {
      open.forEach(Subscription::close);
    }
    receiver.drain();
  }

  /**
   * Replays the recordings. If a source is live it then waits until {@code done}, ten minutes by
   * default for each frequency, and fails on an error finding. The timeout ends it early but
   * normally, so that the command shows what has arrived. So does Ctrl-C, unless all sources are
   * files.
   */
  public void play(Invocation invocation, BooleanSupplier done)
      throws CommandFailure, IOException, InterruptedException {
    Duration limit =
        timeout == null && isLive()
            ? LIVE_TIMEOUT.multipliedBy(Math.max(1, frequencies.size()))
            : timeout;
    playUntil(
        invocation,
        limit,
        () -> {
          if (isLive()) {
            invocation.failOnError();
          }
          return !isLive() || done.getAsBoolean();
        });
    invocation.service(Receiver.class).drain();
  }

  /** Replays the recordings, and returns only at the timeout, on Ctrl-C or when told to. */
  public void serve(Invocation invocation, BooleanSupplier done)
      throws CommandFailure, IOException, InterruptedException {
    playUntil(invocation, timeout, done::getAsBoolean);
  }

  @Override
  public String toString() {
    return arguments.stream().map(SourceArguments::nameOf).collect(Collectors.joining(", "));
  }

  private void playUntil(Invocation invocation, @Nullable Duration limit, End end)
      throws CommandFailure, IOException, InterruptedException {
    Receiver receiver = invocation.service(Receiver.class);
    long start = System.nanoTime();
    // A read from a pipe cannot be interrupted, so it gets a thread that can be left behind.
    FutureTask<Boolean> replay = new FutureTask<>(() -> replayAll(receiver));
    Thread thread = DaemonThreads.create("airguide-replay", replay);
    thread.start();
    try {
      while (limit == null || (System.nanoTime() - start) / 1_000_000 < limit.toMillis()) {
        thread.join(50);
        if (replay.isDone()) {
          replay.get();
          if (end.isReached()) {
            break;
          }
          Thread.sleep(50);
        }
      }
    } catch (InterruptedException ctrlC) {
      if (!recordings.isEmpty() && !isEndless() && !replay.isDone()) {
        throw ctrlC;
      }
      invocation.noteInterrupt();
    } catch (ExecutionException e) {
      Interruptible.rethrow(e);
    } finally {
      if (!recordings.isEmpty() && replay.cancel(true)) {
        thread.join(500);
        invocation.terminal().say("note: stopped before the end of " + this);
      }
    }
  }

  private boolean replayAll(Receiver receiver) throws IOException {
    for (String recording : recordings) {
      if (recording.equals(PIPE)) {
        receiver.replay(System.in, nameOf(recording));
      } else {
        receiver.replay(OptionConverters.path(recording));
      }
    }
    return true;
  }

  /** Opens one file, or standard input, for a command that reads it itself. */
  public static BufferedInputStream open(String recording) throws CommandFailure, IOException {
    if (recording.equals(PIPE)) {
      return Compression.gunzipIfNeeded(System.in);
    }
    check(recording);
    if (Files.isDirectory(OptionConverters.path(recording))) {
      throw CommandFailure.badCall(recording + " is a folder");
    }
    return Compression.gunzipIfNeeded(
        new FileInputStream(OptionConverters.path(recording).toFile()));
  }

  /** The port that can open up this stream. */
  public static Optional<LinkFraming> framingOf(Invocation invocation, BufferedInputStream in)
      throws IOException {
    byte[] head = BoundedStreams.peek(in, RecordingFormat.HEAD_LENGTH);
    return RecordingFormat.choose(invocation.services(RecordingFormat.class), head)
        .filter(LinkFraming.class::isInstance)
        .map(LinkFraming.class::cast);
  }

  /** The sources that are plain files, which can be read more than once. */
  public List<String> files() {
    return recordings.stream()
        .filter(name -> !name.equals(PIPE) && Files.isRegularFile(OptionConverters.path(name)))
        .collect(Collectors.toList());
  }

  private static void check(String recording) throws CommandFailure {
    Path path;
    try {
      path = OptionConverters.path(recording);
    } catch (CommandLine.TypeConversionException e) {
      throw CommandFailure.badCall("SOURCE: " + e.getMessage());
    }
    if (Files.exists(path)) {
      if (!Files.isReadable(path)) {
        throw CommandFailure.badCall(recording + ": permission denied");
      }
    } else if (recording.matches("\\w+://.*")) {
      throw CommandFailure.badCall(
          recording
              + ": an address starts with udp://, atsc3://, mbms://, dvb://, http:// or https://");
    } else if (recording.matches("[\\d.@]+:\\d+")) {
      throw CommandFailure.badCall(
          recording + ": no such file; for a group, write udp://" + recording);
    } else {
      throw CommandFailure.badCall(recording + ": no such file or folder");
    }
  }

  public static String nameOf(String argument) {
    return argument.equals(PIPE) ? "standard input" : argument;
  }

  private interface End {
    boolean isReached() throws CommandFailure;
  }
}
