package org.airguide.update;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.airguide.api.delivery.Receiver;
import org.airguide.api.finding.FindingLog;
import org.airguide.api.finding.Findings;
import org.airguide.api.host.UpdateVeto;
import org.airguide.api.http.HttpClient;
import org.airguide.api.time.ReceiverClock;
import org.airguide.api.update.UpdateStatus;
import org.airguide.api.update.Updates;
import org.airguide.base.settings.Setting;
import org.airguide.base.settings.SettingValues;
import org.airguide.update.stage.ReleaseManifest;
import org.airguide.update.tuf.CanonicalJson;
import org.airguide.update.tuf.UpdateFinding;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.BundleContext;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.ServiceRegistration;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferenceCardinality;
import org.osgi.service.component.annotations.ReferencePolicy;

/** Wires an {@link UpdateAgent} to the launcher, and gives it a thread if updates are on. */
@Component(configurationPid = UpdateComponent.PID, immediate = true)
public final class UpdateComponent implements Updates {
  static final String PID = "org.airguide.update";

  @Reference(policy = ReferencePolicy.DYNAMIC)
  private final List<UpdateVeto> vetoes = new CopyOnWriteArrayList<>();

  @Reference(policy = ReferencePolicy.DYNAMIC)
  private final List<HttpClient> clients = new CopyOnWriteArrayList<>();

  private final UpdateContext updateContext;
  private final Findings findings;
  private final FindingLog log;
  private final @Nullable Supplier<?> launcher;
  private final ScheduledExecutorService thread =
      Executors.newSingleThreadScheduledExecutor(task -> new Thread(task, "airguide-update"));
  private @Nullable UpdateAgent agent;
  private @Nullable Future<?> steps;
  private @Nullable ServiceRegistration<?> health;
  private String handicap = "";

  @Activate
  public UpdateComponent(
      @Reference Receiver receiver,
      @Reference ReceiverClock clock,
      @Reference Findings findings,
      @Reference FindingLog log,
      @Reference(
              service = Supplier.class,
              target = "(airguide.launcher=1)",
              cardinality = ReferenceCardinality.OPTIONAL)
          @Nullable Supplier<?> launcher) {
    this.updateContext =
        new UpdateContext(clock, findings, () -> receiver, () -> clients.stream().findFirst());
    this.findings = findings;
    this.launcher = launcher;
    this.log = log;
  }

  @Activate
  void activate(BundleContext context, Map<String, Object> configured) {
    try {
      start(context, configured);
    } catch (IOException | IllegalArgumentException e) {
      handicap =
          "updates are off: "
              + (e instanceof NoSuchFileException
                  ? e.getMessage() + " is missing"
                  : e.getMessage());
      findings.report(UpdateSettings.DECLARED.badSetting, PID, handicap);
    }
    health =
        context.registerService(
            Callable.class.getName(),
            new TrialHealthCheck(
                context,
                handicap,
                new LauncherInstaller(launcher, Optional.empty(), log)::newError),
            FrameworkUtil.asDictionary(Collections.singletonMap("airguide.health", "update")));
  }

  @Deactivate
  void deactivate() throws InterruptedException {
    requireNonNull(health).unregister();
    thread.shutdownNow();
    thread.awaitTermination(5, TimeUnit.SECONDS);
    if (agent != null && steps != null) {
      steps.cancel(true);
      agent.close();
    }
  }

  @Override
  public UpdateStatus status() {
    return agent != null
        ? agent.status()
        : new UpdateStatusValue(
            UpdateStatus.State.OFF,
            "",
            "",
            0,
            OptionalLong.empty(),
            Collections.emptyMap(),
            handicap);
  }

  @Override
  public void check() {
    if (agent != null) {
      agent.check();
    }
  }

  private void start(BundleContext context, Map<String, Object> configured) throws IOException {
    Map<String, Object> settings = new HashMap<>(configured);
    // What is provisioned as a framework property is beyond the reach of a release's settings.
    for (Setting setting : UpdateSettings.DECLARED.settings) {
      String name = setting.name;
      Optional.ofNullable(context.getProperty("airguide.update." + name))
          .ifPresent(value -> settings.put(name, setting.isList() ? value.split(",", -1) : value));
    }
    LauncherInstaller installer =
        new LauncherInstaller(
            launcher,
            Optional.ofNullable(settings.get("running")).map(path -> Paths.get(path.toString())),
            log);
    installer.folder("home").ifPresent(home -> settings.put("home", home));
    Optional<Path> factory = installer.folder("factory");
    if (factory.isPresent()) {
      CanonicalJson manifest = ReleaseManifest.manifestIn(factory.get());
      List<String> models =
          manifest.has("models")
              ? manifest.list("models", String.class)
              : Collections.singletonList(String.valueOf(factory.get().getFileName()));
      if (models.size() == 1) {
        settings.putIfAbsent("model", models.get(0));
      }
      factory
          .map(folder -> folder.resolve("root.json"))
          .filter(Files::exists)
          .ifPresent(root -> settings.putIfAbsent("root", root));
    }
    SettingValues values = UpdateSettings.DECLARED.read(settings, findings);
    if (!settings.containsKey("root") || !settings.containsKey("home")) {
      handicap =
          "updates are off: "
              + (settings.containsKey("home")
                  ? "no trusted root is provisioned"
                  : "no home is set");
      return;
    }
    UpdateSettings read = new UpdateSettings(values);
    handicap = read.sources.isEmpty() ? "its settings name no source of updates" : "";
    UpdateAgent started = new UpdateAgent(read, installer, updateContext, vetoes);
    agent = started;
    steps = thread.scheduleWithFixedDelay(() -> step(started), 0, 500, TimeUnit.MILLISECONDS);
  }

  /** An executor would silently run no further step after one that throws. */
  private void step(UpdateAgent started) {
    try {
      started.step();
    } catch (RuntimeException | LinkageError e) {
      findings.report(UpdateFinding.UNAVAILABLE, PID, e.toString());
    }
  }
}
