package org.airguide.tables;

import static java.util.stream.Collectors.joining;
import static org.airguide.tables.Sections.ascii;
import static org.airguide.tables.Sections.eit;
import static org.airguide.tables.Sections.event;
import static org.airguide.tables.Sections.join;
import static org.airguide.tables.Sections.nit;
import static org.airguide.tables.Sections.number;
import static org.airguide.tables.Sections.sdt;
import static org.airguide.tables.Sections.service;
import static org.airguide.tables.Sections.sized;
import static org.airguide.tables.Sections.title;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.airguide.api.guide.NowNext;
import org.airguide.api.guide.Viewer;
import org.airguide.api.model.Content;
import org.airguide.api.model.Key;
import org.airguide.api.model.Rating;
import org.airguide.api.model.Service;
import org.airguide.api.model.Texts;
import org.airguide.api.model.TransportStreamService;
import org.airguide.fixtures.RecordedFindings;
import org.airguide.testkit.TestReceiver;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DvbSiTest {
  private static final byte[] SDT = sdt(0x42, 7, 0, service(1, 2, "One"));

  private final RecordedFindings findings = new RecordedFindings();
  @TempDir private Path folder;
  private TestReceiver receiver;
  private TunedMultiplex air;

  @BeforeEach
  void start() throws IOException {
    receiver = new TestReceiver(folder, findings);
    receiver.parts.add(TestReceiver.Part.PORTS);
    air = new TunedMultiplex(receiver.start(), "dvb-si", 0);
  }

  @AfterEach
  void stop() throws IOException {
    receiver.close();
  }

  private void restart() throws IOException {
    air.close();
    receiver.restart();
    air = new TunedMultiplex(receiver, "dvb-si", 0);
  }

  private List<String> listing() {
    return TunedMultiplex.listing(receiver, "One");
  }

  private List<String> services() {
    return receiver.services().stream()
        .map(one -> one.channel().orElse("-") + " " + one.names())
        .toList();
  }

  private String nowAndNext() {
    NowNext both = receiver.ask(view -> view.nowNext(TunedMultiplex.keyOf(receiver, "One")));
    return Stream.of(both.now(), both.next())
        .map(one -> one.map(it -> it.title(List.of())).orElse("-"))
        .collect(joining(", "));
  }

  private Content contentOf(Object... descriptors) {
    air.deliver(SDT, eit(0x50, 0, 0, 0, 0, 0x50, event(1, 0, 30, 0, descriptors)));
    return TunedMultiplex.programmes(receiver, "One").get(0).content().orElseThrow();
  }

  private TransportStreamService tuning() {
    Key key = TunedMultiplex.keyOf(receiver, "One");
    return receiver
        .ask(view -> view.tunings(key, Viewer.ANYONE))
        .get(0)
        .transportStreamService()
        .orElseThrow();
  }

  @Test
  void isCompleteOnceEverySegmentOfEveryTableHasCome() {
    List<byte[]> sections =
        List.of(
            eit(0x50, 3, 0, 8, 1, 0x51, event(1, 0, 30, "A")),
            eit(0x50, 3, 8, 8, 8, 0x51),
            eit(0x51, 9, 0, 0, 0, 0x51, event(3, 6000, 30, "C")),
            eit(0x50, 3, 1, 8, 1, 0x51, event(2, 30, 30, "B")));
    air.send(nit(0), SDT);
    for (byte[] section : sections) {
      assertThat(receiver.completeness().isComplete()).isFalse();
      air.repeat(3, section);
    }
    assertThat(receiver.completeness().isComplete()).isTrue();
    assertThat(air.reader.awaitsMore()).isFalse();
    assertThat(listing()).containsExactly("0 A", "30 B", "6000 C");
    assertThat(findings.codes()).isEmpty();
  }

  @Test
  void givesUpOnSectionsThatAreNeverSentButNotInATunnel() {
    byte[] first = eit(0x50, 0, 0, 8, 0, 0x50, event(1, 0, 30, "A"));
    air.repeat(5, nit(0), SDT, first);
    air.pass(600);
    air.repeat(20, first);
    assertThat(air.reader.awaitsMore()).isTrue();
    air.repeat(15, first);
    assertThat(receiver.completeness().isComplete()).isTrue();
    assertThat(findings.codes()).containsExactly("tables.missing-sections");
  }

  @Test
  void eventsThatLeaveASectionASegmentOrTheLastTableGo() {
    air.deliver(
        nit(0),
        SDT,
        eit(0x50, 0, 0, 8, 1, 0x51, event(1, 0, 30, "A"), event(2, 30, 30, "B")),
        eit(0x50, 0, 1, 8, 1, 0x51, event(3, 60, 30, "C")),
        eit(0x50, 0, 8, 8, 8, 0x51, event(4, 200, 30, "D")),
        eit(0x51, 0, 0, 0, 0, 0x51, event(5, 6000, 30, "E")));
    assertThat(listing()).hasSize(5);
    air.deliver(eit(0x50, 1, 0, 0, 0, 0x50, event(2, 35, 30, "B, late")));
    air.pass(1);
    assertThat(listing()).containsExactly("35 B, late");
  }

  @Test
  void aSenderThatNamesEachTableAsTheLastLosesNone() {
    byte[] later = eit(0x51, 0, 0, 0, 0, 0x51, event(5, 6000, 30, "E"));
    air.deliver(nit(0), SDT, eit(0x50, 0, 0, 0, 0, 0x50, event(1, 0, 30, "A")), later);
    air.deliver(eit(0x50, 1, 0, 0, 0, 0x50, event(1, 0, 30, "B")));
    assertThat(listing()).containsExactly("0 B", "6000 E");
  }

  @Test
  void anEventThatMovesToAnotherTableAtMidnightIsNeverMissing() {
    byte[] moving = event(5, 6000, 30, "E");
    air.deliver(nit(0), SDT, eit(0x50, 0, 0, 0, 0, 0x51), eit(0x51, 0, 0, 0, 0, 0x51, moving));
    air.deliver(eit(0x51, 1, 0, 0, 0, 0x51), eit(0x50, 1, 0, 8, 0, 0x51));
    assertThat(listing()).containsExactly("6000 E");
    air.deliver(eit(0x50, 1, 8, 8, 8, 0x51, moving));
    assertThat(listing()).containsExactly("6000 E");
  }

  @Test
  void presentFollowingOutranksTheScheduleAndAnOverrunIsStillOn() {
    air.deliver(
        SDT,
        eit(
            0x50,
            0,
            0,
            0,
            0,
            0x50,
            event(1, 0, 5, "Match"),
            event(2, 5, 30, "News"),
            event(3, 35, 30, "Film")));
    byte[] present = eit(0x4E, 0, 0, 1, 1, 0x4E, event(1, 0, 5, 4, title("Match, extra time")));
    byte[] following = eit(0x4E, 0, 1, 1, 1, 0x4E, event(2, 5, 30, 1, title("News")));
    air.pass(600);
    air.repeat(3, present, following);
    assertThat(listing()).containsExactly("0 Match, extra time", "5 News", "35 Film");
    assertThat(nowAndNext()).isEqualTo("Match, extra time, News");

    Key key = TunedMultiplex.keyOf(receiver, "One");
    NowNext later =
        receiver.guide().askAt(TestReceiver.NOON.plusSeconds(2400), view -> view.nowNext(key));
    assertThat(later.now().orElseThrow().title(List.of())).as("at another time").isEqualTo("Film");
    air.pass(120);
    assertThat(nowAndNext()).as("once it is no longer heard").isEqualTo("News, Film");

    air.repeat(
        2,
        eit(0x4E, 1, 0, 1, 1, 0x4E, event(2, 5, 30, 4, title("News"))),
        eit(0x4E, 1, 1, 1, 1, 0x4E));
    assertThat(nowAndNext()).isEqualTo("News, Film");
    air.deliver();
    assertThat(listing()).startsWith("0 Match");
  }

  @ParameterizedTest
  @CsvSource({"0,'A, B'", "1,'-, A'", "2,'-, A'", "3,'A, B'", "4,'A, B'"})
  void theRunningStatusSaysWhetherThePresentEventIsOn(int status, String expected) {
    air.repeat(
        3,
        SDT,
        eit(0x4E, 0, 0, 1, 1, 0x4E, event(1, 0, 30, status, title("A"))),
        eit(0x4E, 0, 1, 1, 1, 0x4E, event(2, 30, 30, "B")));
    assertThat(nowAndNext()).isEqualTo(expected);
  }

  @Test
  void aServiceGoesByItsNumberUntilItsSdtComesAndGoesWithItsEvents() throws IOException {
    byte[] events = eit(0x50, 0, 0, 0, 0, 0x50, event(1, 0, 30, "A"));
    air.deliver(events);
    assertThat(services()).containsExactly("- 1");
    air.deliver(SDT);
    air.deliver(nit(0, "5f04 00000028 8304 0001 fc0c"));
    assertThat(services()).containsExactly("12 One");
    restart();
    air.deliver(events);
    assertThat(services()).as("the parts that have not come again").containsExactly("12 One");
    air.deliver(nit(0), sdt(0x42, 7, 1, service(2, 0, "Two")));
    assertThat(services()).containsExactly("- Two");
    air.deliver(sdt(0x42, 7, 2, service(1, 0, "One")));
    assertThat(listing()).isEmpty();
    air.deliver(events);
    assertThat(listing()).containsExactly("0 A");
  }

  @ParameterizedTest
  @CsvSource({
    "5f04 00000028 8304 0001 fc0c,12 One",
    "5f04 0000233a 8308 0009 fc01 0001 ff21,801 One",
    "5f04 00000029 8304 0001 c7d0,2000 One",
    "5f04 00000029 8304 0001 c001 870b 01 01 41 4e4f52 04 0001 fc09,9 One",
    "8304 0001 fc0c,12 One",
    "5f04 00000002 8304 0001 fc0c,- One",
    "5f04 00000028 5f04 000000c0 8304 0001 fc0c,- One",
    "5f04 00000028 8304 0001 7c0c,"
  })
  void aChannelNumberMeansWhatItsSpecifierSays(String descriptors, String listed) {
    air.deliver(nit(0, descriptors), SDT);
    assertThat(services()).isEqualTo(listed == null ? List.of() : List.of(listed));
  }

  // The first two are the examples of EN 300 468 6.2.13.
  @ParameterizedTest
  @CsvSource({
    "430b 01175725 0192 81 0274500 3,DVB_S,11757250000",
    "440b 03120000 fff2 03 0068750 f,DVB_C,312000000",
    "430b 01175725 0192 86 0274500 3,DVB_S2,11757250000",
    "5a0b 02d34440 1f 85 52 ffffffff,DVB_T,474000000",
    "5a0b ffffffff 1f 85 52 ffffffff,DVB_T,0",
    "7f0d 04 00 8001 0364 0001 03043dc0 00,DVB_T2,506096000"
  })
  void aTuningHasTheTripletAndTheFrequency(
      String descriptor, TransportStreamService.DeliverySystem system, long hertz) {
    air.deliver(nit(0, descriptor), SDT);
    TransportStreamService tuning = tuning();
    assertThat(
            List.of(
                tuning.originalNetworkId().orElseThrow(),
                tuning.transportStreamId(),
                tuning.serviceId()))
        .containsExactly(0x1234, 7, 1);
    assertThat(tuning.deliverySystem()).isEqualTo(system);
    assertThat(tuning.frequency().orElse(0)).isEqualTo(hertz);
    assertThat(tuning.deliverySystemDescriptors()).isEqualTo(join(descriptor));
  }

  @Test
  void textsAreJoinedAcrossDescriptorsEvenWithinACharacter() {
    Content content =
        contentOf(
            "4d",
                sized(
                    ascii("ger"),
                    sized("86", ascii("Tat"), "87", ascii("ort")),
                    sized(ascii("Folge 3"))),
            "4e",
                sized(
                    "11",
                    ascii("ger"),
                    sized("00", sized(ascii("ller"))),
                    sized("15 a4", ascii("t."))),
            "4e",
                sized(
                    "01",
                    ascii("ger"),
                    sized(sized(ascii("Regie")), sized(ascii("M"), "c875")),
                    sized("15", ascii("Es ist sp"), "c3")),
            "4d", sized(ascii("eng"), sized(ascii("Crime scene")), "00"));
    assertThat(content.names().byLanguage()).isEqualTo(Map.of("de", "Tatort", "en", "Crime scene"));
    assertThat(content.descriptions().in(List.of("deu")))
        .startsWith("Folge 3\nEs ist spät.\n")
        .contains("Regie: Müller");
  }

  @Test
  void readsGenresRatingsComponentsAndCrids() {
    air.deliver(nit(0, "73", sized(ascii("tv.example"))));
    Content content =
        contentOf(
            title("A"),
            "5406 4300 1c00 f100",
            "5508",
            ascii("FRA"),
            "09",
            ascii("ESP"),
            "10",
            "5006 f103 01",
            ascii("eng"),
            "5006 f444 02",
            ascii("fre"),
            "5006 f310 03",
            ascii("ita"),
            "76",
            sized("04", sized(ascii("/P1")), "c8", sized(ascii("Other.example/S2"))));
    assertThat(content.genres())
        .map(Texts::toString)
        .containsExactly("Football / Soccer", "Movie / Drama");
    assertThat(content.ratings())
        .singleElement()
        .returns(12, Rating::level)
        .returns(Rating.AGE, Rating::system);
    assertThat(content.audioLanguages().values()).containsExactly("fr");
    assertThat(content.globalId()).contains("crid://tv.example/p1");
    assertThat(content.seriesId()).contains("crid://other.example/s2");
    assertThat(content.element().children("Descriptor").get(1).text()).isEqualTo("43001c00f100");
  }

  @Test
  void aSettingNamesTheTableOfANetworkThatDeclaresNone() throws IOException {
    Object[] latin1 = {title("Caf\u00e9")};
    assertThat(contentOf(latin1).names()).hasToString("CafØ");
    receiver.settings.put("characterTable", new String[] {"ISO-8859-5", "0x1234:iso8859-1"});
    restart();
    assertThat(contentOf(latin1).names()).hasToString("Café");
  }

  @Test
  void damageCostsOnlyItsOwnDescriptorOrSection() {
    air.deliver(
        SDT,
        eit(0x50, 0, 0, 16, 0, 0x50, event(1, 0, 30, 0, "5403 100020", title("A"), "4e09 00")),
        eit(0x50, 0, 8, 16, 8, 0x50, event(2, 200, 30, "B"), "0003 f49e 120000 003000 0fff"),
        eit(0x50, 0, 16, 16, 16, 0x50, event(4, 400, 30, "D")));
    assertThat(listing()).containsExactly("0 A", "400 D");
    assertThat(findings.codes()).containsOnly("tables.bad-descriptor", "tables.bad-section");
  }

  @Test
  void aServiceInTwoMultiplexesIsOneAndItsOwnScheduleCountsWhileItIsFresh() {
    byte[] own = eit(0x50, 0, 0, 0, 0, 0x50, event(1, 0, 30, "In full"));
    try (TunedMultiplex home = new TunedMultiplex(receiver, "dvb-si", 474)) {
      home.deliver(SDT, own);
    }
    for (int hours : new int[] {0, 7}) {
      air.pass(hours * 3600);
      try (TunedMultiplex other = new TunedMultiplex(receiver, "dvb-si", 482)) {
        other.deliver(
            sdt(0x42, 8, 0, service(2, 0, "Two")),
            sdt(0x46, 7, 5, service(1, 3, "One")),
            eit(0x60, 9, 0, 0, 0, 0x60, event(1, 0, 30, "In short")));
      }
      assertThat(services()).containsExactly("- One", "- Two");
      assertThat(listing()).containsExactly(hours == 0 ? "0 In full" : "0 In short");
      assertThat(tuning().frequency()).hasValue(474_000_000);
    }
  }

  @Test
  void aMultiplexIsOutOfReachOnceItsFrequencyCarriesAnotherOrNone() {
    for (int stream : new int[] {7, 8}) {
      try (TunedMultiplex here = new TunedMultiplex(receiver, "dvb-si", 474)) {
        here.repeat(16, sdt(0x42, stream, 0, service(1, 0, "On " + stream)));
      }
      assertThat(services()).containsExactly("- On " + stream);
    }
    TunedMultiplex.formatOf(receiver, "dvb-si").vacant("the tuner at 474");
    receiver.settle();
    List<Service> elsewhere = receiver.ask(view -> view.servicesOutOfReach(Viewer.ANYONE));
    assertThat(elsewhere).hasSize(2);
  }

  @Test
  void aRepeatAllocatesNothing() {
    byte[][] sections = {
      nit(0),
      SDT,
      eit(0x4E, 0, 0, 1, 1, 0x4E, event(1, 0, 30, "A")),
      eit(0x4E, 7, 1, 1, 1, 0x4E),
      eit(0x50, 0, 0, 0, 0, 0x50, event(1, 0, 30, "A"))
    };
    air.repeat(3, sections);
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    long before = threads.getCurrentThreadAllocatedBytes();
    for (int round = 0; round < 2000; round++) {
      air.send(sections);
    }
    assertThat(threads.getCurrentThreadAllocatedBytes() - before).isLessThan(2000);
    assertThat(receiver.completeness().isComplete()).isTrue();
  }

  @Test
  void theSameEventsWriteNothingInANewVersionOrAfterARestart() throws IOException {
    IntFunction<byte[][]> round =
        version ->
            new byte[][] {
              nit(version, "8304 0001 fc0c"),
              sdt(0x42, 7, version, service(1, 3, "One")),
              eit(0x4E, version, 0, 0, 0, 0x4E, event(1, 0, 30, version, title("A"))),
              eit(0x50, version, 0, 0, 0, 0x50, event(1, 0, 30, "A"))
            };
    air.deliver(round.apply(0));
    restart();
    String before = TunedMultiplex.storeState(folder);
    air.deliver(round.apply(0));
    air.deliver(round.apply(4));
    assertThat(TunedMultiplex.storeState(folder)).isEqualTo(before);
    air.deliver(eit(0x50, 5, 0, 0, 0, 0x50, event(2, 30, 30, "B")));
    assertThat(TunedMultiplex.storeState(folder)).isNotEqualTo(before);
  }

  @Test
  void takesOnlyTheHoursAheadThatItIsSetTo() throws IOException {
    receiver.settings.put("hoursAhead", 6);
    restart();
    byte[][] sections = {
      SDT,
      eit(0x50, 0, 0, 8, 0, 0x50, event(1, 0, 30, "A")),
      eit(0x50, 0, 8, 8, 8, 0x50, event(2, 420, 30, "B"))
    };
    air.deliver(sections);
    assertThat(listing()).containsExactly("0 A");
    air.pass(2 * 3600);
    air.pass(1);
    air.deliver(sections);
    assertThat(listing()).containsExactly("0 A", "420 B");
  }

  /**
   * Editions with random events in random sections are heard in part, in any order, across
   * restarts.
   */
  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3})
  void afterOneWholeRoundTheGuideIsWhatIsOnAir(long seed) throws IOException {
    Random random = new Random(seed);
    for (int edition = 0; edition < 25; edition++) {
      List<byte[]> sections = new ArrayList<>(List.of(nit(0), SDT));
      List<String> expected = new ArrayList<>();
      List<Integer> ids = new ArrayList<>(IntStream.range(0, 80).boxed().toList());
      Collections.rotate(ids, random.nextInt(4));
      int lastTable = 0x50 + random.nextInt(3);
      int version = edition % 32;
      for (int table = 0x50; table <= lastTable; table++) {
        int[] sizes = random.ints(1 + random.nextInt(3), 1, 3).toArray();
        int last = 8 * (sizes.length - 1) + sizes[sizes.length - 1] - 1;
        for (int number = 0; number <= last; number++) {
          List<byte[]> events = new ArrayList<>();
          for (int i = number % 8 < sizes[number / 8] ? random.nextInt(3) : 0; i > 0; i--) {
            int start = 10 * expected.size();
            String name = "T" + random.nextInt(2);
            events.add(event(ids.get(expected.size()), start, 10, name));
            expected.add(start + " " + name);
          }
          if (number % 8 < sizes[number / 8]) {
            sections.add(
                eit(
                    table,
                    version,
                    number,
                    last,
                    (number & -8) + sizes[number / 8] - 1,
                    lastTable,
                    events.toArray()));
          }
        }
      }
      Collections.shuffle(sections, random);
      air.deliver(sections.subList(0, random.nextInt(sections.size())).toArray(byte[][]::new));
      if (random.nextInt(5) == 0) {
        restart();
      }
      if (random.nextInt(3) > 0) {
        air.deliver(sections.toArray(byte[][]::new));
        air.repeat(40, sections.toArray(byte[][]::new));
        air.deliver();
        assertThat(listing()).as("edition " + edition).isEqualTo(expected);
        assertThat(receiver.completeness().isComplete()).isTrue();
      }
    }
  }

  @Test
  void subTablesPastTheLimitAreLeftOutWithAFinding() {
    air.deliver(SDT, eit(0x50, 0, 0, 0, 0, 0x50, event(1, 0, 30, "A")));
    for (int service = 2; service < 1100; service++) {
      air.send(eit(7, service, new int[] {0x5F, 0, 0, 0, 0, 0x5F}));
    }
    air.deliver(eit(0x50, 1, 0, 0, 0, 0x50, event(1, 0, 30, 0, title("B"), "5f04", number(4, 1))));
    assertThat(findings.codes()).containsExactly("tables.past-limit");
    assertThat(listing()).containsExactly("0 B");
  }
}
