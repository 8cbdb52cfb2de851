package org.airguide.viewer;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import org.airguide.api.guide.Programme;
import org.airguide.api.model.Span;
import org.airguide.api.viewer.Lineup;
import org.airguide.api.viewer.ParentalSettings;
import org.airguide.api.viewer.PinException;
import org.airguide.api.viewer.Profile;
import org.airguide.fixtures.TestEnvironment;
import org.airguide.store.GuideStore;
import org.airguide.store.message.MessageTable;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ParentalLockTest extends ViewerRigTest {
  private Profile child;

  @BeforeEach
  void limitAChild() throws Exception {
    try (ParentalSettings settings = profiles.unlock("")) {
      child = profiles.create("Child");
      assertThatThrownBy(() -> settings.setAgeLimit(child, OptionalInt.of(12)))
          .hasMessageContaining("set a PIN");
      assertThatThrownBy(() -> settings.setPin("12a4")).hasMessageContaining("4 to 12 digits");
      settings.setPin("27182818");
      settings.setAgeLimit(child, OptionalInt.of(12));
    }
    profiles.select(child);
  }

  @ParameterizedTest
  @CsvSource({
    "'',true",
    "12,true",
    "TV-PG,true",
    "Pour tous,true",
    "TV-14,false",
    "TVMA,false",
    "MA15+,false",
    "FSK 16,false",
    "NR,false",
    "Category 3,false"
  })
  void aRatingAboveTheLimitOrNotUnderstoodBars(String rating, boolean allowed) {
    onAir("city", "s|One|1", "t|Two|2||" + rating, "a|Own|s@0+30||" + rating, "b|Inherited|t@0+30");
    for (Programme programme : List.of(programme("a"), programme("b"))) {
      assertThat(lineup().allows(programme)).isEqualTo(allowed);
      assertThat(receiver.ask(view -> view.permission(programme, me().viewer())).bars().isEmpty())
          .isEqualTo(allowed);
    }
  }

  @Test
  void aChildGetsNoLessStrictProfileWithoutThePin() throws Exception {
    restart();
    Profile parent = profiles.all().get(0);
    assertThatThrownBy(() -> profiles.select(parent)).isInstanceOf(PinException.class);
    assertThat(profiles.create("Another").ageLimit()).hasValue(12);
    ParentalSettings settings = profiles.unlock("27182818");
    settings.select(parent);
    assertThat(me().ageLimit()).isEmpty();
    receiver.pass(Duration.ofMinutes(15));
    assertThatThrownBy(() -> settings.setPin("")).isInstanceOf(PinException.class);
  }

  @Test
  void aNewPinEndsWhatTheOldOneOpenedAndNoPinEndsEveryLimit() throws Exception {
    ParentalSettings first = profiles.unlock("27182818");
    ParentalSettings second = profiles.unlock("27182818");
    second.setPin("0000");
    assertThat(List.of(first.isOpen(), second.isOpen())).containsExactly(false, true);
    second.setPin("");
    assertThat(profiles.hasPin()).isFalse();
    assertThat(child.ageLimit()).isEmpty();
  }

  @Test
  void guessesGetSlowerAndARestartGainsNothing() throws Exception {
    List<Long> waits = new ArrayList<>();
    for (int guess = 0; guess < 11; guess++) {
      receiver.pass(profiles.pinWait());
      assertThatThrownBy(() -> profiles.unlock("0000")).hasMessage("the PIN is wrong");
      waits.add(profiles.pinWait().getSeconds());
    }
    assertThat(waits)
        .containsExactly(0L, 0L, 30L, 60L, 120L, 240L, 480L, 960L, 1920L, 3600L, 3600L);
    receiver.now = receiver.now.plus(Duration.ofDays(1));
    restart();
    assertThatThrownBy(() -> profiles.unlock("27182818")).hasMessageContaining("wait 3600 s");
    receiver.pass(Duration.ofHours(1));
    assertThat(profiles.unlock("27182818").isOpen()).isTrue();
    assertThat(profiles.pinWait()).isZero();
  }

  @Test
  void theWaitRunsWhileARecordingHoldsTheReceiversClockStill() throws Exception {
    receiver.receiver.replay(TestEnvironment.shared("data/cases/feeds/ratings.pcap"));
    for (int guess = 0; guess < 3; guess++) {
      assertThatThrownBy(() -> profiles.unlock("0000")).hasMessage("the PIN is wrong");
    }
    Duration before = profiles.pinWait();
    Thread.sleep(20);
    assertThat(profiles.pinWait()).isLessThan(before);
  }

  @Test
  void thePinIsNotKeptAndAnUnreadableLockStaysShut() throws Exception {
    MessageTable table = receiver.store().table("viewer");
    assertThat(new String(table.get("lock").orElseThrow(), ISO_8859_1)).doesNotContain("27182818");
    table.put("lock", "", new byte[] {9});
    restart();
    assertThat(profiles.all()).allMatch(one -> one.ageLimit().equals(OptionalInt.of(0)));
    assertThatThrownBy(() -> profiles.unlock("")).isInstanceOf(PinException.class);
    profiles.resetParentalSettings();
    assertThat(me().ageLimit()).isEmpty();
  }

  /** Pages 1 and 2 are the items and their index, 4 is their bytes, and 5 is the index to those. */
  @ParameterizedTest
  @CsvSource({"1,12", "2,12", "4,0", "5,12"})
  void aDamagedMessageStoreDoesNotLiftTheLimit(int page, int limit) throws Exception {
    int size = GuideStore.PAGE;
    restartDamaged(
        file ->
            new StringBuilder(file)
                .replace(page * size, (page + 1) * size, "\0".repeat(size))
                .toString());
    assertThat(findings.codes()).contains("store.set-aside");
    assertThat(profiles.all()).hasSize(2);
    assertThat(profiles.hasPin()).isTrue();
    assertThat(me().ageLimit()).hasValue(limit);
  }

  @Test
  void anAgeLimitOfTwelveJudgesTheSharedCases() throws IOException {
    receiver.receiver.replay(TestEnvironment.shared("data/cases/feeds/ratings.pcap"));
    Lineup lineup = lineup();
    List<Programme> all =
        receiver.ask(view -> view.programmes(lineup.services().get(0).key(), Span.ALWAYS));
    assertThat(all).hasSizeGreaterThan(10);
    assertThat(all.stream().filter(lineup::allows))
        .map(one -> one.title(List.of()))
        .containsExactly("TV-Y7-FV");
  }
}
