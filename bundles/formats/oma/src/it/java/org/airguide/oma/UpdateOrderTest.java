package org.airguide.oma;

import static org.airguide.oma.OmaBytes.entry;
import static org.airguide.oma.OmaBytes.service;
import static org.airguide.oma.OmaBytes.sgdd;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.time.Duration;
import org.airguide.api.model.Service;
import org.junit.jupiter.api.Test;

/** Units and descriptors travel apart, so either may overtake the other. */
class UpdateOrderTest extends OmaRigTest {
  private static final Duration HOUR = Duration.ofHours(1);

  @Test
  void aLateUnitDoesNotBringBackWhatIsNoLongerDeclared() throws IOException {
    rig.descriptor(sgdd("d", 1, entry("", "", "a:0", "held:0", "late:0")));
    rig.give(service("a", ""), service("held", ""));
    rig.descriptor(sgdd("d", 2, entry("", "", "a:0")));
    rig.restart();
    rig.give(service("held", ""), service("late", ""));
    assertThat(rig.serviceIds()).containsExactly("a");
    rig.descriptor(sgdd("d", 3, entry("", "", "a:0", "late:0")));
    assertThat(rig.serviceIds()).containsExactly("a", "late");
  }

  @Test
  void aFragmentThatMovesToAnotherDescriptorNeedNotArriveAgain() throws IOException {
    rig.descriptor(sgdd("one", 1, entry("", "", "s:0", "day:0", "unsent:0")));
    rig.give(service("s", ""), OmaBytes.schedule("day", "s", "", OmaBytes.showing("c", 0, 30)));
    rig.descriptor(sgdd("one", 2, entry("", "", "s:0")));
    assertThat(rig.programmes("s")).isEmpty();
    rig.descriptor(sgdd("two", 1, entry("", "", "day:0", "unsent:0")));
    assertThat(rig.programmes("s")).hasSize(1);
    assertThat(rig.completeness().missing()).isEqualTo(1);
  }

  @Test
  void aWithdrawnIdMayBeUsedAgainAndIsForgottenAfterADay() throws IOException {
    rig.descriptor(sgdd("d", 1, entry("", "", "lower:5", "higher:5", "forgotten:5")));
    rig.give(
        service("lower", 5, "", "old"),
        service("higher", 5, "", "old"),
        service("forgotten", 5, "", "old"));
    rig.descriptor(sgdd("d", 2, entry("", "", "other:0")));
    rig.descriptor(sgdd("d", 3, entry("", "", "lower:0")));
    rig.give(service("lower", 0, "", "new 1"), service("higher", 6, "", "new 2"));
    rig.pass(HOUR.multipliedBy(25));
    rig.give(service("forgotten", 5, "", "new 3"));
    assertThat(rig.services())
        .extracting(one -> one.names().toString())
        .containsExactly("new 1", "new 2", "new 3");
  }

  @Test
  void aValidityThatLapsedWhileTheCarWasParkedIsExtendedWithNoNewUnit() throws IOException {
    rig.descriptor(sgdd("d", 1, entry("", "validTo='@+10'", "s:0")));
    rig.give(service("s", ""));
    rig.pass(HOUR.multipliedBy(72));
    assertThat(rig.serviceIds()).isEmpty();
    rig.descriptor(sgdd("d", 2, entry("", "validTo='@+9000'", "s:0")));
    assertThat(rig.serviceIds()).containsExactly("s");
  }

  @Test
  void evictingAnExpiredVersionDoesNotBringBackTheOneBefore() throws IOException {
    rig.give(
        service("s", 2, "validFrom='@+10' validTo='@+20'", "last"), service("s", 1, "", "first"));
    rig.pass(HOUR);
    assertThat(rig.nameOf("s")).isEqualTo("-");
  }

  @Test
  void aVersionThatComesBeforeItsDeclarationStillWaitsForItsTime() throws IOException {
    rig.descriptor(sgdd("d", 1, entry("", "", "s:1")));
    rig.give(service("s", 1, "", "now"));
    rig.give(service("s", 2, "", "later"));
    rig.descriptor(sgdd("d", 2, entry("", "", "s:1"), entry("", "validFrom='@+60'", "s:2")));
    assertThat(rig.nameOf("s")).isEqualTo("now");
    rig.pass(HOUR);
    assertThat(rig.nameOf("s")).isEqualTo("later");
  }

  @Test
  void aWaitingVersionDoesNotStandInForTheOneInForce() throws IOException {
    rig.descriptor(
        sgdd("d", 1, entry("", "", "own:1", "lent:1"), entry("", "validFrom='@+60'", "lent:2")));
    rig.give(service("own", 2, "validFrom='@+60'", "later"), service("lent", 2, "", "later"));
    assertThat(rig.completeness().missing()).isEqualTo(2);
    rig.pass(HOUR);
    assertThat(rig.completeness().isComplete()).isTrue();
  }

  @Test
  void aFragmentDeclaredSeveralTimesIsValidAsLongAsAnySays() throws IOException {
    String today = "validFrom='@-60' validTo='@+10'";
    rig.descriptor(sgdd("one", 1, entry("", today, "a:0", "b:0"), entry("", "", "b:0")));
    rig.descriptor(sgdd("two", 1, entry("", "validFrom='@+10' validTo='@+600'", "a:0")));
    rig.give(service("a", ""), service("b", ""));
    assertThat(rig.serviceIds()).containsExactly("a", "b");
    rig.pass(HOUR);
    assertThat(rig.serviceIds()).containsExactly("a", "b");
  }

  @Test
  void aPartThatComesBeforeItsDeclarationIsNotTakenForTheWhole() throws IOException {
    String declared =
        "<DescriptorEntry><ServiceGuideDeliveryUnit><Fragment transportID='7' id='s' version='%d' updatedescriptor='%d'/></ServiceGuideDeliveryUnit></DescriptorEntry>";
    rig.descriptor(sgdd("d", 1, declared.formatted(1, 0)));
    rig.unit(OmaBytes.draft(new OmaBytes.Entry(7, 1, -1, service("s", 1, "", "whole"))));
    rig.unit(
        OmaBytes.draft(new OmaBytes.Entry(7, 2, -1, "<Service id='s' version='2' Weight='3'/>")));
    assertThat(rig.nameOf("s")).isEqualTo("whole");
    rig.descriptor(sgdd("d", 2, declared.formatted(2, 3)));
    assertThat(rig.nameOf("s")).isEqualTo("whole");
    assertThat(rig.get("s", Service.class).weight()).isEqualTo(3);
  }
}
