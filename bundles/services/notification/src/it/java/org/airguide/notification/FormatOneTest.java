package org.airguide.notification;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.airguide.notification.AlertRig.alert;
import static org.airguide.notification.AlertRig.cancel;
import static org.airguide.notification.AlertRig.oma;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.util.Base64;
import java.util.List;
import org.airguide.store.message.MessageTable;
import org.junit.jupiter.api.Test;

/**
 * {@code format-1.txt} has the items that format 1 stored, by name and in base64, after it had
 * heard the messages that this test repeats. Never write it anew.
 */
class FormatOneTest extends AlertRigTest {
  @Test
  void allThatFormatOneKeptIsThereAndItsRepeatsAreKnown() throws IOException {
    MessageTable table = rig.store().table("notifications");
    try (InputStream in = getClass().getResourceAsStream("/format-1.txt")) {
      for (String line : new String(in.readAllBytes(), UTF_8).split("\\R")) {
        table.put(line.split(" ")[0], "", Base64.getDecoder().decode(line.split(" ")[1]));
      }
    }
    for (int start = 0; start < 2; start++) {
      rig.heardAtRestart();
      assertThat(rig.service.inbox().messages())
          .extracting(
              one ->
                  one.key().id()
                      + (rig.service.inbox().isRead(one.key()) ? ", read" : "")
                      + (one.isVerified() ? ", verified" : ""))
          .containsExactlyInAnyOrder(
              "unread", "read, read", "second", "vouched, verified", "pushed", "quiz");
      assertThat(rig.service.alerts())
          .allMatch(one -> one.received().orElseThrow().equals(AlertRig.NOON));
      for (String id : List.of("unread", "read", "deleted", "first", "cancelled")) {
        assertThat(rig.table(stored(id))).as(id).isEmpty();
      }
      assertThat(rig.table(stored("second").replace("'alert'", "'update' refAEAId='first'")))
          .isEmpty();
      assertThat(rig.offer(oma("vouched", 7, 1, "vouched"))).isEmpty();
      assertThat(rig.offer(oma("quiz", 2, 201, "quiz"))).isEmpty();
    }
    assertThat(rig.table(cancel("first"))).containsExactly("second CANCELLED");
    assertThat(rig.table(stored("read").replace("priority", "wakeup='true' priority")))
        .containsExactly("read");
    assertThat(rig.last.revision()).isEqualTo(2);
    assertThat(rig.findings.all()).isEmpty();
  }

  private static String stored(String id) {
    return alert(
        id,
        id,
        4,
        "expires='2030-05-01T18:00:00-00:00'",
        "<Location type='FIPS'>040143</Location>");
  }
}
