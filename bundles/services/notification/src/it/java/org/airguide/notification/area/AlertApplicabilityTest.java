package org.airguide.notification.area;

import static org.airguide.notification.AlertRig.alert;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.airguide.api.host.Location;
import org.airguide.api.notification.Alert;
import org.airguide.api.notification.Notification.Doubt;
import org.airguide.api.notification.Notification.Presentation;
import org.airguide.base.settings.DeclaredSettings;
import org.airguide.base.settings.SettingValues;
import org.airguide.notification.AlertRigTest;
import org.airguide.notification.NotificationSettings;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Here, now and real. The areas are worked out by hand. */
class AlertApplicabilityTest extends AlertRigTest {
  private static final String SQUARE =
      "<Location type='polygon'>36,-96 37,-96 37,-95 36,-95 36,-96</Location>";
  private static final Location INSIDE = Location.UNKNOWN.withPosition(36.5, -95.5);
  private static final Location OUTSIDE = Location.UNKNOWN.withPosition(35.5, -95.5);

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          FIPS=040143                      | 040143        | YES
          FIPS=015003                      | 040143        | NO
          FIPS=015003, 040143              | 040143        | YES
          FIPS=015003                      | 040143 015003 | YES
          FIPS=40143                       | 040143        | YES
          FIPS=040000                      | 540143        | YES
          FIPS=041000                      | 040143        | NO
          FIPS=040143                      | 540143        | YES
          FIPS=140143                      | 540143        | NO
          FIPS=140143                      | 040143        | UNKNOWN
          FIPS=040143                      | 040000        | UNKNOWN
          FIPS=000000                      | 36,-96        | YES
          FIPS=999999                      | 040143        | YES
          FIPS=015003                      | 36,-96        | UNKNOWN
          FIPS=015003,Tulsa                | 040143        | UNKNOWN
          SGC=35                           | 3537001       | YES
          SGC=3537                         | 3537001       | YES
          SGC=3536020,3537003              | 3537001       | NO
          SGC=3537001                      | 3537          | UNKNOWN
          SGC=00                           | 3537001       | YES
          SGC=9999                         | 3537001       | YES
          SGC=35;FIPS=026163               | 040143        | NO
          polygon=0,0 0,2 2,2 1,1 2,0 0,0  | 0.5,1         | YES
          polygon=0,0 0,2 2,2 1,1 2,0 0,0  | 1.5,1         | NO
          polygon=0,179 0,-179 1,-179 1,179 | 0.5,-179.5   | YES
          polygon=0,179 0,-179 1,-179 1,179 | 0.5,0        | NO
          polygon=0,0 0,2 0,0              | 5,5           | UNKNOWN
          polygon=0,0 0,2 95,2 0,0         | 5,5           | UNKNOWN
          polygon=0,0 0,2 2,2 0,0;polygon=x | 0.1,1        | YES
          circle=60,10 56                  | 60,11         | YES
          circle=60,10 55                  | 60,11         | NO
          circle=60,10 0                   | 60,11         | UNKNOWN
          circle=60,10                     | 60,11         | UNKNOWN
          circle=60,10 55;FIPS=015003      | 040143        | UNKNOWN
          circle=60,10 55;FIPS=015003      | 040143 60,11  | NO
          ZIP=74103;FIPS=015003            | 040143        | UNKNOWN
          """)
  void anAreaIsJudged(String locations, String areas, AlertVerdict expected) {
    Map<String, List<String>> byType = new HashMap<>();
    for (String location : locations.split(";")) {
      String[] sides = location.split("=");
      byType.computeIfAbsent(sides[0], any -> new ArrayList<>()).add(sides[1]);
    }
    assertThat(
            AlertArea.ofAtsc(byType, fault -> {})
                .contains(ReceiverPlace.parse(List.of(areas.split(" ")))))
        .isEqualTo(expected);
  }

  @Test
  void aWrongAreaInTheSettingsIsNamed() {
    for (String area : List.of("Tulsa", "40", "91,0", "36.1", "0401430")) {
      assertThatThrownBy(
              () -> new NotificationSettings(Map.of("areas", area), SettingValues.STRICT))
          .hasMessageContaining("'" + area + "'");
    }
  }

  @Test
  void anAlertForElsewhereWaitsAndInterruptsOnceWhenTheCarDrivesIn() throws IOException {
    rig.location = OUTSIDE;
    assertThat(rig.table(alert("1", "Fire", 4, "", SQUARE))).containsExactly("Fire [elsewhere]");
    assertThat(rig.last.presentation()).isEqualTo(Presentation.STORE);
    rig.service.inbox().markRead(rig.last.key());
    rig.location = Location.UNKNOWN;
    assertThat(rig.heardAtRestart())
        .as("before the first fix")
        .containsExactly("Fire again [elsewhere]");

    rig.location = INSIDE;
    assertThat(rig.pass(1)).containsExactly("Fire");
    assertThat(rig.last.presentation()).isEqualTo(Presentation.INTERRUPT);
    assertThat(rig.last.revision()).isEqualTo(2);
    assertThat(rig.isRead()).isFalse();
    for (Location next : List.of(OUTSIDE, INSIDE, Location.UNKNOWN, INSIDE, OUTSIDE)) {
      rig.location = next;
      assertThat(rig.pass(30)).as("along the border").isEmpty();
    }
    assertThat(rig.pass(120)).containsExactly("Fire [elsewhere]");

    rig.location = Location.UNKNOWN;
    assertThat(rig.pass(1)).as("a tunnel").isEmpty();
    assertThat(rig.pass(120)).containsExactly("Fire");
    assertThat(rig.last.doubts()).contains(Doubt.PLACE);
  }

  @Test
  void theHostsPlaceCountsBeforeTheSettingUnlessItIsUnsure() throws IOException {
    rig.settings.put("areas", List.of("040143"));
    rig.heardAtRestart();
    String honolulu = "<Location type='FIPS'>015003</Location>";
    assertThat(rig.table(alert("1", "One", 4, "", honolulu))).containsExactly("One [elsewhere]");
    rig.location = Location.UNKNOWN.with(Location.Code.FIPS, "015003");
    assertThat(rig.table(alert("2", "Two", 4, "", honolulu))).containsExactly("One", "Two");
    rig.location = OUTSIDE.withConfidence(0.2);
    assertThat(rig.table(alert("3", "Three", 4, "", SQUARE))).containsExactly("Three");

    rig.service.setLocation(
        () -> {
          throw new IllegalStateException("no GPS");
        });
    assertThat(rig.table(alert("4", "Four"))).containsExactly("Four");
  }

  @Test
  void aLaterAlertInterruptsAtItsStartThoughItWasRead() throws IOException {
    String later = alert("1", "Surge", 4, "effective='2030-05-03T12:00:00-00:00'", "");
    assertThat(rig.table(later)).containsExactly("Surge [later]");
    rig.service.inbox().markRead(rig.last.key());
    rig.heardAtRestart();
    assertThat(rig.pass(2 * 86_400 - 1)).isEmpty();
    assertThat(rig.pass(1)).containsExactly("Surge");
    assertThat(rig.isRead()).isFalse();
    assertThat(rig.table(later)).isEmpty();
  }

  @Test
  void oneThatStartedWhileTheIgnitionWasOffIsUnreadAtTheStart() throws IOException {
    rig.table(alert("1", "Surge", 4, "effective='2030-05-01T13:00:00-00:00'", ""));
    rig.service.inbox().markRead(rig.last.key());
    rig.now = rig.now.plusSeconds(7200);
    assertThat(rig.heardAtRestart()).containsExactly("Surge again");
    assertThat(rig.isRead()).isFalse();
  }

  @Test
  void withNoTimeItIsShownAndSaysSo() {
    rig.knowsTime = false;
    assertThat(rig.table(alert("1", "Surge", 4, "effective='2030-05-01T13:00:00-00:00'", "")))
        .containsExactly("Surge");
    assertThat(rig.last.doubts()).containsExactly(Doubt.TIME, Doubt.SENDER);
    rig.knowsTime = true;
    assertThat(rig.pass(1)).containsExactly("Surge [later]");
  }

  @Test
  void aClockThatHasJustJumpedHoldsNothingBackAndTheStartRaisesItAgain() {
    rig.pass(1);
    rig.now = rig.now.plusSeconds(3500);
    assertThat(rig.table(alert("1", "Surge", 4, "effective='2030-05-01T13:00:00-00:00'", "")))
        .containsExactly("Surge");
    rig.service.inbox().markRead(rig.last.key());
    assertThat(rig.pass(100)).containsExactly("Surge");
    assertThat(rig.isRead()).isFalse();
  }

  @Test
  void aTestIsMarkedNeverTakesTheScreenAndEndsNothingReal() {
    rig.table(alert("real", "Real", 1, "", ""));
    for (String code : List.of("RWT", "RMT", "NPT", "DMO")) {
      String test = alert(code, code, 4, "", "<EventCode type='SAME'>" + code + "</EventCode>");
      assertThat(rig.table(test.replace("'alert'", "'update' refAEAId='real'")))
          .endsWith(code + " [test]");
      assertThat(rig.last.presentation()).isEqualTo(Presentation.STORE);
      assertThat(rig.last.alert().orElseThrow().status()).isEqualTo(Alert.Status.TEST);
    }
    assertThat(rig.inForce()).startsWith("Real");
  }

  @ParameterizedTest
  @ValueSource(strings = {"99", "1434567", "9998", "91,0", "0,181", "1.2.3,4", ".,."})
  void theDeclarationThatPublishGoesByRefusesWhatAUnitDoes(String area) {
    assertThatThrownBy(() -> ReceiverPlace.parse(List.of(area)))
        .isInstanceOf(IllegalArgumentException.class);
    assertThat(
            DeclaredSettings.of(ReceiverPlace.class, "org.airguide.notification")
                .mistakesIn(
                    Map.of("areas", List.of("040143", "3537001", "9999", "-33.5, .5", area))))
        .singleElement()
        .asString()
        .endsWith("not '" + area + "'");
  }
}
