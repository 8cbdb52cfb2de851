package org.airguide.embedded;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.airguide.api.bearer.ModemDriver;
import org.airguide.api.finding.FindingListener;
import org.airguide.api.finding.FindingLog;
import org.airguide.api.guide.Guide;
import org.airguide.api.guide.GuideListener;
import org.airguide.api.notification.NotificationListener;
import org.airguide.api.notification.Notifications;
import org.airguide.base.concurrent.Ticker;
import org.airguide.base.settings.DeclaredSettings;
import org.airguide.base.settings.SettingValues;
import org.airguide.dvbh.driver.TunerDriver;
import org.airguide.embedded.internal.Components;
import org.airguide.receiver.FindingCounter;
import org.airguide.receiver.FindingLogger;
import org.airguide.receiver.ReceiverClocks;

/**
 * A running receiver, with the guide formats and the ports of the {@code car} profile. Any thread
 * may use it.
 *
 * <pre>{@code
 * try (Airguide airguide = Airguide.builder().store(folder).entryPoint(address).start()) {
 *   List<Service> services = airguide.guide().ask(view -> view.services(Viewer.ANYONE));
 * }
 * }</pre>
 */
public final class Airguide implements Closeable {
  private final Components components;
  private final FindingCounter findings;

  private Airguide(Components components, FindingCounter findings) {
    this.components = components;
    this.findings = findings;
  }

  public static Builder builder() {
    return new Builder();
  }

  public Guide guide() {
    return service(Guide.class);
  }

  public Notifications notifications() {
    return service(Notifications.class);
  }

  /**
   * Another service that a framework would offer, such as {@code GuideControl}, {@code
   * InteractiveMedia}, {@code FindingLog} or {@code Receiver}.
   *
   * @throws IllegalArgumentException if there is none of that type
   */
  public <T> T service(Class<T> type) {
    return components.get(type);
  }

  /**
   * Reads a recording, or a folder of saved objects, and returns once the guide holds it. From then
   * on the receiver goes by the recording's clock.
   *
   * @throws IOException if it cannot be read, with the cause in its message
   */
  public void replay(Path source) throws IOException {
    components.receiver().replay(source);
  }

  /** Stops receiving, writes what has come to the store, and releases the drivers. */
  @Override
  public synchronized void close() throws IOException {
    try (FindingCounter last = findings) {
      components.close();
      findings.flush();
    }
  }

  /** Gathers what a receiver starts with. All of it is optional. */
  public static final class Builder {
    private static final String GUIDE = "org.airguide.guide";

    private final Map<String, Map<String, Object>> settings = new HashMap<>();
    private final Map<String, DeclaredSettings> declared = new HashMap<>();
    private final List<Consumer<Components>> services = new ArrayList<>();
    private Optional<Path> store = Optional.empty();

    private Builder() {}

    /**
     * Keeps the guide, the messages and the data budget in a folder. Without one, nothing lasts.
     */
    public Builder store(Path folder) {
      store = Optional.of(folder);
      return this;
    }

    /**
     * Adds an address where a guide starts, such as {@code udp://239.255.50.6:40085}. A tuner that
     * announces its guide needs none.
     *
     * @throws IllegalArgumentException if it is no such address
     */
    public Builder entryPoint(String address) {
      List<String> all = SettingValues.texts(settingsOf(GUIDE).get("entryPoints"));
      all.add(address);
      return setting(GUIDE, "entryPoints", all);
    }

    /**
     * Gives a setting its value: a text, a number, a flag, a path, or a list of those.
     *
     * @throws IllegalArgumentException if the PID is not read here, or the name or the value is
     *     wrong
     */
    public Builder setting(String pid, String name, Object value) {
      if (Airguide.class.getResource("/" + DeclaredSettings.FOLDER + pid + ".xml") == null
          || pid.matches(".*\\.(dvbh|ip)\\..*")) {
        throw new IllegalArgumentException("the embedded receiver has no settings of " + pid);
      }
      for (String mistake :
          declared
              .computeIfAbsent(pid, any -> DeclaredSettings.of(Airguide.class, pid))
              .mistakesIn(Collections.singletonMap(name, value))) {
        throw new IllegalArgumentException(pid + ": " + mistake);
      }
      settings.computeIfAbsent(pid, any -> new HashMap<>()).put(name, value);
      return this;
    }

    /** Adds a DVB tuner. */
    public Builder tuner(TunerDriver driver) {
      return service(TunerDriver.class, driver);
    }

    /** Adds an ATSC 3.0 tuner, or an MBMS or BCMCS modem. */
    public Builder modem(ModemDriver driver) {
      return service(ModemDriver.class, driver);
    }

    public Builder onGuideChange(GuideListener listener) {
      return service(GuideListener.class, listener);
    }

    public Builder onNotification(NotificationListener listener) {
      return service(NotificationListener.class, listener);
    }

    /**
     * Findings are also logged to standard error, unless {@code airguide.findings.log} is false.
     */
    public Builder onFinding(FindingListener listener) {
      return service(FindingListener.class, listener);
    }

    /**
     * Adds another service that a host would register in a framework, such as {@code HostTime},
     * {@code HostLocation}, {@code HostCapabilities}, {@code Bearer} or {@code Discovery}.
     */
    public <T> Builder service(Class<T> type, T service) {
      services.add(components -> components.register(type, service));
      return this;
    }

    /**
     * Starts a receiver.
     *
     * @throws IOException if the store cannot be opened, with the cause in its message
     */
    public Airguide start() throws IOException {
      ReceiverClocks clocks = new ReceiverClocks();
      FindingCounter findings = new FindingCounter(clocks);
      findings.addListener(
          new FindingLogger(
              !"false".equals(System.getProperty(FindingLogger.PROPERTY)), System.err));
      Components components = new Components(this::settingsOf, clocks, findings, Ticker::start);
      Airguide airguide = new Airguide(components, findings);
      try {
        components.startSystemClock();
        components.register(FindingLog.class, findings);
        components.bind(FindingListener.class, findings::addListener);
        services.forEach(service -> service.accept(components));
        if (!components.startStore(store)) {
          throw new IOException(
              findings.holding().stream().map(Object::toString).collect(Collectors.joining("; ")));
        }
        components.startIp();
        components.startInteraction(store.map(folder -> folder.resolve("http")));
        components.startPorts();
        components.startOma();
        components.startIpdc();
        components.startGuide();
        components.startNotifications();
        components.startInteractivity();
        components.startViewer();
        return airguide;
      } catch (IOException | RuntimeException e) {
        airguide.close();
        throw e;
      }
    }

    private Map<String, Object> settingsOf(String pid) {
      return new HashMap<>(settings.getOrDefault(pid, Collections.emptyMap()));
    }
  }
}
