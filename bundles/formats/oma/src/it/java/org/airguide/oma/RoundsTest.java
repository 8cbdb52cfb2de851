package org.airguide.oma;

import static org.airguide.oma.OmaBytes.entry;
import static org.airguide.oma.OmaBytes.schedule;
import static org.airguide.oma.OmaBytes.service;
import static org.airguide.oma.OmaBytes.sgdd;
import static org.airguide.oma.OmaBytes.showing;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.math.BigInteger;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.airguide.api.bearer.Flow;
import org.airguide.api.guide.GuideControl;
import org.airguide.api.guide.Programme;
import org.airguide.api.guide.Viewer;
import org.airguide.api.model.Service;
import org.airguide.api.model.Span;
import org.airguide.flute.send.FluteSender;
import org.airguide.flute.send.OutgoingFile;
import org.junit.jupiter.api.Test;

/** What a carousel keeps repeating is the guide, and what is shown stays until that has arrived. */
class RoundsTest extends OmaRigTest {
  private static final Duration ROUND = Duration.ofSeconds(10);

  private int toi;

  @Test
  void aHeadEndThatStartsAgainWithLowVersionsIsFollowedInThreeRounds() throws IOException {
    rounds(3, descriptor("d", 90, "s:90"), unit(service("s", 90, "", "before")));
    FluteSender[] after = {descriptor("d", 0, "s:0"), unit(service("s", 0, "", "after"))};

    rounds(2, after);
    assertThat(rig.nameOf("s")).isEqualTo("before");
    assertThat(rig.completeness().isComplete()).isFalse();

    rounds(1, after);
    assertThat(rig.nameOf("s")).isEqualTo("after");
    assertThat(rig.completeness().isComplete()).isTrue();
    assertThat(rig.findings.codes()).contains("guide.versions-overruled");
  }

  @Test
  void aGuideWithNoDescriptorFollowsItsUnits() throws IOException {
    rounds(3, unit(service("s", 90, "", "before"), service("dropped", "")));
    rounds(3, unit(service("s", 0, "", "after")));
    assertThat(rig.services()).extracting(one -> one.names().toString()).containsExactly("after");
  }

  @Test
  void aStrayOldEditionChangesNothing() throws IOException {
    FluteSender[] current = {descriptor("d", 7, "s:7"), unit(service("s", 7, "", "current"))};
    rounds(2, current);
    rounds(1, descriptor("d", 6, "s:6"), unit(service("s", 6, "", "older")));
    rounds(1, unit(service("s", 7, "", "an earlier export")));
    assertThat(rig.nameOf("s")).isEqualTo("current");
    assertThat(rig.completeness().isComplete()).isTrue();

    rounds(5, current);
    assertThat(rig.nameOf("s")).isEqualTo("current");
    assertThat(rig.completeness().isComplete()).isTrue();
  }

  @Test
  void aStrayHighVersionIsIncompleteAndGivesWayToWhatIsRepeated() throws IOException {
    FluteSender[] current = {descriptor("d", 1, "s:1"), unit(service("s", 1, "", "current"))};
    rounds(2, current);
    rounds(1, unit(service("s", 99, "", "stray")));
    assertThat(rig.completeness().missing()).isEqualTo(1);

    rounds(3, current);
    assertThat(rig.nameOf("s")).isEqualTo("current");
    assertThat(rig.completeness().isComplete()).isTrue();
  }

  @Test
  void ofTwoEditionsOnAirTheHigherStaysUntilItFallsSilent() throws IOException {
    FluteSender[] lower = {descriptor("d", 1, "s:1"), unit(service("s", 1, "", "lower"))};
    FluteSender[] higher = {descriptor("d", 2, "s:2"), unit(service("s", 2, "", "higher"))};
    for (int round = 0; round < 8; round++) {
      rounds(1, lower[0], lower[1], higher[0], higher[1]);
      assertThat(rig.nameOf("s")).isEqualTo("higher");
    }
    rounds(3, lower);
    assertThat(rig.nameOf("s")).isEqualTo("lower");
    rounds(3, lower[0], lower[1], higher[0], higher[1]);
    assertThat(rig.nameOf("s")).isEqualTo("higher");
    assertThat(rig.completeness().isComplete()).isTrue();
  }

  @Test
  void aSlowDescriptorIsGoneOnlyByItsOwnPeriodEvenAfterARestart() throws IOException {
    FluteSender fast = descriptor("fast", 1, "a:0");
    FluteSender slow = descriptor("slow", 1, "b:0");
    rounds(1, slow, fast, unit(service("a", ""), service("b", "")));
    for (int turn = 0; turn < 3; turn++) {
      rounds(9, fast);
      assertThat(rig.serviceIds()).containsExactly("a", "b");
      rounds(1, slow, fast);
    }
    rig.restart();
    rounds(19, fast);
    assertThat(rig.serviceIds()).containsExactly("a", "b");

    rounds(8, fast);
    assertThat(rig.serviceIds()).containsExactly("a");
    assertThat(rig.findings.codes()).contains("oma.descriptor-gone");
    rounds(1, slow);
    assertThat(rig.serviceIds()).containsExactly("a", "b");
  }

  @Test
  void aTunnelMakesNoDescriptorLookGone() throws IOException {
    FluteSender fast = descriptor("fast", 1, "a:0");
    FluteSender slow = descriptor("slow", 1, "b:0");
    for (int turn = 0; turn < 2; turn++) {
      rounds(1, slow, fast, unit(service("a", ""), service("b", "")));
      rounds(9, fast);
    }
    rig.pass(Duration.ofHours(1));
    rounds(9, fast);
    assertThat(rig.serviceIds()).containsExactly("a", "b");
  }

  @Test
  void aDescriptorThatIsListedButLostStays() throws IOException {
    FluteSender both = descriptor("heard", 1, "a:0");
    put(both, "sgdd+xml", OmaBytes.bytes(sgdd("lost", 1, entry("", "", "b:0"))));
    rounds(3, both, unit(service("a", ""), service("b", "")));
    for (int round = 0; round < 9; round++) {
      for (int packet = 0; both.next(rig.now); packet++) {
        if (packet < 2) {
          rig.inject(OmaRig.ENTRY, both.datagram());
        }
      }
      rig.pass(ROUND);
    }
    assertThat(rig.serviceIds()).containsExactly("a", "b");
  }

  @Test
  void aProgrammeStaysWithItsTitleUntilItsReplacementHasArrived() throws IOException {
    rounds(
        1,
        descriptor("d", 1, "s:0", "h1:0", "old:0"),
        unit(
            service("s", ""),
            schedule("h1", "s", "", showing("old", 6000, 6120)),
            OmaBytes.content("old", "")));
    rounds(1, descriptor("d", 2, "s:0", "h2:0", "first:0", "second:0"));
    rig.restart();
    rig.pass(Duration.ofDays(3));
    rounds(
        1,
        unit(schedule("h2", "s", "", showing("first", 6000, 6060), showing("second", 6060, 6120))));
    assertThat(listing()).containsExactly("old 6000-6120");
    assertThat(rig.<List<Programme>>ask(view -> view.search("old", Span.ALWAYS, 9))).hasSize(1);

    rounds(1, unit(OmaBytes.content("first", "")));
    assertThat(listing()).containsExactly("first 6000-6060", "old 6060-6120");
    assertThat(rig.completeness().isComplete()).isFalse();

    rounds(1, unit(OmaBytes.content("second", "")));
    assertThat(listing()).containsExactly("first 6000-6060", "second 6060-6120");
    assertThat(rig.<List<Programme>>ask(view -> view.search("old", Span.ALWAYS, 9))).isEmpty();
  }

  @Test
  void aProgrammeThatIsCancelledGoesOnceTheGuideIsWhole() throws IOException {
    rounds(
        1,
        descriptor("d", 1, "s:0", "h:0", "c:0"),
        unit(
            service("s", ""),
            schedule("h", "s", "", showing("c", 0, 60)),
            OmaBytes.content("c", "")));
    rounds(1, descriptor("d", 2, "s:0", "other:0"));
    assertThat(listing()).containsExactly("c 0-60");
    rounds(1, unit(service("other", "")));
    assertThat(listing()).isEmpty();
  }

  @Test
  void anotherStationTakesTheListAtOnceAndTheFirstComesBackFromTheStore() throws IOException {
    FluteSender alpha = descriptor("d", 3, "alpha:0", "h:0", "c:0");
    rounds(
        3,
        alpha,
        unit(
            service("alpha", ""),
            schedule("h", "alpha", "", showing("c", 6000, 6060)),
            OmaBytes.content("c", "")));
    Instant left = rig.now;
    rounds(3, descriptor("d", 7, "beta:0", "never:0"), unit(service("beta", "")));
    assertThat(rig.serviceIds()).containsExactly("beta");
    assertThat(rig.<List<Service>>ask(view -> view.servicesOutOfReach(Viewer.ANYONE)))
        .extracting(one -> one.key().id())
        .containsExactly("alpha");
    assertThat(rig.<Optional<Instant>>ask(view -> view.lastHeard(OmaRig.key("alpha"))))
        .contains(left);

    rounds(1, unit(service("never", "")));
    rig.pass(Duration.ofDays(3));
    rig.restart();
    rounds(3, alpha);
    assertThat(rig.serviceIds()).containsExactly("alpha");
    assertThat(rig.programmes("alpha"))
        .extracting(one -> one.title(List.of()))
        .containsExactly("c");
  }

  @Test
  void aKeptGuideIsIncompleteUntilItsUnitsAreKnownToBeUnchanged() throws IOException {
    String declared =
        entry(OmaBytes.transport(OmaRig.ENTRY, 2, ""), "transportObjectID='500'", "s:1");
    rig.descriptor(sgdd("d", 1, declared));
    rig.send(OmaRig.ENTRY, 2, 500, "", OmaBytes.published(service("s", 1, "", "before")));
    rig.restart();

    rig.descriptor(sgdd("d", 1, declared));
    assertThat(rig.completeness().isComplete()).isFalse();
    rig.send(OmaRig.ENTRY, 2, 500, "", OmaBytes.published(service("s", 1, "", "after")));
    assertThat(rig.nameOf("s")).isEqualTo("after");
    assertThat(rig.completeness().isComplete()).isTrue();
  }

  @Test
  void aStoreThatHasOneStationUnderTwoOriginsIsMendedAtTheStart() throws IOException {
    Flow units = Flow.parse("udp://233.252.0.2:4000");
    Flow other = Flow.parse("udp://233.252.0.3:4000");
    rig.settings.put("entryPoints", List.of(OmaRig.ORIGIN, units.toString(), other.toString()));
    rig.restart();
    rounds(1, descriptor("d", 1, "s:1"), unit(service("s", 1, "", "Harbour")));
    rig.send(units, unit(service("s", 1, "", "Harbour"), OmaBytes.content("c", "")));
    rig.send(other, unit(service("s", 1, "", "Summit")));
    assertThat(rig.services()).hasSize(3);

    rig.settings.put("entryPoints", OmaRig.ORIGIN);
    rig.restart();
    assertThat(rig.services())
        .extracting(one -> one.names() + " at " + one.key().origin())
        .containsExactly("Harbour at " + OmaRig.ORIGIN, "Summit at " + other);
    assertThat(rig.nameOf("c")).isEqualTo("c");
  }

  @Test
  void anOriginThatIsForgottenIsReceivedAnew() throws IOException {
    FluteSender[] air = {descriptor("d", 1, "s:0"), unit(service("s", ""))};
    rounds(1, air);
    rig.service(GuideControl.class).forget(OmaRig.ORIGIN);
    rig.settle();
    assertThat(rig.serviceIds()).isEmpty();
    rounds(1, air);
    assertThat(rig.serviceIds()).containsExactly("s");
  }

  @Test
  void aStrayUnitUnderTheSameVersionAndToiChangesNothing() throws IOException {
    FluteSender[] current = {descriptor("d", 1, "s:1"), unit(service("s", 1, "", "current"))};
    rounds(3, current);
    toi--;
    rounds(1, unit(service("s", 1, "", "stray")));
    assertThat(rig.nameOf("s")).isEqualTo("current");
  }

  @Test
  void aHigherEditionThatIsSlowerUnderTheSameToisDoesNotFlap() throws IOException {
    FluteSender[] lower = {descriptor("d", 6, "s:6"), unit(service("s", 6, "", "lower"))};
    toi = 0;
    FluteSender[] higher = {descriptor("d", 7, "s:7"), unit(service("s", 7, "", "higher"))};
    for (int turn = 0; turn < 5; turn++) {
      rounds(1, higher[0], higher[1], lower[0], lower[1]);
      rounds(3, lower);
      if (turn > 0) {
        assertThat(rig.nameOf("s")).isEqualTo("higher");
      }
    }
  }

  @Test
  void unitsThatComeBeforeTheirDescriptorAreFollowedInThreeRoundsToo() throws IOException {
    rounds(3, unit(service("s", 7, "", "before")), descriptor("d", 7, "s:7"));
    rounds(3, unit(service("s", 1, "", "after")), descriptor("d", 1, "s:1"));
    assertThat(rig.nameOf("s")).isEqualTo("after");
  }

  @Test
  void aStrayDescriptorWithAnotherIdDoublesNoProgramme() throws IOException {
    FluteSender[] current = {
      descriptor("d", 7, "s:0", "h:0", "c:0"),
      unit(service("s", ""), schedule("h", "s", "", showing("c", 0, 60)), OmaBytes.content("c", ""))
    };
    rounds(3, current);
    rounds(
        1,
        descriptor("e", 6, "s:0", "g:0", "old:0"),
        unit(schedule("g", "s", "", showing("old", 0, 60)), OmaBytes.content("old", "")));
    for (int round = 0; round < 5; round++) {
      assertThat(listing()).containsExactly("c 0-60");
      rounds(1, current);
    }
  }

  @Test
  void aDescriptorIsOnlyLostWhileItsOwnUnitsAreSent() throws IOException {
    FluteSender heard = descriptor("heard", 1, "a:0");
    FluteSender units = unit(service("a", ""), service("b", ""));
    String declared =
        entry(OmaBytes.transport(OmaRig.ENTRY, 2, ""), "transportObjectID='" + toi + "'", "b:0");
    rounds(
        3,
        heard,
        put(rig.session(1).build(), "sgdd+xml", OmaBytes.bytes(sgdd("lost", 1, declared))),
        units);
    rounds(8, heard, units);
    assertThat(rig.serviceIds()).containsExactly("a", "b");
    rounds(3, heard);
    assertThat(rig.serviceIds()).containsExactly("a");
  }

  private List<String> listing() {
    return rig.programmes("s").stream()
        .map(
            one ->
                "%s %d-%d"
                    .formatted(one.title(List.of()), minutes(one.start()), minutes(one.stop())))
        .toList();
  }

  private static long minutes(Instant time) {
    return Duration.between(OmaRig.NOON, time).toMinutes();
  }

  /** A descriptor in a file table of its own. */
  private FluteSender descriptor(String id, long version, String... fragments) {
    return put(
        rig.session(1).build(),
        "sgdd+xml",
        OmaBytes.bytes(sgdd(id, version, entry("", "", fragments))));
  }

  private FluteSender unit(String... fragments) {
    return put(rig.session(2).build(), "sgdu", OmaBytes.published(fragments));
  }

  private FluteSender put(FluteSender sender, String type, byte[] bytes) {
    sender.put(
        BigInteger.valueOf(++toi),
        OutgoingFile.of("file-" + type, bytes).withType("application/vnd.oma.bcast." + type));
    return sender;
  }

  private void rounds(int count, FluteSender... senders) throws IOException {
    for (int round = 0; round < count; round++) {
      for (FluteSender sender : senders) {
        rig.send(OmaRig.ENTRY, sender);
      }
      rig.pass(ROUND);
    }
  }
}
