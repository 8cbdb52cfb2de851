package org.airguide.tests.felix;

import java.util.List;
import java.util.stream.Stream;
import org.airguide.api.finding.FindingLog;
import org.airguide.fixtures.Await;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.ServiceReference;
import org.osgi.service.cm.Configuration;
import org.osgi.service.cm.ConfigurationAdmin;

/**
 * Gives each test a receiver that has just started, on default settings. The tests share one
 * framework, where a time that was heard, a guide in the temporary store, a setting or a driver
 * would otherwise reach the next.
 */
final class FreshBundles implements BeforeEachCallback, AfterEachCallback {
  private final BundleContext context =
      FrameworkUtil.getBundle(FreshBundles.class).getBundleContext();
  private List<Bundle> installed = List.of();

  @Override
  public void beforeEach(ExtensionContext test) throws Exception {
    installed = List.of(context.getBundles());
    for (Bundle bundle : ours()) {
      bundle.start();
    }
  }

  /**
   * Nothing runs from here until the next test, so the services that this one leaves do no harm.
   */
  @Override
  public void afterEach(ExtensionContext test) throws Exception {
    ServiceReference<FindingLog> log = context.getServiceReference(FindingLog.class);
    if (test.getExecutionException().isPresent() && log != null) {
      context.getService(log).summary().forEach(System.out::println);
    }
    for (Bundle bundle : context.getBundles()) {
      if (!installed.contains(bundle)) {
        bundle.uninstall();
      }
    }
    for (Bundle bundle : ours()) {
      bundle.stop();
    }
    Configuration[] settings =
        context
            .getService(context.getServiceReference(ConfigurationAdmin.class))
            .listConfigurations("(service.pid=org.airguide.*)");
    for (Configuration one : settings == null ? new Configuration[0] : settings) {
      one.delete();
    }
    Await.until(
        "the stopped bundles' threads have ended",
        () ->
            Thread.getAllStackTraces().keySet().stream()
                .noneMatch(thread -> thread.getName().startsWith("airguide")));
  }

  private List<Bundle> ours() {
    return Stream.of(context.getBundles())
        .filter(bundle -> bundle.getSymbolicName().matches("org\\.airguide\\.(?!tests).*"))
        .toList();
  }
}
