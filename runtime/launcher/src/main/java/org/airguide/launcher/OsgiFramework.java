package org.airguide.launcher;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.ServiceLoader;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.function.Predicate;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleException;
import org.osgi.framework.Constants;
import org.osgi.framework.FrameworkEvent;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.ServiceReference;
import org.osgi.framework.ServiceRegistration;
import org.osgi.framework.launch.Framework;
import org.osgi.framework.launch.FrameworkFactory;
import org.osgi.framework.startlevel.BundleStartLevel;
import org.osgi.framework.startlevel.FrameworkStartLevel;
import org.osgi.framework.wiring.BundleRevision;
import org.osgi.framework.wiring.FrameworkWiring;
import org.osgi.service.condition.Condition;

/** A framework for one run. Its bundles are read where they lie, and it keeps nothing on flash. */
final class OsgiFramework {
  private static final long STOP_MILLIS = 10_000;
  private static final int RECEIVER_LEVEL = 4;

  private final Framework framework;
  private final RunTempFolder temp;
  private final boolean asService;

  /** The bundles that were installed from a list, by their files. */
  private final Map<Path, Bundle> installed = new LinkedHashMap<>();

  /** System properties override the given ones. */
  OsgiFramework(Map<String, String> given, boolean asService) throws IOException {
    this.asService = asService;
    Map<String, String> properties = new HashMap<>(given);
    properties.put(Constants.FRAMEWORK_STORAGE_CLEAN, "onFirstInit");
    // A failure to start is thrown, and then told in one line.
    properties.put("felix.log.level", "0");
    properties.put("felix.cm.pm", "memory");
    // Jetty would log each step.
    System.getProperties()
        .putIfAbsent(
            "org.eclipse.jetty.LEVEL", Boolean.getBoolean("airguide.debug") ? "INFO" : "OFF");
    System.getProperties().putIfAbsent("org.eclipse.jetty.util.log.announce", "false");
    temp = new RunTempFolder();
    for (String name : System.getProperties().stringPropertyNames()) {
      properties.put(name, System.getProperty(name));
    }
    properties.putIfAbsent(Constants.FRAMEWORK_STORAGE, temp.path.resolve("felix").toString());
    Iterator<FrameworkFactory> factories =
        ServiceLoader.load(FrameworkFactory.class, OsgiFramework.class.getClassLoader()).iterator();
    if (!factories.hasNext()) {
      temp.close();
      throw new IOException("framework.jar is no OSGi framework");
    }
    framework = factories.next().newFramework(properties);
  }

  /** Makes the framework ready for services and bundles. */
  void init() throws BundleException {
    framework.init();
  }

  BundleContext context() {
    return framework.getBundleContext();
  }

  /**
   * Starts the bundles of level 1, and fails if one of them does. A service then gets its settings,
   * and the other levels. A command may never need those, so nothing is warmed up for it.
   */
  void start(BundleList list) throws BundleException, IOException, InterruptedException {
    for (Map.Entry<Path, Integer> entry : list.levels().entrySet()) {
      install(entry.getKey(), entry.getValue());
    }
    // A service's later levels are started by hand, since their order is not only by level.
    startEach(bundle -> !asService || levelOf(bundle) == 1);
    if (asService) {
      BundleWarmUp.start(installed.values());
    }
    framework.start();
    // The framework only logs a failure to start. A second try throws the cause.
    startEach(bundle -> levelOf(bundle) == 1);
    if (asService) {
      String mistake =
          ask(
              "(airguide.loader=settings)",
              "this release lacks org.airguide.settings, which reads its settings");
      if (!mistake.isEmpty()) {
        throw new IOException(mistake);
      }
      CountDownLatch reached = new CountDownLatch(1);
      framework
          .adapt(FrameworkStartLevel.class)
          .setStartLevel(RECEIVER_LEVEL, event -> reached.countDown());
      reached.await();
      startKeptGuideFirst();
      startAll();
    }
  }

  /** Starts bundles up to the last one that waits for another, and says so meanwhile. */
  private void startKeptGuideFirst() throws BundleException {
    ServiceRegistration<Condition> starting =
        context()
            .registerService(
                Condition.class,
                Condition.INSTANCE,
                FrameworkUtil.asDictionary(
                    Collections.singletonMap(Condition.CONDITION_ID, "airguide.starting")));
    for (Bundle bundle : StartOrder.upToLastMoved(byLevel())) {
      start(bundle);
    }
    starting.unregister();
  }

  /**
   * Replaces the bundles whose bytes differ from a list's. Only they and those wired to them stop,
   * and all of those stop before any new one starts, so that no mixture runs.
   */
  void switchTo(BundleList list) throws IOException, BundleException, InterruptedException {
    Map<Path, Integer> added = new LinkedHashMap<>(list.levels());
    List<Bundle> gone = new ArrayList<>();
    for (Map.Entry<Path, Bundle> old : installed.entrySet()) {
      if (!claim(added, old.getKey(), levelOf(old.getValue()))) {
        gone.add(old.getValue());
      }
    }
    FrameworkWiring wiring = framework.adapt(FrameworkWiring.class);
    List<Bundle> affected = new ArrayList<>(wiring.getDependencyClosure(gone));
    affected.sort(
        Comparator.comparingInt(OsgiFramework::levelOf)
            .thenComparingLong(Bundle::getBundleId)
            .reversed());
    for (Bundle bundle : affected) {
      try {
        if (!isFragment(bundle)) {
          bundle.stop();
        }
      } catch (BundleException stoppedAllTheSame) {
        UpdateHome.say(stoppedAllTheSame.getMessage());
      }
    }
    installed.values().removeAll(gone);
    for (Bundle bundle : gone) {
      bundle.uninstall();
    }
    for (Map.Entry<Path, Integer> entry : added.entrySet()) {
      // A host takes up a new fragment only when it is refreshed.
      install(entry.getKey(), entry.getValue())
          .adapt(BundleRevision.class)
          .getDeclaredRequirements(BundleRevision.HOST_NAMESPACE)
          .forEach(
              need ->
                  wiring
                      .findProviders(need)
                      .forEach(host -> affected.add(host.getRevision().getBundle())));
    }
    CountDownLatch refreshed = new CountDownLatch(1);
    wiring.refreshBundles(affected, event -> refreshed.countDown());
    refreshed.await();
    startAll();
  }

  /** What is wrong by the bundles' states and the health services, or an empty text. */
  String complaint() {
    for (Bundle bundle : installed.values()) {
      if (isDue(bundle) && bundle.getState() != Bundle.ACTIVE) {
        return bundle.getSymbolicName() + " is not active";
      }
    }
    return ask("(airguide.health=*)", "the update bundle does not answer");
  }

  /** The first complaint of some services, each of which gives one or an empty text. */
  private String ask(String filter, String ifAbsent) {
    try {
      ServiceReference<?>[] checks =
          context().getServiceReferences(Callable.class.getName(), filter);
      if (checks == null) {
        return ifAbsent;
      }
      for (ServiceReference<?> check : checks) {
        String complaint = String.valueOf(((Callable<?>) context().getService(check)).call());
        context().ungetService(check);
        if (!complaint.isEmpty()) {
          return complaint;
        }
      }
      return "";
    } catch (Exception e) {
      return "a check failed: " + e;
    }
  }

  List<Path> files() {
    return new ArrayList<>(installed.keySet());
  }

  boolean hasStopped() {
    return framework.getState() != Bundle.ACTIVE && framework.getState() != Bundle.STARTING;
  }

  /** Waits until a bundle stops the framework. */
  void awaitStop() throws InterruptedException {
    FrameworkEvent event;
    do {
      event = framework.waitForStop(0);
    } while (event.getType() == FrameworkEvent.STOPPED_UPDATE);
  }

  void stop() throws BundleException, InterruptedException, IOException {
    try {
      framework.stop();
      framework.waitForStop(STOP_MILLIS);
    } finally {
      temp.close();
    }
  }

  /** Takes a file's twin out of a list, and tells whether there was one. */
  private static boolean claim(Map<Path, Integer> levels, Path file, int level) throws IOException {
    for (Map.Entry<Path, Integer> entry : levels.entrySet()) {
      if (entry.getValue() == level && LauncherFiles.same(entry.getKey(), file)) {
        levels.remove(entry.getKey());
        return true;
      }
    }
    return false;
  }

  private void startAll() throws BundleException {
    startEach(bundle -> true);
  }

  private void startEach(Predicate<Bundle> chosen) throws BundleException {
    for (Bundle bundle : byLevel()) {
      if (chosen.test(bundle)) {
        start(bundle);
      }
    }
  }

  private static void start(Bundle bundle) throws BundleException {
    if (!isFragment(bundle) && bundle.getState() != Bundle.ACTIVE) {
      bundle.start();
    }
  }

  private List<Bundle> byLevel() {
    List<Bundle> bundles = new ArrayList<>(installed.values());
    bundles.sort(Comparator.comparingInt(OsgiFramework::levelOf));
    return bundles;
  }

  private boolean isDue(Bundle bundle) {
    return !isFragment(bundle)
        && levelOf(bundle) <= framework.adapt(FrameworkStartLevel.class).getStartLevel();
  }

  private static boolean isFragment(Bundle bundle) {
    return (bundle.adapt(BundleRevision.class).getTypes() & BundleRevision.TYPE_FRAGMENT) != 0;
  }

  private static int levelOf(Bundle bundle) {
    return bundle.adapt(BundleStartLevel.class).getStartLevel();
  }

  private Bundle install(Path jar, int level) throws BundleException {
    // Felix sets the level of an installed bundle on another thread, but the initial one at once.
    framework.adapt(FrameworkStartLevel.class).setInitialBundleStartLevel(level);
    try {
      // Felix decodes percent signs in a reference, and nothing else.
      Bundle bundle =
          context().installBundle("reference:file:" + jar.toString().replace("%", "%25"));
      installed.put(jar, bundle);
      return bundle;
    } catch (BundleException e) {
      throw new BundleException(jar + " is not a sound bundle: " + e.getMessage(), e);
    } finally {
      framework.adapt(FrameworkStartLevel.class).setInitialBundleStartLevel(1);
    }
  }
}
