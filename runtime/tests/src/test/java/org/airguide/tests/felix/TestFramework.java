package org.airguide.tests.felix;

import java.util.Map;
import java.util.stream.Stream;
import org.airguide.fixtures.Await;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.FrameworkUtil;
import org.osgi.service.cm.ConfigurationAdmin;

/** The bundles and services about the tests. A name is one of ours, less {@code org.airguide}. */
final class TestFramework {
  private static final BundleContext CONTEXT =
      FrameworkUtil.getBundle(TestFramework.class).getBundleContext();

  private TestFramework() {}

  static Bundle bundle(String name) {
    return Stream.of(CONTEXT.getBundles())
        .filter(bundle -> bundle.getSymbolicName().equals("org.airguide." + name))
        .findFirst()
        .orElseThrow();
  }

  static <T> T service(Class<T> type) throws Exception {
    Await.until(type + " is there", () -> CONTEXT.getServiceReference(type) != null);
    return CONTEXT.getService(CONTEXT.getServiceReference(type));
  }

  /** A change is told to components later, so their bundle is stopped meanwhile. */
  static void configure(String name, Map<String, Object> settings) throws Exception {
    bundle(name).stop();
    service(ConfigurationAdmin.class)
        .getConfiguration("org.airguide." + name, "?")
        .update(FrameworkUtil.asDictionary(settings));
    bundle(name).start();
  }
}
