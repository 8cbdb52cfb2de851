package org.airguide.tests.cli;

import static org.assertj.core.api.Assertions.assertThat;

import jakarta.json.Json;
import jakarta.json.JsonArray;
import jakarta.json.JsonObject;
import jakarta.json.JsonString;
import jakarta.json.JsonValue;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.airguide.fixtures.TestEnvironment;
import org.airguide.tests.AirguideProcess;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The commands on real MBMS announcements, against what another parser read in them. */
class MbmsCommandsTest {
  @TempDir Path folder;

  private static List<String> strings(JsonArray array) {
    return array.getValuesAs(JsonString::getString);
  }

  @Test
  void inspectReadsEveryAnnouncementToItsExpectedValues() throws Exception {
    Path data = TestEnvironment.shared("data/mbms");
    JsonObject files =
        Json.createReader(new StringReader(Files.readString(data.resolve("EXPECTED.json"))))
            .readObject()
            .getJsonObject("files");
    List<Object> arguments = new ArrayList<>(List.of("inspect", "--format", "json"));
    files.keySet().forEach(name -> arguments.add(data.resolve(name)));

    Iterator<InspectedNode> shown =
        InspectedNode.all(
                new AirguideProcess(folder).run(arguments.toArray()).assertStatus(0).out())
            .iterator();

    assertThat(files).hasSize(13);
    files.forEach((name, expected) -> check(name, shown.next(), expected.asJsonObject()));
  }

  private static void check(String name, InspectedNode shown, JsonObject expected) {
    assertThat(shown.named("Part"))
        .as(name)
        .extracting(part -> part.get("type") + " " + part.get("location") + " " + part.get("bytes"))
        .isEqualTo(
            expected
                .getJsonArray("parts")
                .getValuesAs(
                    (JsonObject part) ->
                        part.getString("type").toLowerCase(Locale.ROOT)
                            + " "
                            + part.getString("location")
                            + " "
                            + part.getInt("bytes")));
    assertThat(shown.named("item"))
        .as(name)
        .<JsonValue>extracting(item -> item.json().get("attributes"))
        .containsExactlyElementsOf(expected.getJsonArray("envelope"));
    List<JsonObject> services = expected.getJsonArray("services").getValuesAs(JsonObject.class);
    assertThat(shown.named("UserService")).as(name).hasSameSizeAs(services);
    for (int i = 0; i < services.size(); i++) {
      JsonObject service = services.get(i);
      JsonObject sdp = service.getJsonObject("sdp");
      InspectedNode understood = shown.named("UserService").get(i);
      InspectedNode description = shown.named("userServiceDescription").get(i);
      long tmgi = Long.parseLong(sdp.getJsonArray("mbms_mode").getString(1));

      assertThat(
              Stream.of("id", "class", "flow", "tsi", "tmgi", "serviceAreas")
                  .flatMap(key -> understood.values(key).stream()))
          .as(name)
          .containsExactly(
              service.getString("serviceId"),
              service.getString("serviceClass", ""),
              "udp://" + sdp.getString("address") + ":" + sdp.getInt("port"),
              Integer.toString(sdp.getInt("tsi")),
              "%012x".formatted(tmgi),
              String.join(" ", new TreeSet<>(strings(service.getJsonArray("service_areas")))));
      assertThat(understood.values("time"))
          .as(name)
          .isEqualTo(
              service
                  .getJsonArray("sessions")
                  .getValuesAs(
                      (JsonObject one) -> one.getString("start") + "/" + one.getString("stop")));
      assertThat(description.texts("name"))
          .as(name)
          .isEqualTo(
              service.getJsonArray("names").getValuesAs((JsonArray one) -> one.getString(1)));
      assertThat(description.texts("serviceLanguage"))
          .as(name)
          .isEqualTo(strings(service.getJsonArray("languages")));
      assertThat(description.texts("feature"))
          .as(name)
          .isEqualTo(strings(service.getJsonArray("features")));
    }
  }

  @Test
  void anAnnouncementAloneIsAGuide() throws Exception {
    Path file = TestEnvironment.shared("data/mbms/announcements/legacy-dash.multipart");

    assertThat(
            new AirguideProcess(folder)
                .run("guide", file, "--format", "tsv", "--lang", "de")
                .assertStatus(0)
                .rows())
        .extracting(row -> String.join(" ", row[0], row[1], row[3], row[4]))
        .containsExactly(
            "urn:rohde-schwarz:service:16.0 DE: Test Service TMGI-0x1009f165 2021-09-02T08:29:39Z 2051-08-26T08:29:39Z");
  }
}
