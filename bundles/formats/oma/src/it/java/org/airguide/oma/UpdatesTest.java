package org.airguide.oma;

import static org.airguide.oma.OmaBytes.entry;
import static org.airguide.oma.OmaBytes.service;
import static org.airguide.oma.OmaBytes.sgdd;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import java.io.IOException;
import java.time.Duration;
import java.util.Base64;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.airguide.api.guide.Completeness;
import org.airguide.api.guide.GuideChange;
import org.airguide.api.guide.GuideListener;
import org.airguide.api.guide.GuideView;
import org.airguide.api.guide.Programme;
import org.airguide.api.model.Fragment;
import org.airguide.api.model.Service;
import org.airguide.api.model.Span;
import org.airguide.base.bytes.Compression;
import org.airguide.fixtures.Await;
import org.junit.jupiter.api.Test;

class UpdatesTest extends OmaRigTest {
  private static final Duration HOUR = Duration.ofHours(1);

  @Test
  void aHigherVersionReplacesAnEqualOrLowerOneDoesNotAndVersionsWrap() throws IOException {
    rig.give(
        service("s", 4294967294L, "", "first"),
        service("s", 4294967294L, "", "equal"),
        service("s", 4294967000L, "", "lower"));
    assertThat(rig.nameOf("s")).isEqualTo("first");
    rig.give(service("s", 1, "", "wrapped"), service("s", 4294967295L, "", "late"));
    assertThat(rig.nameOf("s")).isEqualTo("wrapped");
  }

  @Test
  void aFutureVersionWaitsAcrossARestartAndListenersHearItTakeOver() throws Exception {
    rig.give(service("s", 2, "validFrom='@+60'", "later"), service("s", 1, "", "now"));
    rig.restart();
    rig.pass(Duration.ofSeconds(3599));
    assertThat(rig.nameOf("s")).isEqualTo("now");
    BlockingQueue<String> heard = new LinkedBlockingQueue<>();
    rig.offer(GuideListener.class, change -> heard.add(rig.nameOf("s")));
    rig.pass(Duration.ofSeconds(1));
    assertThat(heard.poll(1, TimeUnit.MINUTES)).isEqualTo("later");
  }

  @Test
  void aWaitingScheduleBringsItsProgrammesOnlyWhenItBegins() throws IOException {
    rig.give(service("s", ""), OmaBytes.schedule("day", "s", "", OmaBytes.showing("old", 90, 120)));
    rig.give(
        OmaBytes.schedule("day", "s", "validFrom='@+60'", OmaBytes.showing("new", 90, 120))
            .replace("version='0'", "version='1'"));
    Function<GuideView, List<String>> listed =
        view ->
            view.programmes(OmaRig.key("s"), Span.ALWAYS).stream()
                .map(Programme::contentId)
                .toList();
    assertThat(rig.ask(listed)).containsExactly("old");
    assertThat(rig.guide().askAt(OmaBytes.at(60), listed)).containsExactly("new");
    rig.pass(HOUR.multipliedBy(2));
    assertThat(rig.ask(listed)).containsExactly("new");
  }

  @Test
  void aFragmentExpiresAfterItsLastSecondButNotWhileTheTimeIsUnknown() throws IOException {
    rig.give(service("s", 0, "validTo='@+1'", "brief"));
    rig.pass(Duration.ofSeconds(60));
    assertThat(rig.nameOf("s")).isEqualTo("brief");
    rig.knowsTime = false;
    rig.pass(HOUR.multipliedBy(2));
    assertThat(rig.nameOf("s")).isEqualTo("brief");
    assertThat(rig.ask(view -> view.nowNext(OmaRig.key("s"))).isTimeKnown()).isFalse();
    rig.knowsTime = true;
    assertThat(rig.nameOf("s")).isEqualTo("-");
  }

  @Test
  void theSystemClocksWordHidesWhatHasExpiredButEvictsNothing() throws IOException {
    rig.give(service("s", 0, "validTo='@+600'", "kept"));
    rig.knowsTime = false;
    for (int hour = 0; hour < 3; hour++) {
      rig.systemTime = rig.now.plus(Duration.ofDays(400));
      rig.pass(HOUR);
    }
    assertThat(rig.ask(GuideView::time)).contains(rig.systemTime);
    assertThat(rig.nameOf("s")).isEqualTo("-");
    rig.knowsTime = true;
    assertThat(rig.nameOf("s")).isEqualTo("kept");
  }

  @Test
  void aJumpOfTheClockEvictsNothingUntilItHasHeld() throws IOException {
    rig.give(service("s", 0, "validTo='@+600'", "kept"));
    Function<GuideView, Boolean> held =
        view -> view.find(OmaRig.key("s"), Service.class).isPresent();
    rig.now = rig.now.plus(Duration.ofDays(400));
    rig.pass(Duration.ofSeconds(1));
    assertThat(rig.guide().askAt(OmaRig.NOON, held)).isTrue();
    rig.pass(HOUR);
    assertThat(rig.guide().askAt(OmaRig.NOON, held)).isFalse();
  }

  @Test
  void whatNoDescriptorDeclaresAnyLongerIsRemoved() throws IOException {
    rig.descriptor(sgdd("one", 1, entry("", "", "a:0", "b:0", "shared:0")));
    rig.descriptor(sgdd("two", 1, entry("", "", "shared:0")));
    rig.give(service("a", ""), service("b", ""), service("shared", ""), service("undeclared", ""));
    rig.descriptor(sgdd("one", 2, entry("", "", "a:0")));
    assertThat(rig.serviceIds()).containsExactly("a", "shared", "undeclared");
    rig.descriptor(sgdd("one", 1, entry("", "", "b:0")));
    assertThat(rig.serviceIds()).containsExactly("a", "shared", "undeclared");
    assertThat(rig.findings.codes()).containsExactly("oma.old-descriptor");
  }

  @Test
  void validityComesFromTheFragmentThenItsDeclarationThenItsUnit() throws IOException {
    rig.give(service("own", 0, "validTo='@+30'", "x"), service("line", ""), service("unit", ""));
    String declared =
        entry("", "validFrom='@-10' validTo='@+10'", "own:0", "line:0", "unit:0")
            .replace("id='line'", "id='line' validTo='@+20'");
    rig.descriptor(sgdd("d", 1, declared));
    assertThat(Stream.of("own", "line", "unit").map(id -> rig.get(id, Service.class).validity()))
        .containsExactly(
            new Span(OmaBytes.at(-10), OmaBytes.at(30)),
            new Span(OmaBytes.at(-10), OmaBytes.at(20)),
            new Span(OmaBytes.at(-10), OmaBytes.at(10)));
    rig.pass(Duration.ofMinutes(15));
    assertThat(rig.serviceIds()).containsExactly("line", "own");
    assertThat(rig.completeness().isComplete()).isTrue();
  }

  @Test
  void anEvictedFragmentIsMissingAgainOnceItsDeclarationIsExtended() throws IOException {
    rig.descriptor(sgdd("d", 1, entry("", "validTo='@+10'", "s:0")));
    rig.give(service("s", ""));
    rig.pass(HOUR);
    rig.pass(HOUR.multipliedBy(25));
    rig.descriptor(sgdd("d", 2, entry("", "validTo='@+6000'", "s:0")));
    assertThat(rig.completeness().missing()).isEqualTo(1);
    rig.give(service("s", ""));
    assertThat(rig.serviceIds()).containsExactly("s");
  }

  @Test
  void completenessCountsAbsentAndOutdatedFragments() throws IOException {
    rig.give(service("a", ""), service("b", ""));
    assertThat(rig.completeness().isComplete()).isFalse();
    rig.descriptor(sgdd("d", 1, entry("", "", "a:0", "b:1", "c:0"), entry("", "", "a:0")));
    assertThat(rig.completeness())
        .extracting(Completeness::declared, Completeness::missing)
        .containsExactly(3L, 2L);
    rig.give(service("b", 1, "", "b"), service("c", ""));
    assertThat(rig.completeness().isComplete()).isTrue();
  }

  @Test
  void aUnitThatBreaksOffLeavesNothingBehind() throws IOException {
    byte[] unit =
        OmaBytes.published(
            service("a", ""),
            service("b", "<Description>" + "noise ".repeat(9000) + "</Description>"));
    byte[] packed = Compression.GZIP.compress(unit);
    packed[packed.length - 5] ^= 1;
    rig.unit(packed);
    assertThat(rig.serviceIds()).isEmpty();
    assertThat(rig.findings.codes()).containsExactly("oma.bad-object");
    rig.unit(Compression.GZIP.compress(unit));
    assertThat(rig.serviceIds()).containsExactly("a", "b");
  }

  @Test
  void aReaderNeverSeesHalfOfAUnit() throws Exception {
    AtomicBoolean done = new AtomicBoolean();
    CompletableFuture<Set<Integer>> versionCounts =
        CompletableFuture.supplyAsync(
            () -> {
              Set<Integer> counts = new HashSet<>();
              for (boolean last = false; !last; ) {
                last = done.get();
                counts.add((int) rig.services().stream().map(Fragment::version).distinct().count());
              }
              return counts;
            });
    for (int version = 0; version < 30; version++) {
      int each = version;
      rig.give(
          IntStream.range(0, 40)
              .mapToObj(i -> service("s" + i, each, "", "x"))
              .toArray(String[]::new));
    }
    done.set(true);
    assertThat(versionCounts.get()).contains(1).isSubsetOf(0, 1);
  }

  @Test
  void aSlowOrThrowingListenerHoldsUpNoOther() throws Exception {
    CountDownLatch never = new CountDownLatch(1);
    BlockingQueue<GuideChange> heard = new LinkedBlockingQueue<>();
    rig.give(service("a", ""), service("b", ""));
    rig.offer(
        GuideListener.class, change -> assertThatCode(never::await).doesNotThrowAnyException());
    rig.offer(GuideListener.class, change -> assertThat(change).as("fails on purpose").isNull());
    rig.offer(GuideListener.class, heard::add);
    rig.give(OmaBytes.schedule("day", "a", "", OmaBytes.showing("c", 0, 30)));
    GuideChange change = heard.poll(1, TimeUnit.MINUTES);
    assertThat(
            List.of(
                change.affects(OmaRig.key("a")),
                change.affects(OmaRig.key("b")),
                change.affectsServiceList()))
        .containsExactly(true, false, false);
    Await.until(
        "the throw is reported", () -> rig.findings.codes().contains("guide.plug-in-failed"));
    never.countDown();
  }

  @Test
  void aFullStoreGivesUpPastProgrammesAndThenGoesOn() throws IOException {
    rig.settings.put("limit", 1_000_000);
    rig.restart();
    Random random = new Random(1);
    rig.give(
        service("s", ""), OmaBytes.schedule("ahead", "s", "", OmaBytes.showing("c0", 9000, 9030)));
    for (int i = 0; i < 200 && !rig.findings.codes().contains("store.failed"); i++) {
      rig.give(
          bulky("c" + i, random),
          OmaBytes.schedule("past" + i, "s", "", OmaBytes.showing("c" + i, i, i + 1)));
    }
    assertThat(rig.findings.all())
        .anyMatch(finding -> finding.detail().contains("its limit of 1000000 bytes"));
    rig.findings.clear();
    rig.pass(HOUR.multipliedBy(5));
    rig.give(bulky("fresh", random));
    assertThat(Stream.of("c0", "c1", "fresh").map(rig::nameOf)).containsExactly("c0", "-", "fresh");
    assertThat(rig.programmes("s")).hasSize(1);
  }

  private static String bulky(String id, Random random) {
    byte[] noise = new byte[20_000];
    random.nextBytes(noise);
    return OmaBytes.content(
        id, "<PrivateExt>" + Base64.getEncoder().encodeToString(noise) + "</PrivateExt>");
  }
}
