package org.airguide.notification;

import static org.airguide.notification.AlertRig.aeat;
import static org.airguide.notification.AlertRig.alert;
import static org.airguide.notification.AlertRig.cancel;
import static org.airguide.notification.AlertRig.oma;
import static org.airguide.notification.AlertRig.update;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;
import org.airguide.api.model.Key;
import org.airguide.api.notification.Notification.Doubt;
import org.airguide.store.message.MessageTable;
import org.junit.jupiter.api.Test;

/** Updates, cancellations, limits and trust, on tables written from A/331 table 6.9. */
class AlertLifeTest extends AlertRigTest {
  @Test
  void anIdIsOneAlertInItsChannelWhoeverForwardsItAndAnotherInTheNext() {
    assertThat(rig.table(alert("1", "Tornado"))).containsExactly("Tornado");
    assertThat(rig.table(alert("1", "Tornado").replace("WXYZ", "KOTH"))).isEmpty();
    assertThat(rig.table("2", false, alert("1", "Flood"))).containsExactly("Flood");
    assertThat(rig.table("3", false, cancel("1"))).isEmpty();
    assertThat(rig.table(cancel("1"))).containsExactly("Tornado CANCELLED");
    assertThat(rig.inForce()).containsExactly("Flood");
    assertThat(rig.offer(aeat(cancel("1")))).containsExactly("Flood CANCELLED");
  }

  @Test
  void eachChangeIsARevisionAndUnreadAgain() throws IOException {
    String shelter = alert("1", "Shelter");
    String woken = shelter.replace("priority", "wakeup='true' priority");
    String live = woken.replace("</AEA>", "<LiveMedia bsid='1' serviceId='7'/></AEA>");
    long revision = 0;
    for (String next : List.of(shelter, alert("1", "All clear"), shelter, woken, live, shelter)) {
      assertThat(rig.table(next)).hasSize(1);
      assertThat(rig.last.revision()).isEqualTo(++revision);
      assertThat(rig.isRead()).isFalse();
      assertThat(rig.service.inbox().markRead(rig.last.key(), revision - 1)).isFalse();
      assertThat(rig.service.inbox().markRead(rig.last.key(), revision)).isTrue();
      rig.heardAtRestart();
      assertThat(rig.table(next)).isEmpty();
      assertThat(rig.isRead()).isTrue();
    }
  }

  @Test
  void twoCarriersThatDisagreeDoNotRaiseItByTurnsAndWhatStaysOnAirWins() {
    rig.table(alert("1", "Shelter"));
    assertThat(rig.offer(aeat(alert("1", "Evacuate")))).containsExactly("Evacuate");
    for (int i = 0; i < 5; i++) {
      rig.pass(30);
      assertThat(rig.table(alert("1", "Shelter"))).isEmpty();
      assertThat(rig.offer(aeat(alert("1", "Evacuate")))).isEmpty();
    }
    rig.pass(61);
    assertThat(rig.table(alert("1", "Shelter"))).containsExactly("Shelter");

    assertThat(rig.table(alert("2", "One"), alert("2", "Other"))).containsExactly("Other");
    assertThat(rig.table(alert("2", "One"), alert("2", "Other"))).isEmpty();
  }

  @Test
  void aCancellationHoldsWhileItIsOnAirAndThenTheIdWorksAgain() throws IOException {
    for (int minute = 0; minute < 30; minute++) {
      rig.table(cancel("1"));
      rig.pass(60);
    }
    rig.heardAtRestart();
    assertThat(rig.table(alert("1", "Tornado"))).isEmpty();
    assertThat(rig.table(alert("1", "Reworded"), cancel("1"))).isEmpty();
    assertThat(rig.table(update("2", "1", "Updated"), cancel("1"))).isEmpty();

    rig.pass(601);
    assertThat(rig.table(alert("1", "Tornado"))).containsExactly("Tornado");
    assertThat(rig.table(cancel("1"))).containsExactly("Tornado CANCELLED");
    assertThat(rig.table(alert("1", "Flood")))
        .as("new words need not wait")
        .containsExactly("Flood");
  }

  @Test
  void anUpdateEndsItsChainThoughALinkWasMissed() {
    rig.table(alert("A", "one"));
    assertThat(rig.table(update("B", "A", "two"), update("C", "B", "three")))
        .containsExactly("three", "one REPLACED");
    assertThat(rig.table(alert("A", "one"), update("B", "A", "two"))).isEmpty();
    assertThat(rig.table(cancel("A"))).containsExactly("three CANCELLED");
  }

  @Test
  void twoIdsThatUpdateEachOtherInTurnLeaveTheLatest() {
    rig.table(alert("A", "one"));
    rig.table(update("B", "A", "two"));
    assertThat(rig.table(update("A", "B", "three"))).containsExactly("two REPLACED", "three");
    assertThat(rig.table(update("B", "A", "two"), update("A", "B", "three"))).isEmpty();
    assertThat(rig.inForce()).containsExactly("three");
  }

  @Test
  void aDeletedAlertStaysAwayUntilItChanges() throws IOException {
    rig.table(alert("1", "Tornado"));
    rig.service.inbox().delete(rig.last.key());
    rig.heardAtRestart();
    for (int hours = 0; hours < 48; hours += 12) {
      assertThat(rig.table(alert("1", "Tornado"))).isEmpty();
      rig.pass(12 * 3600);
    }
    assertThat(rig.table(alert("1", "Tornado nearer"))).containsExactly("Tornado nearer");
  }

  @Test
  void theGravestIsFirstAndAReservedPriorityIsNotIt() throws IOException {
    for (int priority : new int[] {3, 4, 9, 0, 1}) {
      rig.table(alert("p" + priority, "" + priority, priority, "", ""));
    }
    rig.offer(oma("quiz", 1, 201, "Quiz"));

    assertThat(rig.inForce()).containsExactly("4", "3", "9", "1", "0");
    assertThat(rig.service.inbox().messages())
        .extracting(one -> one.titles() + " " + one.presentation())
        .containsExactly(
            "4 INTERRUPT", "3 INTERRUPT", "9 OVERLAY", "1 OVERLAY", "0 STORE", "Quiz STORE");
    assertThat(rig.findings.codes()).containsExactly("notification.bad-value");
    assertThat(rig.heardAtRestart()).startsWith("4 again", "3 again");
  }

  @Test
  void atTheLimitTheLeastGraveGoesAndComesBackWhenThereIsRoom() {
    String[] closings =
        IntStream.range(0, 64)
            .mapToObj(i -> alert("s" + i, "School " + i, 1, "", ""))
            .toArray(String[]::new);
    rig.table(alert("t", "Tornado"));
    assertThat(rig.table(closings)).endsWith("School 0 REPLACED", "School 63");
    assertThat(rig.table(closings)).as("equals do not displace each other in turn").isEmpty();
    assertThat(rig.table(alert("z", "Minor", 0, "", ""))).isEmpty();
    assertThat(rig.inForce()).hasSize(64).startsWith("Tornado");
    assertThat(rig.findings.codes()).containsOnly("notification.limit");

    rig.table(cancel("t"));
    assertThat(rig.table(closings)).containsExactly("School 0");
  }

  @Test
  void nothingUnverifiedEndsOrReplacesOrCrowdsOutAVerifiedAlert() throws IOException {
    rig.table("1", true, alert("1", "Flood", 2, "", ""));
    rig.heardAtRestart();

    assertThat(rig.table(cancel("1"))).isEmpty();
    assertThat(rig.table(alert("1", "Over", 2, "expires='2030-05-01T11:00:00Z'", ""))).isEmpty();
    assertThat(rig.table(update("2", "1", "Updated"))).containsExactly("Updated");
    assertThat(rig.table(alert("1", "All clear"))).containsExactly("All clear");
    assertThat(rig.last.key()).isEqualTo(new Key("unverified:aeat:WXYZ", "1"));
    assertThat(rig.last.doubts()).containsExactly(Doubt.SENDER);
    assertThat(rig.findings.codes()).contains("notification.unverified-change");
    assertThat(rig.table("1", true, cancel("2")))
        .contains("Flood CANCELLED", "All clear CANCELLED");

    rig.table("1", true, alert("3", "Fire", 2, "", ""));
    rig.table(
        IntStream.range(0, 70).mapToObj(i -> alert("f" + i, "Forged")).toArray(String[]::new));
    assertThat(rig.inForce()).contains("Fire");
  }

  @Test
  void aForgedCancellationKeepsNoVerifiedAlertOut() {
    rig.table(cancel("1"));
    assertThat(rig.table("1", true, alert("1", "Flood"))).containsExactly("Flood");
  }

  @Test
  void aStationThatSendsBothFormsRaisesOneAlertWhichEndsUpVerified() {
    assertThat(rig.table(alert("1", "Flood"))).containsExactly("Flood");
    assertThat(rig.table("1", true, alert("1", "Flood"))).isEmpty();
    assertThat(rig.last.isVerified()).isTrue();
    assertThat(rig.table("1", true, alert("1", "Flood rising"))).containsExactly("Flood rising");
    assertThat(rig.table(alert("1", "Flood"))).as("the unsigned form is late").isEmpty();
    assertThat(rig.table(alert("1", "Flood rising"))).isEmpty();

    rig.table(alert("1", "Flood falling"));
    rig.service.inbox().markRead(rig.last.key());
    rig.table("1", true, alert("1", "Flood falling"));
    assertThat(rig.inForce()).containsExactly("Flood falling");
    assertThat(rig.isRead()).isTrue();
  }

  @Test
  void aForgeryHeardBeforeTheStoreOpensDoesNotReplaceWhatItHoldsVerified() throws IOException {
    rig.table("1", true, alert("1", "Flood"));
    MessageTable table = rig.store().table("notifications");
    String name = table.items().get(0).name;
    byte[] kept = table.get(name).orElseThrow();
    String note = table.items().get(0).note;
    table.remove(name);
    rig.heardAtRestart();
    rig.service.setStore(null);
    rig.table(alert("1", "All clear"));
    rig.store().table("notifications").put(name, note, kept);
    rig.service.setStore(rig.store());

    assertThat(rig.heard()).containsExactly("All clear REPLACED", "Flood again");
  }
}
