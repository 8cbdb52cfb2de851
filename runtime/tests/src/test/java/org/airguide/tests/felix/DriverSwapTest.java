package org.airguide.tests.felix;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.airguide.api.bearer.Bearer;
import org.airguide.api.bearer.Flow;
import org.airguide.api.bearer.RecordingFormat;
import org.airguide.api.delivery.Discovery;
import org.airguide.api.delivery.EntryPoint;
import org.airguide.api.delivery.Session;
import org.airguide.api.delivery.SessionRequest;
import org.airguide.api.guide.Guide;
import org.airguide.api.guide.GuideView;
import org.airguide.api.guide.Viewer;
import org.airguide.api.model.Span;
import org.airguide.api.time.ReceiverClock;
import org.airguide.fixtures.Await;
import org.airguide.fixtures.ExpectedObjects;
import org.airguide.fixtures.TestBundles;
import org.airguide.fixtures.TestEnvironment;
import org.junit.jupiter.api.Test;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.ServiceRegistration;
import org.osgi.test.common.annotation.InjectBundleContext;
import org.osgi.test.common.annotation.InjectService;

/** A real guide over DVB-H, with the driver's bundle swapped in mid-carousel. */
@InFelix
public class DriverSwapTest {
  private static final Flow GROUP = Flow.parse("udp://239.255.50.6:40085");

  @InjectBundleContext BundleContext context;

  @InjectService(timeout = 30_000)
  Guide guide;

  @InjectService(timeout = 30_000)
  ReceiverClock clock;

  @InjectService(timeout = 30_000, filter = "(airguide.bearer=dvb-h)")
  Bearer dvb;

  @InjectService(timeout = 30_000, filter = "(component.name=*CaptureFormat)")
  RecordingFormat captures;

  @Test
  void theGuideCompletesWithNoRestartAndNoLeakedThread() throws Exception {
    // The ip port is there too, and joins the group.
    TestEnvironment.requireOwnNetwork();
    CaptureReplay carousel =
        new CaptureReplay(captures, ExpectedObjects.capture("mad-oma-guide.pcap"));
    Set<Thread> before = Thread.getAllStackTraces().keySet();
    Bundle first = driver("first", carousel.multiplex(0, carousel.size() / 2));
    Discovery entryPoint =
        (receiver, announcements) ->
            announcements.entryPoint(
                new EntryPoint("dvb-h", SessionRequest.flute(Session.anyOn(GROUP))));
    ServiceRegistration<Discovery> announced =
        context.registerService(Discovery.class, entryPoint, null);
    Await.until(
        "the descriptor has arrived", () -> guide.ask(GuideView::completeness).missing() > 0);
    // Each driver has only its half of the packets, so what the first brought has to outlive it.
    carousel.awaitOn(dvb, 0, carousel.size() / 2);
    Await.until(
        "the time tables have set the clock",
        () ->
            clock
                .now()
                .filter(now -> now.isBefore(Instant.parse("2020-11-18T00:00:00Z")))
                .isPresent());
    assertThat(guide.ask(GuideView::completeness).isComplete()).isFalse();

    first.uninstall();
    Bundle second = driver("second", carousel.multiplex(carousel.size() / 2, carousel.size()));
    Await.until("every programme has its title", () -> guide.ask(DriverSwapTest::titled) == 439);
    Await.until("the guide is complete", () -> guide.ask(GuideView::completeness).isComplete());

    announced.unregister();
    second.uninstall();
    // A listener's thread is kept for a minute after its last call.
    Await.until(
        "no thread is left over",
        () ->
            Thread.getAllStackTraces().keySet().stream()
                .allMatch(
                    thread ->
                        before.contains(thread)
                            || !thread.getName().matches("airguide(?!.*-listener).*")));
  }

  private static long titled(GuideView view) {
    return view.services(Viewer.ANYONE).stream()
        .flatMap(service -> view.programmes(service.key(), Span.ALWAYS).stream())
        .filter(programme -> programme.content().isPresent())
        .count();
  }

  private Bundle driver(String name, byte[] stream) throws Exception {
    Map<String, byte[]> files = TestBundles.codeOf(EmulatedDriverActivator.class);
    files.put("signal.ts", stream);
    List<String> headers =
        List.of(
            "Bundle-Activator: " + EmulatedDriverActivator.class.getName(),
            "Import-Package: org.osgi.framework,org.airguide.kit,org.airguide.dvbh.driver");
    Bundle bundle =
        context.installBundle(
            name, new ByteArrayInputStream(TestBundles.bundle(name, headers, files)));
    bundle.start();
    return bundle;
  }
}
