package org.airguide.tests.felix;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.airguide.api.bearer.Flow;
import org.airguide.api.bearer.ModemDriver;
import org.airguide.api.bearer.ModemDriver.Ability;
import org.airguide.api.guide.Guide;
import org.airguide.api.guide.GuideView;
import org.airguide.api.guide.Programme;
import org.airguide.api.guide.Viewer;
import org.airguide.api.headend.GuideWriter;
import org.airguide.api.headend.SignallingWriter;
import org.airguide.api.model.Key;
import org.airguide.api.model.MediaStream;
import org.airguide.api.model.Service;
import org.airguide.api.model.Span;
import org.airguide.api.time.HostTime;
import org.airguide.dvbh.driver.TunerDriver;
import org.airguide.fixtures.Await;
import org.airguide.fixtures.MulticastGroups;
import org.airguide.fixtures.TestEnvironment;
import org.airguide.headend.CarouselBroadcast;
import org.airguide.headend.EditionPublisher;
import org.airguide.headend.SendOptions;
import org.airguide.headend.source.DemoGuide;
import org.airguide.kit.EmulatedAtsc3;
import org.airguide.kit.EmulatedBcmcs;
import org.airguide.kit.EmulatedMbms;
import org.airguide.kit.EmulatedTuner;
import org.airguide.mbms.driver.Tmgi;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.osgi.framework.BundleContext;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.ServiceReference;
import org.osgi.service.cm.Configuration;
import org.osgi.service.cm.ConfigurationAdmin;
import org.osgi.test.common.annotation.InjectBundleContext;
import org.osgi.test.common.annotation.InjectService;

/** One guide on five bearers. Every driver is present throughout, and only the settings change. */
@InFelix
public class EveryBearerTest {
  private static final Instant NOON = Instant.parse("2030-05-01T12:00:00Z");
  private static final Flow SENT = Flow.parse("udp://192.0.2.1@239.1.2.3:4090");
  private static final String GROUP = SENT.fromAnySource().toString();
  private static final List<String> PORTS = List.of("dvbh", "atsc3", "mbms", "bcmcs");

  @InjectBundleContext BundleContext context;

  @InjectService(timeout = 30_000)
  ConfigurationAdmin admin;

  @InjectService(timeout = 30_000, filter = "(component.name=*OmaWriter)")
  GuideWriter writer;

  @InjectService(timeout = 30_000, filter = "(component.name=*Atsc3SignallingWriter)")
  SignallingWriter atsc3;

  @InjectService(timeout = 30_000, filter = "(component.name=*MbmsSignallingWriter)")
  SignallingWriter mbms;

  @TempDir Path stores;

  @Test
  void eachGivesTheSameAnswers() throws Exception {
    TestEnvironment.requireOwnNetwork();
    context.registerService(HostTime.class, () -> Optional.of(NOON), null);
    CaptureReplay plain = round(new SendOptions("oma", SENT));
    CaptureReplay routed = round(new SendOptions("oma", SENT).bearer(atsc3).fec("raptorq"));
    CaptureReplay announced = round(new SendOptions("oma", SENT).bearer(mbms).fec("raptor"));
    choose("none", "");
    context.registerService(
        TunerDriver.class,
        new EmulatedTuner("dvbh", 5000).addCell(650_000_000, plain.multiplex(0, plain.size())),
        null);
    for (ModemDriver driver :
        List.of(
            new EmulatedAtsc3("atsc3", Ability.FILTER)
                .addStation(599_000_000, routed.signal(any -> true)),
            new EmulatedMbms("mbms", announced.signal(flow -> !SENT.equals(flow)))
                .addBearer(new Tmgi(0x000010_00F110L), announced.signal(SENT::equals)),
            new EmulatedBcmcs("bcmcs").addFlow(7, plain.signal(any -> true)))) {
      context.registerService(ModemDriver.class, driver, null);
    }

    choose("ip", GROUP);
    Await.until("the group is joined", () -> MulticastGroups.isJoined(SENT));
    List<String> overIp = answers(GROUP, () -> plain.send(0, plain.size()));
    assertThat(overIp)
        .hasSizeGreaterThan(100)
        .anyMatch(row -> row.contains("Harbour One") && row.contains("udp://"));

    choose("dvbh", GROUP);
    assertThat(answers(GROUP, () -> {})).as("DVB-H").isEqualTo(overIp);
    choose("atsc3", "");
    assertThat(answers("atsc3:1/1", () -> {})).as("ATSC 3.0").isEqualTo(overIp);
    choose("mbms", "");
    assertThat(answers("urn:example:airguide:guide", () -> {})).as("MBMS").isEqualTo(overIp);
    choose("bcmcs", GROUP);
    assertThat(answers(GROUP, () -> {})).as("BCMCS").isEqualTo(overIp);
  }

  private CaptureReplay round(SendOptions options) throws Exception {
    CaptureReplay air = new CaptureReplay();
    try (EditionPublisher publisher = new EditionPublisher(writer, options, () -> NOON)) {
      publisher.publish(DemoGuide.on(NOON));
      new CarouselBroadcast(publisher, NOON).send(air, 1, round -> {});
    }
    return air;
  }

  /** Allows one port's driver, and starts on an empty store. */
  private void choose(String port, String entryPoint) throws Exception {
    for (String one : PORTS) {
      set(one, Map.of("driver", "none"));
    }
    Await.until(
        "no bearer is receiving",
        () ->
            Thread.getAllStackTraces().keySet().stream()
                .noneMatch(thread -> PORTS.contains(thread.getName().replace("airguide-", ""))));
    reconfigure(() -> set("guide", Map.of("entryPoints", entryPoint, "for", port)));
    reconfigure(() -> set("store", Map.of("folder", stores.resolve(port).toString())));
    assertThat(guide().ask(GuideView::origins)).isEmpty();
    if (PORTS.contains(port)) {
      set(port, Map.of("driver", port, "flows", "7=" + GROUP));
    }
  }

  private Configuration set(String name, Map<String, Object> settings) throws IOException {
    Configuration configuration = admin.getConfiguration("org.airguide." + name, "?");
    configuration.update(FrameworkUtil.asDictionary(settings));
    return configuration;
  }

  /** Makes a change, and waits until the guide has restarted on it. */
  private void reconfigure(Callable<?> change) throws Exception {
    Await.until("there is a guide", () -> guide() != null);
    Guide before = guide();
    change.call();
    Await.until(
        "the guide has restarted",
        () -> Optional.ofNullable(guide()).filter(now -> now != before).isPresent());
  }

  private Guide guide() {
    ServiceReference<Guide> reference = context.getServiceReference(Guide.class);
    return reference == null ? null : context.getService(reference);
  }

  private interface Sending {
    void round() throws Exception;
  }

  private List<String> answers(String origin, Sending sending) throws Exception {
    Await.until(
        "the guide is complete",
        () -> {
          sending.round();
          return guide().ask(GuideView::completeness).isComplete();
        });
    return guide()
        .ask(
            view -> {
              assertThat(view.origins()).containsExactly(origin);
              List<String> rows = new ArrayList<>();
              for (Service service : view.services(Viewer.ANYONE)) {
                Key key = service.key();
                rows.add(
                    List.of(
                            key.id(),
                            service.names(),
                            view.tunings(key, Viewer.ANYONE).stream()
                                .flatMap(tuning -> tuning.streams().stream().map(MediaStream::flow))
                                .toList(),
                            view.offers(key, Viewer.ANYONE).stream()
                                .map(offer -> offer.item().key().id())
                                .toList(),
                            view.nowNext(key).now().map(Programme::contentId))
                        .toString());
                view.programmes(key, Span.ALWAYS)
                    .forEach(
                        one ->
                            rows.add(one.start() + " " + one.stop() + " " + one.title(List.of())));
              }
              return rows;
            });
  }
}
