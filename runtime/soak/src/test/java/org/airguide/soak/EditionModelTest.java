package org.airguide.soak;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.airguide.api.bearer.Flow;
import org.airguide.api.guide.GuideView;
import org.airguide.api.guide.Programme;
import org.airguide.api.guide.Viewer;
import org.airguide.api.model.Service;
import org.airguide.api.model.Span;
import org.airguide.fixtures.RecordedFindings;
import org.airguide.flute.send.FluteSender;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * A seeded head-end is updated, renumbered and started again, while the receiver loses packets, is
 * switched off, hears a second transmitter and changes city. After each datagram nothing shown may
 * be blank or doubled, and after three clean rounds the guide must be the one on air.
 */
class EditionModelTest {
  private static final int STEPS = 8;
  private static final Flow SECOND =
      new Flow(
          Flow.address("192.0.2.2"), RollingHeadEnd.FLOW.destination(), RollingHeadEnd.FLOW.port());

  private final RecordedFindings findings = new RecordedFindings();
  private final List<String> history = new ArrayList<>();
  private final Map<String, InventedEdition> elsewhere = new HashMap<>();

  /** The half hours of this city's services that have been shown with a title. */
  private final Set<String> titled = new HashSet<>();

  @TempDir Path folder;
  private Random random;
  private boolean ipdc;
  private boolean fullTables;
  private SoakReceiver receiver;
  private Instant now = InventedEdition.START.minus(Duration.ofHours(12));
  private InventedEdition edition = new InventedEdition("Harbour", "a", "a", 7, 0, 70, 0);
  private List<FluteSender> carousel;
  private int serial;

  static Stream<Arguments> seeds() {
    // Seed 27 switches off between the first and second rounds of a new descriptor. The others
    // renumber the services, while their schedules keep their ids or arrive first.
    return IntStream.concat(
            IntStream.range(0, Integer.getInteger("airguide.edition.seeds", 3)),
            IntStream.of(27, 58, 198))
        .distinct()
        .boxed()
        .flatMap(seed -> Stream.of(Arguments.of("oma", seed), Arguments.of("ipdc", seed)));
  }

  @AfterEach
  void close() throws IOException {
    receiver.close();
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void theGuideIsTheOneOnAirAndIsNeverBlankOrDoubled(String format, int seed) throws IOException {
    random = new Random(seed * 7919L);
    ipdc = format.equals("ipdc");
    fullTables = seed % 2 == 0;
    switchOn();
    air(edition);
    cleanRounds();
    for (int step = 0; step < STEPS; step++) {
      change();
      for (int lossy = random.nextInt(3); lossy > 0; lossy--) {
        history.add("a round with loss");
        round(0.3, List.of());
        if (random.nextInt(6) == 0) {
          history.add("ignition off");
          receiver.close();
          switchOn();
          check();
        }
      }
      cleanRounds();
    }
  }

  private void change() throws IOException {
    InventedEdition old = edition;
    String fresh = "n" + ++serial;
    String services = random.nextInt(4) == 0 ? fresh : old.serviceIds();
    String programmes = random.nextBoolean() ? fresh : old.programmeIds();
    int firstId = random.nextInt(3) == 0 ? 10 * serial : old.firstId();
    switch (random.nextInt(5)) {
      case 0, 1 -> {
        air(
            new InventedEdition(
                old.city(),
                services,
                programmes,
                old.version() + 1,
                firstId,
                old.firstToi() + 10,
                serial));
        if (random.nextBoolean()) {
          cleanRounds();
          hearSecondTransmitter(old);
        }
      }
      case 2 -> air(new InventedEdition(old.city(), services, programmes, 1, firstId, 10, serial));
      case 3 ->
          air(
              new InventedEdition(
                  old.city(),
                  services,
                  programmes,
                  old.version(),
                  old.firstId(),
                  old.firstToi(),
                  serial));
      default -> {
        String city = old.city().equals("Harbour") ? "Summit" : "Harbour";
        elsewhere.put(old.city(), old);
        titled.clear();
        air(
            elsewhere.getOrDefault(
                city,
                new InventedEdition(
                    city, services, programmes, 1 + random.nextInt(12), firstId, 70, serial)));
      }
    }
  }

  /** One that lags behind is heard beside the first, and must change nothing. */
  private void hearSecondTransmitter(InventedEdition lagging) throws IOException {
    history.add("a second transmitter with " + lagging);
    List<FluteSender> second = lagging.carousel(ipdc, fullTables);
    for (int i = 0; i < 5; i++) {
      round(0, second);
      assertThat(receiver.<Object>ask(EditionModelTest::listing))
          .as("%s", history)
          .isEqualTo(edition.listing());
    }
  }

  private void air(InventedEdition next) {
    history.add(next.toString());
    edition = next;
    carousel = next.carousel(ipdc, fullTables);
  }

  private void cleanRounds() throws IOException {
    history.add("three clean rounds");
    for (int i = 0; i < 3; i++) {
      round(0, List.of());
    }
    assertThat(receiver.<Object>ask(EditionModelTest::listing))
        .as("%s", history)
        .isEqualTo(edition.listing());
    assertThat(receiver.<Boolean>ask(view -> view.completeness().isComplete()))
        .as("%s", history)
        .isTrue();
  }

  private void round(double loss, List<FluteSender> second) throws IOException {
    send(RollingHeadEnd.FLOW, carousel, loss);
    send(SECOND, second, loss);
    now = now.plusSeconds(60);
    receiver.pass(Duration.ofSeconds(60));
  }

  private void send(Flow flow, List<FluteSender> sessions, double loss) throws IOException {
    for (FluteSender session : sessions) {
      while (session.next(now)) {
        if (random.nextDouble() >= loss) {
          receiver.inject(flow, session.datagram());
          receiver.settle();
          check();
        }
      }
    }
  }

  private void switchOn() throws IOException {
    receiver = new SoakReceiver(folder, findings);
    receiver.setTime(now);
  }

  private void check() {
    Set<String> shown = receiver.ask(this::titledHalfHours);
    assertThat(shown).as("blank after %s", history).containsAll(titled);
    shown.stream().filter(one -> one.startsWith(edition.city())).forEach(titled::add);
  }

  private Set<String> titledHalfHours(GuideView view) {
    List<Service> services = view.services(Viewer.ANYONE);
    assertThat(services.stream().map(service -> service.names().toString()))
        .as("doubled after %s", history)
        .doesNotHaveDuplicates();
    Set<String> shown = new HashSet<>();
    for (Service service : services) {
      Instant free = Instant.MIN;
      for (Programme programme : view.programmes(service.key(), Span.ALWAYS)) {
        assertThat(programme.start()).as("doubled after %s", history).isAfterOrEqualTo(free);
        free = programme.stop();
        for (Instant time = programme.start();
            time.isBefore(free) && programme.content().isPresent();
            time = time.plusSeconds(1800)) {
          shown.add(service.names() + " at " + time);
        }
      }
    }
    return shown;
  }

  private static Map<String, Map<Instant, String>> listing(GuideView view) {
    Map<String, Map<Instant, String>> listing = new TreeMap<>();
    for (Service service : view.services(Viewer.ANYONE)) {
      Map<Instant, String> titles = new TreeMap<>();
      view.programmes(service.key(), Span.ALWAYS)
          .forEach(programme -> titles.put(programme.start(), programme.title(List.of())));
      listing.put(service.names().toString(), titles);
    }
    return listing;
  }
}
