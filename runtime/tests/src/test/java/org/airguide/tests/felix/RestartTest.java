package org.airguide.tests.felix;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.util.List;
import java.util.stream.Stream;
import org.airguide.api.bearer.Flow;
import org.airguide.api.delivery.Discovery;
import org.airguide.api.delivery.EntryPoint;
import org.airguide.fixtures.Await;
import org.airguide.fixtures.MulticastGroups;
import org.airguide.fixtures.TestEnvironment;
import org.junit.jupiter.api.Test;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.InvalidSyntaxException;
import org.osgi.framework.ServiceRegistration;
import org.osgi.test.common.annotation.InjectBundleContext;

/** Every bundle is stopped and started a hundred times, and leaves nothing behind. */
@InFelix
public class RestartTest {
  private static final int ROUNDS = 100;
  private static final int WARMING = 10;

  @InjectBundleContext BundleContext context;

  @Test
  void noThreadDescriptorServiceOrMemoryIsLeaked() throws Exception {
    TestEnvironment.requireOwnNetwork();
    List<Bundle> bundles =
        Stream.of(context.getBundles())
            .filter(bundle -> bundle.getSymbolicName().matches("org\\.airguide\\.(?!tests).*"))
            .toList();
    assertThat(bundles).hasSizeGreaterThan(20);
    // So that sessions, sockets and their threads come and go with the bundles.
    Discovery entryPoint =
        (receiver, announcements) ->
            announcements.entryPoint(EntryPoint.parse("udp://239.255.77.4:4090"));
    ServiceRegistration<Discovery> announced =
        context.registerService(Discovery.class, entryPoint, null);

    cycle(bundles, WARMING);
    long threads = threads();
    int descriptors = descriptors();
    int services = services();
    long heap = heap();
    cycle(bundles, ROUNDS - WARMING);

    Await.until("the threads have ended", () -> threads() <= threads);
    Await.until("the descriptors are closed", () -> descriptors() <= descriptors + 2);
    Await.until("the services are back", () -> services() == services);
    assertThat(heap()).isLessThan(heap + 1_000_000);
    announced.unregister();
  }

  private void cycle(List<Bundle> bundles, int rounds) throws Exception {
    for (Bundle bundle : bundles) {
      for (int round = 0; round < rounds; round++) {
        bundle.stop();
        bundle.start();
      }
    }
    Await.until(
        "the guide listens again",
        () -> MulticastGroups.isJoined(Flow.parse("udp://239.255.77.4:4090")));
  }

  private int services() throws InvalidSyntaxException {
    return context.getAllServiceReferences(null, null).length;
  }

  /** The libraries'. Our own start at need, and {@link FreshBundles} sees that all of them end. */
  private static long threads() {
    return Thread.getAllStackTraces().keySet().stream()
        .filter(thread -> !thread.getName().matches("(SCR|airguide).*"))
        .count();
  }

  private static int descriptors() {
    return new File("/proc/self/fd").list().length;
  }

  /** The serial collector leaves some garbage in place, but for every fourth time. */
  private static long heap() {
    long least = Long.MAX_VALUE;
    for (int i = 0; i < 4; i++) {
      System.gc();
      least =
          Math.min(least, Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory());
    }
    return least;
  }
}
