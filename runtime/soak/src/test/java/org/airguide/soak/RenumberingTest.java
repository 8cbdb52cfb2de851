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
import org.airguide.api.headend.Group;
import org.airguide.api.model.Service;
import org.airguide.api.model.Span;
import org.airguide.capture.PcapTransmitter;
import org.airguide.fixtures.RecordedFindings;
import org.airguide.headend.Broadcast;
import org.airguide.headend.Choices;
import org.airguide.headend.SeededGuide;
import org.airguide.headend.Station;
import org.airguide.ipdc.send.IpdcWriter;
import org.airguide.oma.send.OmaWriter;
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
    try (Stack stack = start()) {
      stack.hear(capture(format, "example", 2), () -> true);
      expected = stack.ask(RenumberingTest::digest);
    }
    assertThat(Files.size(folder.resolve("store/guide.db"))).isGreaterThan(2 << 20);

    Path renumbered = capture(format, "renamed", 2);
    long datagrams = Files.size(renumbered) / 1400;
    Random random = new Random(1);
    try (Stack stack = start()) {
      stack.hear(renumbered, () -> random.nextInt((int) datagrams / 12) > 0);
      assertThat(stack.<Integer>ask(RenumberingTest::digest)).isEqualTo(expected);
    }
    try (Stack stack = start()) {
      long[] count = {0};
      stack.hear(
          renumbered,
          () -> {
            if (count[0]++ % (datagrams / 4) == 0) {
              assertThat(stack.<Integer>ask(RenumberingTest::digest)).isEqualTo(expected);
            }
            return true;
          });
      stack.hear(renumbered, () -> true);
      assertThat(stack.<Integer>ask(RenumberingTest::digest)).isEqualTo(expected);
      assertThat(stack.<Boolean>ask(view -> view.completeness().isComplete())).isTrue();
      assertThat(stack.<List<Service>>ask(view -> view.services(Viewer.ANYONE)))
          .hasSize(SERVICES)
          .allMatch(service -> service.key().id().contains("renamed"));
    }
  }

  private Stack start() throws Exception {
    Stack stack = new Stack(folder, new RecordedFindings());
    stack.setTime(Rolling.START);
    return stack;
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
    List<Group> groups = new ArrayList<>();
    new SeededGuide(SERVICES, DAYS, Rolling.START, 1)
        .forEach(group -> groups.add(new Renamed(group, namespace)));
    Path capture = folder.resolve(namespace + ".pcap");
    try (Station station =
            new Station(
                format.equals("oma") ? new OmaWriter() : new IpdcWriter(),
                new Choices(format, Rolling.FLOW),
                () -> Rolling.START);
        Transmission out = new PcapTransmitter().open(capture.toString())) {
      station.publish(groups);
      new Broadcast(station, Rolling.START).send(out, rounds, round -> {});
    }
    return capture;
  }

  private record Renamed(Group group, String namespace) implements Group {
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
