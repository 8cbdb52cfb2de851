package org.airguide.oneshot;

import static java.util.Objects.requireNonNull;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.airguide.api.Subscription;
import org.airguide.api.finding.FindingListener;
import org.airguide.api.finding.FindingLog;
import org.airguide.api.finding.Findings;
import org.airguide.api.inspect.SignallingDescriber;
import org.airguide.atsc3.Atsc3Describer;
import org.airguide.base.bytes.BoundedStreams;
import org.airguide.base.concurrent.Ticker;
import org.airguide.base.settings.DataFolder;
import org.airguide.base.settings.DeclaredSettings;
import org.airguide.cli.CliCommand;
import org.airguide.cli.ComponentHost;
import org.airguide.cli.StartLevel;
import org.airguide.dvbh.driver.TunerDriver;
import org.airguide.dvbh.source.LinuxDriver;
import org.airguide.embedded.internal.Components;
import org.airguide.launcher.FrameworkProperties;
import org.airguide.launcher.RunTempFolder;
import org.airguide.launcher.StopSignal;
import org.airguide.mbms.MbmsDescriber;
import org.airguide.receiver.FindingCounter;
import org.airguide.receiver.ReceiverClocks;
import org.airguide.settings.SettingsSet;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.BundleContext;

/** Runs the embedded receiver's components for one command. */
final class PlainHost implements ComponentHost, Closeable {
  /** The parts that are started here. Settings of any other need its bundle, or its complaint. */
  private static final List<String> PARTS =
      Arrays.asList(
          "atsc3",
          "bcmcs",
          "clock",
          "dvbh",
          "guide",
          "interaction",
          "interactivity",
          "ip",
          "ipdc",
          "mbms",
          "notification",
          "oma",
          "receiver",
          "store",
          "tables",
          "viewer");

  private static final String LIST = "bundles.list";
  private static final String ADAPTER = "org.airguide.dvbh.linux";

  private final Path release;
  private final Map<String, String> properties;
  private final List<Registration<?>> registrations = new ArrayList<>();
  private @Nullable StopSignal signal;
  private @Nullable RunTempFolder temporary;
  private @Nullable FindingCounter findings;
  private @Nullable SettingsSet settings;
  private volatile @Nullable Components components;
  private boolean startedGuide;

  PlainHost(Path release) throws IOException {
    this.release = release;
    properties = FrameworkProperties.of(release, false);
  }

  @Override
  public String version() {
    return String.valueOf(PlainHost.class.getPackage().getImplementationVersion());
  }

  @Override
  public @Nullable String property(String name) {
    return System.getProperty(name, properties.get(name));
  }

  @Override
  public boolean prepare(CliCommand command, SettingsSet ofFiles) throws IOException {
    if (command.needsFramework()
        || !hasOnlyOurBundles()
        || !ofFiles.pids().stream().allMatch(PlainHost::isStartedHere)) {
      return false;
    }
    signal = new StopSignal();
    temporary = new RunTempFolder();
    signal.allowInterrupt(true);
    return true;
  }

  @Override
  public void start(StartLevel level, SettingsSet given) throws IOException, InterruptedException {
    settings = given;
    requireNonNull(signal).allowInterrupt(false);
    try {
      if (components == null) {
        startReceiver();
      }
      if (level != StartLevel.RECEIVER && !startedGuide) {
        startedGuide = true;
        startGuide(requireNonNull(components));
      }
    } finally {
      signal.allowInterrupt(true);
    }
    if (Thread.interrupted()) {
      throw new InterruptedException();
    }
  }

  @Override
  public <T> @Nullable T find(Class<T> type) {
    List<T> all = services(type);
    return all.isEmpty() ? null : all.get(0);
  }

  @Override
  public <T> List<T> services(Class<T> type) {
    Components running = components;
    if (running == null) {
      return Collections.emptyList();
    }
    List<T> all = running.all(type);
    if (type == SignallingDescriber.class) {
      all.add(type.cast(new Atsc3Describer()));
      all.add(type.cast(new MbmsDescriber()));
    }
    HeadEndServices.of(type, this::settingsOf).forEach(one -> all.add(type.cast(one)));
    return all;
  }

  @Override
  public <T> Subscription register(Class<T> type, T service) {
    Registration<T> registration = new Registration<>(type, service);
    if (components == null) {
      registrations.add(registration);
    } else {
      registration.offerTo(components);
    }
    return registration;
  }

  @Override
  public Optional<String> failure() {
    return Optional.empty();
  }

  @Override
  public BundleContext framework() {
    throw new IllegalStateException("the command did not say that it needs a framework");
  }

  @Override
  public void close() throws IOException {
    try (StopSignal last = signal;
        RunTempFolder folder = temporary;
        FindingCounter log = findings;
        Components first = components) {
      if (last != null) {
        last.allowInterrupt(false);
      }
    }
  }

  private void startReceiver() throws IOException {
    ReceiverClocks clocks = new ReceiverClocks();
    FindingCounter log = new FindingCounter(clocks);
    findings = log;
    Components started = new Components(this::settingsOf, clocks, log, Ticker::start);
    components = started;
    started.register(Findings.class, log);
    started.register(FindingLog.class, log);
    started.bind(FindingListener.class, log::addListener, log::removeListener);
    registrations.forEach(one -> one.offerTo(started));
    started.startSystemClock();
    started.startIp();
    started.startInteraction(dataFolder("http"));
    if (requireNonNull(settings).has(ADAPTER)) {
      started.register(TunerDriver.class, new LinuxDriver(settingsOf(ADAPTER), log));
    }
    started.startPorts();
  }

  private void startGuide(Components started) {
    if (started.startStore(dataFolder("guide"))) {
      started.startOma();
      started.startIpdc();
      started.startGuide();
      started.startNotifications();
      started.startInteractivity();
    }
  }

  private Optional<Path> dataFolder(String name) {
    return DataFolder.of(name, property(DataFolder.PROPERTY), none -> null);
  }

  private Map<String, Object> settingsOf(String pid) {
    return new HashMap<>(requireNonNull(settings).of(pid));
  }

  /** A driver or an application is a bundle, in an add-on or on a line that was added. */
  private boolean hasOnlyOurBundles() throws IOException {
    try (InputStream built = requireNonNull(PlainHost.class.getResourceAsStream("/" + LIST))) {
      return System.getProperty("airguide.addons", "").isEmpty()
          && Arrays.equals(
              BoundedStreams.readAll(built), Files.readAllBytes(release.resolve(LIST)));
    }
  }

  private static boolean isStartedHere(String pid) {
    return pid.startsWith(DeclaredSettings.PREFIX)
        && PARTS.contains(pid.substring(DeclaredSettings.PREFIX.length()));
  }

  /** A command's own service, which may come before there are components to take it. */
  private final class Registration<T> implements Subscription {
    private final Class<T> type;
    private final T service;
    private @Nullable Subscription offer;

    Registration(Class<T> type, T service) {
      this.type = type;
      this.service = service;
    }

    void offerTo(Components takers) {
      offer = takers.register(type, service);
    }

    @Override
    public void close() {
      registrations.remove(this);
      if (offer != null) {
        offer.close();
      }
    }
  }
}
