package org.airguide.notification;

import static org.airguide.notification.AlertRig.alert;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import org.airguide.api.host.Location;
import org.airguide.api.model.Key;
import org.airguide.api.notification.Alert;
import org.airguide.api.notification.Attachment;
import org.airguide.api.notification.Notification.Doubt;
import org.airguide.api.notification.Notification.Presentation;
import org.airguide.fixtures.TestEnvironment;
import org.airguide.notification.area.AlertArea;
import org.airguide.notification.area.AlertVerdict;
import org.airguide.notification.area.ReceiverPlace;
import org.airguide.notification.message.ReceivedMessage;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Agencies' alerts, and invented ones written from the tables of CAP 1.2. */
class CapTest extends AlertRigTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          australia.cap                | 1 | 1 | -35.3,147.1   | -35.0,147.1
          canada.cap                   | 1 | 2 | 42.1,-82.8    | 43.7,-79.4
          canada.cap                   | 1 | 2 | 3536020       | 3520005
          dwd-update.xml               | 2 | 1 |               |
          earthquake-iso8859-1.cap     | 1 | 1 |               |
          mo-cap_monsoon.xml           | 1 | 3 | 22.15,113.58  | 22.3,114.2
          polygon-trailing-space.xml   | 2 | 1 |               | -23.5,-46.6
          rs-2.49.0.0.688.0.20250817210003.457535.xml | 2 | 3 | 44.2,20.7 | 46.1,19.7
          thunderstorm.xml             | 3 | 1 | 38.48,-119.93 | 38.6,-120.1
          thunderstorm.xml             | 3 | 1 | 006009        | 040143
          wcatwc-warning.cap           | 4 | 1 |               |
          weather.cap                  | 3 | 1 | 030049        | 030013
          """)
  void anAgencysAlertIsRead(String name, int priority, int languages, String inside, String outside)
      throws IOException {
    byte[] file = Files.readAllBytes(TestEnvironment.shared("data/cap/" + name));
    rig.knowsTime = false;
    assertThat(rig.offer(file, false)).hasSize(1);
    assertThat(rig.offer(file, false)).isEmpty();
    rig.heardAtRestart();

    assertThat(rig.last.gravity()).isEqualTo(priority);
    assertThat(rig.last.titles().byLanguage()).hasSize(languages);
    assertThat(rig.last.descriptions().byLanguage()).hasSize(languages);
    assertThat(rig.last.alert().orElseThrow().areaNames().byLanguage()).hasSize(languages);
    AlertArea area = ((ReceivedMessage) rig.last).body.area;
    if (inside != null) {
      assertThat(area.contains(ReceiverPlace.parse(List.of(inside)))).isEqualTo(AlertVerdict.YES);
    }
    assertThat(area.contains(ReceiverPlace.parse(List.of(outside != null ? outside : "0,0"))))
        .isEqualTo(outside != null ? AlertVerdict.NO : AlertVerdict.UNKNOWN);
    // Its polygon has only two corners.
    assertThat(rig.findings.all().isEmpty()).isNotEqualTo(name.equals("dwd-update.xml"));
  }

  @Test
  void theStandardsExampleKeepsItsParticulars() throws IOException {
    rig.knowsTime = false;
    rig.offer(Files.readAllBytes(TestEnvironment.shared("data/cap/thunderstorm.xml")), false);

    assertThat(rig.last.key()).isEqualTo(new Key("cap:KSTO@NWS.NOAA.GOV", "KSTO1055887203"));
    assertThat(rig.last.validity()).hasToString("2003-06-17T21:57:00Z/2003-06-17T23:00:00Z");
    assertThat(rig.last.descriptions().byLanguage().get("en-US")).endsWith("THE STORM PASSES.");
    Alert alert = rig.last.alert().orElseThrow();
    assertThat(alert.severity()).contains("severe");
    assertThat(alert.eventCodes()).isEqualTo(Map.of("SAME", "SVR"));
    assertThat(alert.locations().get("FIPS")).containsExactly("006109", "006009", "006003");
  }

  @Test
  void referencesEndAllThatTheyNameForGoodAndNothingElse() throws IOException {
    rig.offer(cap("a", 1, "Alert", "", info("A", "")));
    rig.offer(cap("b", 2, "Alert", "", info("B", "")));
    assertThat(rig.offer(cap("north", 3, "Update", "a b late", info("North", ""))))
        .containsExactly("A REPLACED", "B REPLACED", "North");
    assertThat(rig.offer(cap("south", 3, "Update", "a", info("South", ""))))
        .containsExactly("South");
    assertThat(rig.offer(cap("c", 4, "Cancel", "south", ""))).containsExactly("South CANCELLED");
    rig.heardAtRestart();
    rig.pass(3600);

    assertThat(rig.offer(cap("late", 1, "Alert", "", info("Late", "")))).isEmpty();
    assertThat(rig.offer(cap("a", 1, "Alert", "", info("A", "")))).isEmpty();
    assertThat(rig.offer(cap("south", 5, "Alert", "", info("Anew", "")))).containsExactly("Anew");
    assertThat(rig.offer(cap("c", 4, "Cancel", "south", ""))).isEmpty();
    assertThat(rig.offer(cap("d", 6, "Cancel", "north", "").replace("Actual", "Exercise")))
        .isEmpty();
    assertThat(rig.offer(cap("e", 6, "Cancel", "north", "").replace("county", "city"))).isEmpty();
    assertThat(rig.inForce()).containsExactly("Anew", "North");
  }

  @Test
  void statusScopeAndTimesAreHeeded() {
    for (String status : List.of("Test", "Exercise", "System", "Draft")) {
      assertThat(rig.offer(cap(status, 1, "Alert", "", info(status, "")).replace("Actual", status)))
          .containsExactly(status + " [test]");
    }
    assertThat(rig.offer(cap("p", 1, "Alert", "", info("P", "")).replace("Public", "Private")))
        .isEmpty();
    assertThat(rig.offer(cap("k", 1, "Ack", "a", ""))).isEmpty();
    assertThat(rig.offer(cap("s", 1, "Alert", "", info("Sent", "")).replace("T11:", "T12:")))
        .as("the receiver's clock is a minute behind")
        .containsExactly("Sent");
    assertThat(
            rig.offer(
                cap(
                    "l",
                    1,
                    "Alert",
                    "",
                    info("L", "<effective>2030-05-01T15:00:00+02:00</effective>"))))
        .containsExactly("L [later]");
  }

  @Test
  void severalInfoBlocksAreTakenTogetherAndEachTextNamesItsArea() {
    String area =
        "<description>%s</description><area><areaDesc>%s</areaDesc><circle>%s 9</circle></area>";
    rig.location = Location.UNKNOWN.withPosition(2, 2);
    rig.offer(
        cap(
            "a",
            1,
            "Alert",
            "",
            info("Ended", area.formatted("Go home.", "West", "1,1")).replace("Extreme", "Minor")
                + info(
                    "Flood",
                    area.formatted("Leave.", "East", "2,2")
                        + "<resource><mimeType>image/png</mimeType><uri>map.png</uri></resource>"
                        + "<resource><mimeType>text/html</mimeType><uri>http://county.example/</uri></resource>")));

    assertThat(rig.last.presentation()).isEqualTo(Presentation.INTERRUPT);
    assertThat(rig.last.titles()).hasToString("Ended / Flood");
    assertThat(rig.last.descriptions()).hasToString("West: Go home. East: Leave.");
    assertThat(rig.last.attachments()).extracting(Attachment::uri).containsExactly("map.png");
    assertThat(rig.last.links()).containsOnlyKeys("http://county.example/");
  }

  @Test
  void whatIsMalformedCostsOnlyItself() {
    String good = cap("a", 1, "Alert", "", info("A", "<area><polygon>1,1 2;2</polygon></area>"));
    rig.location = Location.UNKNOWN.withPosition(50, 50);
    rig.offer(good.substring(0, good.length() - 20));
    rig.offer(good.replace("<identifier>a</identifier>", ""));
    rig.offer(good.replace("<info>", "<note>" + "x".repeat(300_000) + "</note><info>"));

    assertThat(rig.offer(good)).containsExactly("A");
    assertThat(rig.last.doubts()).contains(Doubt.PLACE);
    assertThat(rig.findings.codes())
        .containsExactly(
            "notification.bad-cap",
            "notification.bad-cap",
            "notification.bad-cap",
            "notification.bad-value");
  }

  private static String cap(String id, int minute, String type, String references, String infos) {
    return """
        <alert xmlns='urn:oasis:names:tc:emergency:cap:1.2'><identifier>%s</identifier>
        <sender>alerts@county.example</sender><sent>2030-05-01T11:0%d:00-00:00</sent>
        <status>Actual</status><msgType>%s</msgType><scope>Public</scope>
        <references>%s</references>%s</alert>"""
        .formatted(
            id,
            minute,
            type,
            references.replaceAll("\\w+", "alerts@county.example,$0,2030-05-01T11:00:00-00:00"),
            infos);
  }

  private static String info(String headline, String more) {
    return "<info><event>Flood</event><urgency>Immediate</urgency><severity>Extreme</severity><headline>%s</headline>%s</info>"
        .formatted(headline, more);
  }
}
