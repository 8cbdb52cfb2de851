package org.airguide.cli;

import org.airguide.api.Subscription;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.airguide.api.finding.FindingListener;
import org.airguide.api.finding.FindingLog;
import org.airguide.settings.SettingsSet;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleException;
import org.osgi.framework.Constants;
import org.osgi.framework.InvalidSyntaxException;
import org.osgi.framework.ServiceReference;
import org.osgi.framework.ServiceRegistration;
import org.osgi.framework.startlevel.BundleStartLevel;
import org.osgi.framework.startlevel.FrameworkStartLevel;
import org.osgi.service.cm.ConfigurationAdmin;
import org.osgi.service.component.runtime.ServiceComponentRuntime;
import org.osgi.service.component.runtime.dto.ComponentConfigurationDTO;
import org.osgi.service.component.runtime.dto.ComponentDescriptionDTO;

/**
 * What a running command works with. It calls {@link #set} for its flags, then {@link #start}, then
 * {@link #service}. No bundle starts before its settings are in place.
 */
public final class Invocation implements AutoCloseable {
  private static final long SERVICE_SECONDS = 60;
  private static final String CLOCK = "org.airguide.clock";

  private final ComponentHost host;
  private final Terminal terminal;
  private final boolean quiet;
  private final PrintStream systemOut = System.out;
  private final FindingPrinter findings;
  private final Subscription listening;
  private final SettingsSet pending = new SettingsSet();

  private final InputFiles inputs = new InputFiles();
  private boolean interrupted;

  /** A folder or a kept store may be of any age, and a replay must give the same every time. */
  private @Nullable Boolean systemClock = false;

  Invocation(ComponentHost host, Terminal terminal, boolean quiet) {
    this.host = host;
    this.terminal = terminal;
    this.quiet = quiet;
    this.findings = new FindingPrinter(terminal, quiet);
    this.listening = host.register(FindingListener.class, findings);
  }

  public Terminal terminal() {
    return terminal;
  }

  /** Says what is amiss but is no finding, unless the user wants quiet. Any thread may call it. */
  public void warn(String message) {
    if (!quiet) {
      terminal.say("warning: " + message);
    }
  }

  SettingsSet settings() {
    return pending;
  }

  InputFiles inputs() {
    return inputs;
  }

  /** Fails if a file is an input, or belongs to the store that has been set. */
  public void refuseToOverwrite(Path file) throws CommandFailure, IOException {
    inputs.refuse(file);
    Optional<Path> store = pathSetting("org.airguide.store", "folder");
    if (store.isPresent()) {
      InputFiles.refuseOfStore(store.get(), file);
    }
  }

  /** Notes that Ctrl-C has ended reception, for a command that goes on to show what has come. */
  public void noteInterrupt() {
    interrupted = true;
    terminal.clearProgress();
  }

  public boolean wasInterrupted() {
    return interrupted;
  }

  /** Takes an error for a note, in a command that can do its job in spite of it. */
  public void tolerate(String code) {
    findings.tolerate(code);
  }

  /** For a command whose result is the findings. */
  public void showOnlyErrors() {
    findings.showOnlyErrors();
  }

  /** Offers a service, such as a listener, until the result is closed. */
  public <T> Subscription register(Class<T> type, T service) {
    return host.register(type, service);
  }

  /** Only for a command that {@link CliCommand#needsFramework needs a framework}. */
  public BundleContext context() {
    return host.framework();
  }

  /** Gives a Config Admin property its value. Null, as from a flag not given, changes nothing. */
  public void set(String pid, String property, @Nullable Object value) {
    if (value != null) {
      pending.set(
          pid,
          property,
          value instanceof Path ? ((Path) value).toAbsolutePath().toString() : value);
    }
  }

  /** Whether a PID has been given any setting. */
  public boolean isSet(String pid) {
    return pending.has(pid);
  }

  /** Sets all that a configuration file holds. */
  public void load(Path file) throws CommandFailure, IOException {
    inputs.add(file.toString());
    pending.load(file);
  }

  /** Lets the receiver go by this machine's clock, as long as that has been set. */
  public void offerHostTime() {
    systemClock = true;
  }

  /** Lets the receiver find the time as a device does. */
  public void leaveTimeToProfile() {
    systemClock = null;
  }

  /** Applies the settings, and starts the bundles of a stage. */
  public void start(StartLevel startLevel)
      throws CommandFailure, IOException, InterruptedException {
    Optional<Path> feed = pathSetting("org.airguide.xmltv", "file");
    if (feed.isPresent()) {
      refuseToOverwrite(feed.get());
    }
    // What a library prints must not end up among the results.
    System.setOut(startLevel == StartLevel.SHELL ? systemOut : System.err);
    if (!pending.of(CLOCK).containsKey("system")) {
      set(CLOCK, "system", systemClock);
    }
    try {
      host.start(startLevel, pending);
    } catch (IllegalArgumentException wrongSetting) {
      failOnError();
      throw CommandFailure.badCall(String.valueOf(wrongSetting.getMessage()));
    }
  }

  /** Stops a bundle, which later stages then leave stopped. */
  public void stop(String symbolicName) throws CommandFailure {
    for (Bundle bundle : context().getBundles()) {
      try {
        if (symbolicName.equals(bundle.getSymbolicName())) {
          bundle.stop();
        }
      } catch (BundleException e) {
        throw CommandFailure.badCall(symbolicName + " cannot stop: " + e.getMessage());
      }
    }
  }

  /** Waits for a service. It fails as soon as an error finding or a component says why not. */
  public <T> T service(Class<T> type) throws CommandFailure, InterruptedException {
    long start = System.nanoTime();
    while (true) {
      T service = find(type);
      if (service != null) {
        return service;
      }
      failOnError();
      failOnBrokenComponent();
      if (System.nanoTime() - start > TimeUnit.SECONDS.toNanos(SERVICE_SECONDS)) {
        throw CommandFailure.badCall("no " + type.getSimpleName() + " service has started");
      }
      Thread.sleep(10);
    }
  }

  /** Every service of a type that is there now, such as each {@code Transmitter}. */
  public <T> List<T> services(Class<T> type) {
    return host.services(type);
  }

  /** Ends the command if any part of the receiver has reported that it cannot do its job. */
  public void failOnError() throws CommandFailure {
    FindingLog log = find(FindingLog.class);
    if (log != null) {
      log.flush();
    }
    if (findings.sawError()) {
      throw CommandFailure.alreadyReported();
    }
  }

  /** Ends the command if a component threw as it started. */
  public void failOnBrokenComponent() throws CommandFailure {
    Optional<String> failure = host.failure();
    if (failure.isPresent()) {
      throw CommandFailure.badCall(failure.get());
    }
  }

  @Override
  public void close() {
    FindingLog log = find(FindingLog.class);
    if (log != null) {
      log.flush();
      findings.summarise(log.summary());
    }
    listening.close();
  }

  public <T> @Nullable T find(Class<T> type) {
    return host.find(type);
  }

  private Optional<Path> pathSetting(String pid, String property) {
    return Optional.ofNullable(pending.of(pid).get(property))
        .map(Object::toString)
        .filter(name -> !name.isEmpty() && name.indexOf(0) < 0)
        .map(Paths::get);
  }
}
