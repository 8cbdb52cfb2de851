package org.airguide.launcher;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import org.osgi.framework.Bundle;

/**
 * Bundles start one after another, on one core. Meanwhile another core runs the {@link Runnable}
 * that a bundle names in its header {@code Airguide-Warm-Up}, to load what it will need.
 */
final class BundleWarmUp implements Runnable {
  private static final String HEADER = "Airguide-Warm-Up";

  private final List<Bundle> bundles;

  private BundleWarmUp(Collection<Bundle> bundles) {
    this.bundles = new ArrayList<>(bundles);
  }

  static void start(Collection<Bundle> bundles) {
    Thread thread = new Thread(new BundleWarmUp(bundles), "airguide-warm-up");
    thread.setDaemon(true);
    thread.start();
  }

  @Override
  public void run() {
    for (Bundle bundle : bundles) {
      try {
        String name = bundle.getHeaders("").get(HEADER);
        if (name != null) {
          bundle.loadClass(name).asSubclass(Runnable.class).getConstructor().newInstance().run();
        }
      } catch (ReflectiveOperationException | LinkageError | RuntimeException e) {
        // The bundle meets the same fault when it starts, and reports it.
      }
    }
  }
}
