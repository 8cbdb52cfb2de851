package org.airguide.launcher;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import org.apache.felix.framework.FrameworkFactory;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleException;
import org.osgi.framework.Constants;
import org.osgi.framework.FrameworkEvent;
import org.osgi.framework.launch.Framework;
import org.osgi.framework.startlevel.BundleStartLevel;
import org.osgi.framework.startlevel.FrameworkStartLevel;
import org.osgi.framework.wiring.BundleRevision;

/** A framework for one run. Its bundles are read where they lie, and it keeps nothing on flash. */
final class Container {
  private static final long STOP_MILLIS = 10_000;

  private final Framework framework;
  private final @Nullable Path scratch;

  /** System properties override the given ones. */
  Container(Map<String, String> given) throws IOException {
    Map<String, String> properties = new HashMap<>(given);
    properties.put(Constants.FRAMEWORK_STORAGE_CLEAN, "onFirstInit");
    // A failure to start is thrown, and then told in one line.
    properties.put("felix.log.level", "0");
    properties.put("felix.cm.pm", "memory");
    for (String name : System.getProperties().stringPropertyNames()) {
      properties.put(name, System.getProperty(name));
    }
    if (properties.containsKey(Constants.FRAMEWORK_STORAGE)) {
      scratch = null;
    } else {
      scratch = temporaryFolder();
      properties.put(Constants.FRAMEWORK_STORAGE, scratch.toString());
    }
    framework = new FrameworkFactory().newFramework(properties);
  }

  /** Starts the bundles up to the beginning start level, and fails if one of them does. */
  BundleContext start(BundleList list) throws BundleException {
    framework.init();
    BundleContext context = framework.getBundleContext();
    Map<Bundle, Integer> levels = new LinkedHashMap<>();
    for (Map.Entry<Path, Integer> entry : list.levels().entrySet()) {
      levels.put(install(context, entry.getKey()), entry.getValue());
    }
    for (Map.Entry<Bundle, Integer> entry : levels.entrySet()) {
      Bundle bundle = entry.getKey();
      bundle.adapt(BundleStartLevel.class).setStartLevel(entry.getValue());
      if ((bundle.adapt(BundleRevision.class).getTypes() & BundleRevision.TYPE_FRAGMENT) == 0) {
        bundle.start();
      }
    }
    framework.start();
    int reached = framework.adapt(FrameworkStartLevel.class).getStartLevel();
    for (Map.Entry<Bundle, Integer> entry : levels.entrySet()) {
      Bundle bundle = entry.getKey();
      if (entry.getValue() <= reached
          && bundle.getState() != Bundle.ACTIVE
          && bundle.getHeaders().get(Constants.FRAGMENT_HOST) == null) {
        // The framework only logs a failure to start. A second try throws the cause.
        bundle.start();
      }
    }
    return context;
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
      if (scratch != null) {
        delete(scratch);
      }
    }
  }

  private static Bundle install(BundleContext context, Path jar) throws BundleException {
    try {
      // Felix decodes percent signs in a reference, and nothing else.
      return context.installBundle("reference:file:" + jar.toString().replace("%", "%25"));
    } catch (BundleException e) {
      throw new BundleException(jar + " is not a sound bundle: " + e.getMessage(), e);
    }
  }

  private static Path temporaryFolder() throws IOException {
    try {
      return Files.createTempDirectory("airguide-");
    } catch (IOException e) {
      throw new IOException(
          "cannot write in the temporary folder " + System.getProperty("java.io.tmpdir"), e);
    }
  }

  private static void delete(Path path) throws IOException {
    if (Files.isDirectory(path, LinkOption.NOFOLLOW_LINKS)) {
      try (DirectoryStream<Path> children = Files.newDirectoryStream(path)) {
        for (Path child : children) {
          delete(child);
        }
      }
    }
    Files.deleteIfExists(path);
  }
}
