package org.airguide.update.stage;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.ServiceLoader;
import java.util.stream.Collectors;
import org.airguide.base.io.DurableFiles;
import org.airguide.update.tuf.UpdateFinding;
import org.airguide.update.tuf.UpdateRefusedException;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleException;
import org.osgi.framework.Constants;
import org.osgi.framework.launch.Framework;
import org.osgi.framework.launch.FrameworkFactory;
import org.osgi.framework.wiring.BundleRequirement;
import org.osgi.framework.wiring.BundleRevision;
import org.osgi.framework.wiring.FrameworkWiring;

/**
 * Checks that a release's bundles resolve, in a second instance of the running framework. None is
 * started, so no code of the release runs before its trial.
 */
public final class BundleResolution {
  private BundleResolution() {}

  /** Takes a folder to work in, which it deletes. */
  public static void check(String name, List<Path> jars, Path scratch) throws IOException {
    Map<String, String> properties = new HashMap<>();
    properties.put(Constants.FRAMEWORK_STORAGE, scratch.toString());
    properties.put(
        Constants.FRAMEWORK_STORAGE_CLEAN, Constants.FRAMEWORK_STORAGE_CLEAN_ONFIRSTINIT);
    properties.put(
        Constants.FRAMEWORK_SYSTEMPACKAGES_EXTRA,
        System.getProperty(Constants.FRAMEWORK_SYSTEMPACKAGES_EXTRA, ""));
    properties.put("felix.service.urlhandlers", "false");
    properties.put("felix.extensions.disable", "true");
    properties.put("felix.log.level", "0");
    Iterator<FrameworkFactory> factories =
        ServiceLoader.load(FrameworkFactory.class, Framework.class.getClassLoader()).iterator();
    if (!factories.hasNext()) {
      throw new UpdateRefusedException(
          UpdateFinding.UNRESOLVED,
          "this framework cannot be started a second time, to check a release");
    }
    Framework framework = factories.next().newFramework(properties);
    try {
      try {
        framework.init();
        resolve(jars, framework);
      } finally {
        framework.stop();
        framework.waitForStop(10_000);
      }
    } catch (BundleException e) {
      throw new UpdateRefusedException(
          UpdateFinding.UNRESOLVED, name + " does not resolve: " + e.getMessage());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("the check was stopped");
    } finally {
      DurableFiles.deleteTree(scratch);
    }
  }

  private static void resolve(List<Path> jars, Framework framework) throws BundleException {
    List<Bundle> bundles = new ArrayList<>();
    for (Path jar : jars) {
      try {
        String file = jar.toAbsolutePath().toString();
        bundles.add(
            framework
                .getBundleContext()
                .installBundle("reference:file:" + file.replace("%", "%25")));
      } catch (BundleException e) {
        throw new BundleException(jar.getFileName() + " cannot be installed: " + e.getMessage(), e);
      }
    }
    FrameworkWiring wiring = framework.adapt(FrameworkWiring.class);
    if (!wiring.resolveBundles(bundles)) {
      bundles.removeIf(bundle -> bundle.getState() != Bundle.INSTALLED);
      throw new BundleException(cause(bundles, wiring));
    }
  }

  /** Names a requirement that nothing meets, if there is one. Otherwise the wires conflict. */
  private static String cause(List<Bundle> unresolved, FrameworkWiring wiring) {
    for (Bundle bundle : unresolved) {
      for (BundleRequirement need :
          bundle.adapt(BundleRevision.class).getDeclaredRequirements(null)) {
        Map<String, String> directives = need.getDirectives();
        if (directives.getOrDefault("resolution", "mandatory").equals("mandatory")
            && directives.getOrDefault("effective", "resolve").equals("resolve")
            && wiring.findProviders(need).isEmpty()) {
          return bundle.getSymbolicName() + " needs " + directives.get("filter");
        }
      }
    }
    return "the wires of "
        + unresolved.stream().map(Bundle::getSymbolicName).collect(Collectors.joining(", "))
        + " conflict";
  }
}
