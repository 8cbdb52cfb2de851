package org.airguide.tables;

import static org.airguide.tables.Sections.eit;
import static org.airguide.tables.Sections.event;
import static org.airguide.tables.Sections.nit;
import static org.airguide.tables.Sections.number;
import static org.airguide.tables.Sections.sdt;
import static org.airguide.tables.Sections.service;
import static org.airguide.tables.Sections.title;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.airguide.api.guide.NowNext;
import org.airguide.api.guide.Viewer;
import org.airguide.api.model.Key;
import org.airguide.api.model.Service;
import org.airguide.testkit.TestReceiver;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DvbSiTest extends DvbSiRigTest {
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
  @CsvSource({"410,'Match, News'", "430,'Film, -'"})
  void aPresentFollowingThatIsStuckGivesWayToTheSchedule(int minutes, String expected) {
    air.deliver(SDT, eit(0x50, 0, 0, 0, 0, 0x50, event(3, 400, 59, "Film")));
    air.pass(minutes * 60);
    air.repeat(
        3,
        eit(0x4E, 0, 0, 1, 1, 0x4E, event(1, 0, 30, 4, title("Match"))),
        eit(0x4E, 0, 1, 1, 1, 0x4E, event(2, 30, 30, 1, title("News"))));
    assertThat(nowAndNext()).isEqualTo(expected);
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
  void aMultiplexIsOutOfReachOnceTheOneThatIsTunedNeitherListsItNorTellsOfIt() {
    byte[] other = sdt(0x46, 8, 0, service(1, 0, "Two"));
    byte[] both = nitOf(0, "0007 1234 f000 0008 1234 f000");
    byte[] alone = nitOf(1, "0007 1234 f000");
    air.repeat(30, both, SDT, other);
    air.repeat(700, both, SDT);
    assertThat(services()).containsExactly("- One", "- Two");
    air.repeat(70, alone, SDT);
    assertThat(services()).containsExactly("- One");
    air.repeat(70, alone, SDT, other);
    assertThat(services()).containsExactly("- One", "- Two");
    // A tunnel is no reason.
    air.pass(3600);
    air.repeat(70, alone, SDT);
    assertThat(services()).containsExactly("- One", "- Two");
    air.repeat(630, alone, SDT);
    assertThat(services()).containsExactly("- One");
  }

  private static byte[] nitOf(int version, String streams) {
    return Sections.section(0x40, 1, version, 0, 0, "f000", Sections.loop(0xF000, streams));
  }

  @ParameterizedTest
  @CsvSource({"4804 01000941,''", "4809 0100,''", "'',8309 00"})
  void aDamagedDescriptorOfTheSdtOrTheNitCostsNoOther(String inSdt, String inNit) {
    byte[] second = Sections.join("0002 fd", Sections.loop(0x8000, inSdt));
    air.deliver(nit(0, "8304 0001 fc01", inNit), sdt(0x42, 7, 0, second, service(1, 0, "One")));
    assertThat(services()).containsExactly("1 One", "- 2");
    assertThat(findings.codes()).contains("tables.bad-descriptor");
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
