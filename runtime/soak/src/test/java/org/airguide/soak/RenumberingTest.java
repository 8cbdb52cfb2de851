package org.airguide.soak;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import org.airguide.api.bearer.Transmission;
import org.airguide.api.guide.GuideView;
import org.airguide.api.guide.Viewer;
import org.airguide.api.headend.FragmentGroup;
import org.airguide.api.model.Service;
import org.airguide.api.model.Span;
import org.airguide.fixtures.RecordedFindings;
import org.airguide.headend.CarouselBroadcast;
import org.airguide.headend.EditionPublisher;
import org.airguide.headend.SendOptions;
import org.airguide.headend.source.SeededGuide;
import org.airguide.writers.ip.PcapTransmitter;
import org.airguide.writers.ipdc.IpdcWriter;
import org.airguide.writers.oma.OmaWriter;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * A head-end starts again with every id new, on a store that is large enough to put off its
 * commits. The listing must stay as it is throughout, and through ignition-off.
 */
@Tag("head-end")
class RenumberingTest {
  private static final int SERVICES = Integer.getInteger("airguide.renumbering.services", 50);
  private static final int DAYS = Integer.getInteger("airguide.renumbering.days", 3);

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"oma", "ipdc"})
  void everyProgrammeStaysListedOnceWithItsTitle(String format) throws Exception {
    int expected;
    try (SoakReceiver receiver = start()) {
      receiver.hear(capture(format, "example", 2), () -> true);
      expected = receiver.ask(RenumberingTest::digest);
    }
    assertThat(Files.size(folder.resolve("store/guide.db"))).isGreaterThan(2 << 20);

    Path renumbered = capture(format, "renamed", 2);
    long datagrams = Files.size(renumbered) / 1400;
    Random random = new Random(1);
    try (SoakReceiver receiver = start()) {
      receiver.hear(renumbered, () -> random.nextInt((int) datagrams / 12) > 0);
      assertThat(receiver.<Integer>ask(RenumberingTest::digest)).isEqualTo(expected);
    }
    try (SoakReceiver receiver = start()) {
      long[] count = {0};
      receiver.hear(
          renumbered,
          () -> {
            if (count[0]++ % (datagrams / 4) == 0) {
              assertThat(receiver.<Integer>ask(RenumberingTest::digest)).isEqualTo(expected);
            }
            return true;
          });
      receiver.hear(renumbered, () -> true);
      assertThat(receiver.<Integer>ask(RenumberingTest::digest)).isEqualTo(expected);
      assertThat(receiver.<Boolean>ask(view -> view.completeness().isComplete())).isTrue();
      assertThat(receiver.<List<Service>>ask(view -> view.services(Viewer.ANYONE)))
          .hasSize(SERVICES)
          .allMatch(service -> service.key().id().contains("renamed"));
    }
  }

  private SoakReceiver start() throws Exception {
    SoakReceiver receiver = new SoakReceiver(folder, new RecordedFindings());
    receiver.setTime(RollingHeadEnd.START);
    return receiver;
  }

  /** Of what a viewer sees, which has no ids in it. */
  private static int digest(GuideView view) {
    List<Integer> rows = new ArrayList<>();
    for (Service service : view.services(Viewer.ANYONE)) {
      rows.add(service.names().toString().hashCode());
      rows.add(
          view.programmes(service.key(), Span.ALWAYS).stream()
              .map(one -> one.start() + " " + one.stop() + " " + one.title(List.of()))
              .toList()
              .hashCode());
    }
    return rows.hashCode();
  }

  private Path capture(String format, String namespace, int rounds) throws Exception {
    List<FragmentGroup> groups = new ArrayList<>();
    new SeededGuide(SERVICES, DAYS, RollingHeadEnd.START, 1)
        .forEach(group -> groups.add(new Renamed(group, namespace)));
    Path capture = folder.resolve(namespace + ".pcap");
    try (EditionPublisher publisher =
            new EditionPublisher(
                format.equals("oma") ? new OmaWriter() : new IpdcWriter(),
                new SendOptions(format, RollingHeadEnd.FLOW),
                () -> RollingHeadEnd.START);
        Transmission out = new PcapTransmitter().open(capture.toString())) {
      publisher.publish(groups);
      new CarouselBroadcast(publisher, RollingHeadEnd.START).send(out, rounds, round -> {});
    }
    return capture;
  }

  private record Renamed(FragmentGroup group, String namespace) implements FragmentGroup {
    @Override
    public Span span() {
      return group.span();
    }

    @Override
    public Optional<String> serviceId() {
      return group.serviceId().map(this::rename);
    }

    @Override
    public Map<String, byte[]> fragments() {
      Map<String, byte[]> fragments = new LinkedHashMap<>();
      group
          .fragments()
          .forEach(
              (id, xml) ->
                  fragments.put(rename(id), rename(new String(xml, UTF_8)).getBytes(UTF_8)));
      return fragments;
    }

    private String rename(String text) {
      return text.replace("urn:example:", "urn:" + namespace + ":");
    }
  }
}
