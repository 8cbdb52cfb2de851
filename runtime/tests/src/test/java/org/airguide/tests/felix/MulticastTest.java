package org.airguide.tests.felix;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.InputStream;
import java.nio.file.Files;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import org.airguide.api.Subscription;
import org.airguide.api.bearer.Flow;
import org.airguide.api.bearer.RecordingFormat;
import org.airguide.api.delivery.Discovery;
import org.airguide.api.delivery.EntryPoint;
import org.airguide.api.delivery.ObjectAddress;
import org.airguide.api.delivery.ObjectListener;
import org.airguide.api.delivery.Receiver;
import org.airguide.api.delivery.Session;
import org.airguide.api.delivery.SessionRequest;
import org.airguide.api.guide.Guide;
import org.airguide.api.guide.GuideView;
import org.airguide.api.guide.Programme;
import org.airguide.api.guide.Viewer;
import org.airguide.api.model.Service;
import org.airguide.api.model.Span;
import org.airguide.api.time.HostTime;
import org.airguide.fixtures.Await;
import org.airguide.fixtures.ExpectedObjects;
import org.airguide.fixtures.MulticastGroups;
import org.airguide.fixtures.TestEnvironment;
import org.junit.jupiter.api.Test;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.ServiceRegistration;
import org.osgi.test.common.annotation.InjectBundleContext;
import org.osgi.test.common.annotation.InjectService;

/** Reception over real multicast, on the network that the JVM was given for it. */
@InFelix
public class MulticastTest {
  private static final String CAPTURE = "mad-oma-guide.pcap";
  private static final Flow GROUP = Flow.parse("udp://239.255.50.6:40085");

  private static final HostTime WHEN_IT_WAS_SENT =
      () -> Optional.of(Instant.parse("2020-11-17T07:20:00Z"));

  @InjectBundleContext BundleContext context;

  @InjectService(timeout = 30_000)
  Receiver receiver;

  @InjectService(timeout = 30_000, filter = "(component.name=*CaptureFormat)")
  RecordingFormat format;

  @Test
  void receivesWhileTheBearersBundleIsRestarted() throws Exception {
    TestEnvironment.requireOwnNetwork();
    CaptureReplay replay = new CaptureReplay(format, ExpectedObjects.capture(CAPTURE));
    context.registerService(HostTime.class, WHEN_IT_WAS_SENT, null);
    List<String> expected = ExpectedObjects.objects(CAPTURE);
    List<String> received = new CopyOnWriteArrayList<>();
    ObjectListener listener =
        object -> {
          try (InputStream in = object.open()) {
            ObjectAddress address = object.address();
            long tsi = address.session().orElseThrow().tsi().orElseThrow();
            received.add(ExpectedObjects.line(tsi, address.entry().toi(), in.readAllBytes()));
          }
        };

    try (Subscription open =
        receiver.subscribe(SessionRequest.flute(Session.anyOn(GROUP)), listener)) {
      sendAcrossARestart(replay);
      Await.until("every object has arrived", () -> received.size() >= expected.size());
    }
    assertThat(received).containsExactlyInAnyOrderElementsOf(expected);
  }

  @Test
  void receivesAGuideWhileTheBearersBundleIsRestarted(@InjectService(timeout = 30_000) Guide guide)
      throws Exception {
    TestEnvironment.requireOwnNetwork();
    CaptureReplay replay = new CaptureReplay(format, ExpectedObjects.capture(CAPTURE));
    Discovery entryPoint =
        (through, announcements) -> announcements.entryPoint(EntryPoint.at(Session.anyOn(GROUP)));
    context.registerService(HostTime.class, WHEN_IT_WAS_SENT, null);
    ServiceRegistration<Discovery> announced =
        context.registerService(Discovery.class, entryPoint, null);

    sendAcrossARestart(replay);
    Await.until("the guide is complete", () -> guide.ask(GuideView::completeness).isComplete());
    receiver.drain();
    announced.unregister();
    Await.until("the group is left", () -> !MulticastGroups.isJoined(GROUP));

    List<String> rows = new ArrayList<>();
    List<Service> services = guide.ask(view -> view.services(Viewer.ANYONE));
    for (Service service : services) {
      for (Programme one : guide.ask(view -> view.programmes(service.key(), Span.ALWAYS))) {
        rows.add(
            String.join(
                "\t",
                service.key().id(),
                service.names().toString(),
                service.channel().orElseThrow(),
                one.start().toString(),
                one.stop().toString(),
                one.contentId(),
                one.title(List.of())));
      }
    }
    List<String> expected =
        Files.readAllLines(
            TestEnvironment.shared("data/oma/sets/digicap-2020-11-17/programmes.tsv"));
    assertThat(rows).hasSize(439).containsExactlyInAnyOrderElementsOf(expected.subList(1, 440));
  }

  /** Each packet is sent once, so the half that came before the restart has to outlive it. */
  private void sendAcrossARestart(CaptureReplay replay) throws Exception {
    Bundle bearer = TestFramework.bundle("ip");
    Await.until("the group is joined", () -> MulticastGroups.isJoined(GROUP));
    // The first format to follow the entry point joins the group, and the others come after it.
    receiver.drain();
    replay.send(0, replay.size() / 2);
    bearer.stop();
    Await.until("the group is left", () -> !MulticastGroups.isJoined(GROUP));
    bearer.start();
    Await.until("the group is joined again", () -> MulticastGroups.isJoined(GROUP));
    replay.send(replay.size() / 2, replay.size());
  }
}
