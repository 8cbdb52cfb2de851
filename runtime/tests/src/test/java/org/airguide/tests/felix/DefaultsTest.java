package org.airguide.tests.felix;

import static org.airguide.tests.felix.TestFramework.bundle;
import static org.airguide.tests.felix.TestFramework.configure;
import static org.airguide.tests.felix.TestFramework.service;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.airguide.api.bearer.Flow;
import org.airguide.api.finding.FindingLog;
import org.airguide.api.guide.Completeness;
import org.airguide.api.guide.Guide;
import org.airguide.api.guide.GuideControl;
import org.airguide.api.guide.GuideView;
import org.airguide.api.guide.Viewer;
import org.airguide.api.headend.GuideWriter;
import org.airguide.api.time.HostTime;
import org.airguide.api.time.ReceiverClock;
import org.airguide.dvbh.driver.TunerDriver;
import org.airguide.fixtures.Await;
import org.airguide.fixtures.TestEnvironment;
import org.airguide.headend.CarouselBroadcast;
import org.airguide.headend.EditionPublisher;
import org.airguide.headend.SendOptions;
import org.airguide.headend.source.DemoGuide;
import org.airguide.kit.EmulatedTuner;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.osgi.framework.BundleContext;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.ServiceRegistration;
import org.osgi.service.cm.ConfigurationAdmin;
import org.osgi.test.common.annotation.InjectBundleContext;
import org.osgi.test.common.annotation.InjectService;

/** What a unit finds out by itself: where its guide starts, and the time. */
@InFelix
public class DefaultsTest {
  private static final Instant NOON = Instant.parse("2090-05-01T12:00:00Z");

  @InjectBundleContext BundleContext context;

  @InjectService(timeout = 30_000)
  ConfigurationAdmin admin;

  @InjectService(timeout = 30_000, filter = "(component.name=*IpdcWriter)")
  GuideWriter writer;

  @Test
  void aDvbTunerFindsItsGuideFromTheBootstrap() throws Exception {
    findsTheGuideAt("udp://192.0.2.1@239.1.2.3:4090");
  }

  @Test
  void aDvbTunerFindsItsGuideFromAnIpv6Bootstrap() throws Exception {
    findsTheGuideAt("udp://[2001:db8::1]@[ff05::1:3]:4090");
  }

  @Test
  void aGuideThatIsToldWhereToStartLeavesTheBootstrapAlone() throws Exception {
    TestEnvironment.requireOwnNetwork();
    configure("guide", Map.of("entryPoints", "udp://239.1.2.3:4090"));
    EmulatedTuner tuner = tuner("udp://192.0.2.1@239.1.2.3:4090");
    context.registerService(TunerDriver.class, tuner, null);
    Await.until("the guide is complete", () -> completeness().isComplete());
    assertThat(service(GuideControl.class).followedOrigins())
        .containsExactly("udp://239.1.2.3:4090");
  }

  @Test
  void theLastTimeKnownOutlastsTheBundlesAndBarsASystemClockThatIsBeforeIt(@TempDir Path folder)
      throws Exception {
    configure("store", Map.of("folder", folder.toString()));
    Await.until("the system's clock is used", () -> service(ReceiverClock.class).now().isPresent());
    assertThat(service(ReceiverClock.class).confirmedNow()).isEmpty();

    ServiceRegistration<HostTime> host =
        context.registerService(HostTime.class, () -> Optional.of(NOON), null);
    service(Guide.class);
    bundle("guide").stop();
    bundle("receiver").stop();
    host.unregister();
    bundle("receiver").start();
    bundle("guide").start();

    assertThat(service(Guide.class).ask(GuideView::time)).isEmpty();
    assertThat(service(ReceiverClock.class).lastKnown()).contains(NOON);
  }

  @Test
  void theSettingTrustsTheSystemClockOrKeepsItOut() throws Exception {
    ReceiverClock clock = service(ReceiverClock.class);
    for (boolean trusted : List.of(true, false)) {
      admin
          .getConfiguration("org.airguide.clock", "?")
          .update(FrameworkUtil.asDictionary(Map.of("system", trusted)));
      Await.until(
          "the setting holds",
          () -> trusted ? clock.confirmedNow().isPresent() : clock.now().isEmpty());
    }
  }

  private void findsTheGuideAt(String group) throws Exception {
    TestEnvironment.requireOwnNetwork();
    EmulatedTuner tuner = tuner(group);
    ServiceRegistration<TunerDriver> driver =
        context.registerService(TunerDriver.class, tuner, null);
    Await.until("the guide is complete", () -> completeness().isComplete());
    assertThat(
            service(Guide.class).ask(view -> view.services(Viewer.ANYONE)).stream()
                .map(one -> one.names().toString()))
        .containsOnlyOnce("Harbour One");
    assertThat(service(FindingLog.class).summary())
        .noneMatch(
            one -> one.code().name().equals("dvbh.no-route") && one.detail().endsWith(":9214"));

    driver.unregister();
    Await.until("it is given up", () -> service(GuideControl.class).followedOrigins().isEmpty());
  }

  private EmulatedTuner tuner(String group) throws Exception {
    Instant now = Instant.now();
    CaptureReplay air = new CaptureReplay();
    try (EditionPublisher publisher =
        new EditionPublisher(writer, new SendOptions("ipdc", Flow.parse(group)), () -> now)) {
      publisher.publish(DemoGuide.on(now));
      new CarouselBroadcast(publisher, now).send(air, 1, round -> {});
    }
    return new EmulatedTuner("tuner", 5000).addCell(650_000_000, air.multiplex(0, air.size()));
  }

  private Completeness completeness() throws Exception {
    return service(Guide.class).ask(GuideView::completeness);
  }
}
