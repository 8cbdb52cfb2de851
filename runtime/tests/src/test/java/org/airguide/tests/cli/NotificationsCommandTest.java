package org.airguide.tests.cli;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import jakarta.json.Json;
import java.io.StringReader;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import org.airguide.fixtures.Await;
import org.airguide.fixtures.TestEnvironment;
import org.airguide.tests.AirguideProcess;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class NotificationsCommandTest {
  private static final String ALERT =
      "<NotificationMessage id='urn:storm' version='3' NotificationType='0' EventType='1'><Title>Storm \u202E</Title></NotificationMessage>";

  @TempDir Path folder;

  @Test
  void aRecordingGivesEachVersionOnceAndHostileTextStaysText() throws Exception {
    AirguideProcess airguide = new AirguideProcess(folder);
    Files.writeString(folder.resolve("alert.xml"), ALERT, UTF_16);
    airguide
        .run("send", "sample:demo", "--to", "air.ts", "--rounds", 3, "--notify", "alert.xml")
        .assertStatus(0);

    AirguideProcess.Result json =
        airguide.run("notifications", "air.ts", "--format", "json").assertStatus(0);
    assertThat(json.out())
        .hasLineCount(1)
        .contains(
            "\"id\":\"urn:storm\",\"version\":3,\"kind\":\"emergency\"", "\"path\":\"datagram\"")
        .doesNotContain("\u202E");
    assertThat(
            Json.createReader(new StringReader(json.out()))
                .readObject()
                .getJsonObject("titles")
                .getString(""))
        .isEqualTo("Storm \u202E");

    Files.writeString(folder.resolve("other.xml"), "<other/>");
    airguide
        .run("notifications", "other.xml")
        .assertRefused(1, "no notification in force came from other.xml");
  }

  /**
   * The cases are played as one run each, so a few stand for all. The bundle's tests have the rest.
   */
  @Test
  void alertsAreJudgedByPlaceTimeAndAudience() throws Exception {
    AirguideProcess airguide = new AirguideProcess(folder);
    Path cases = TestEnvironment.shared("data/cases/alerts");

    assertThat(
            airguide
                .run(
                    "notifications",
                    cases.resolve("other-area.pcap"),
                    "--area",
                    "040143",
                    "--area",
                    "36.1,-95.9")
                .assertStatus(0)
                .out())
        .startsWith("emergency (store, elsewhere): Tornado warning")
        .contains("area FIPS: 015003");
    assertThat(airguide.run("notifications", cases.resolve("other-issuer-cancel.pcap")).out())
        .endsWith("cancelled: A1\n");
    airguide.run("notifications", cases.resolve("restricted.pcap")).assertRefused(1, "--private");
    airguide
        .run("notifications", cases.resolve("future.pcap"), "--area", "Tulsa")
        .assertRefused(2, "not 'Tulsa'");
  }

  @Test
  void whatIsPostedToServeIsPolledFromItsGuidesUrl() throws Exception {
    AirguideProcess airguide = new AirguideProcess(folder);
    Files.writeString(folder.resolve("token"), "0123456789abcdef");
    try (AirguideProcess.Running serve =
        airguide.start("serve", "sample:demo", "--listen", 0, "--token-file", "token")) {
      Await.until("it listens", () -> serve.out().endsWith("\n"));
      URI guide = URI.create(serve.out().trim());
      java.net.URLConnection post = guide.resolve("/nt-4").toURL().openConnection();
      post.setRequestProperty("Authorization", "Bearer 0123456789abcdef");
      post.setDoOutput(true);
      post.getOutputStream()
          .write(
              ("<NTDReq NTDReqId='1' BSMAddress='urn:test'>" + ALERT + "</NTDReq>")
                  .getBytes(UTF_8));
      assertThat(new String(post.getInputStream().readAllBytes(), UTF_8))
          .contains("Response=\"0\"");

      assertThat(airguide.run("notifications", guide, "--count", 1).assertStatus(0).out())
          .startsWith("emergency (interrupt): Storm")
          .contains("urn:storm, version 3", "by poll from " + guide + "/notifications");
    }
  }
}
