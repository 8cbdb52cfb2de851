package org.airguide.base.settings;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SettingValuesTest {
  private static final String METATYPE =
      """
      <MetaData xmlns:ag="urn:airguide:settings:1"><OCD id="org.airguide.radio.fm">
        <AD id="limitBytes" type="Long" default="5000" min="1024" max="999999999" required="false"/>
        <AD id="stereo" type="Boolean" default="true" required="false"/>
        <AD id="band" type="String" default="europe" required="false">
          <Option value="europe"/><Option value="japan"/></AD>
        <AD id="entryPoints" type="String" cardinality="9" required="false"
            ag:syntax="entryPoint" ag:expected="addresses"/>
        <AD id="proxy" type="String" required="false"
            ag:pattern="\\w+:\\d+" ag:expected="host:port" ag:essential="true"/>
        <AD id="pin" type="Password" required="false" ag:pattern="\\d+" ag:expected="digits"/>
        <AD id="pinFile" type="String" required="false"/>
        <AD id="Presets/*/Name" type="String" required="false"/>
      </OCD></MetaData>
      """;

  private final List<String> told = new ArrayList<>();

  private SettingValues read(Map<String, ?> settings) throws IOException {
    told.clear();
    return new DeclaredSettings(new ByteArrayInputStream(METATYPE.getBytes(UTF_8)))
        .read(settings, (code, where, detail) -> told.add(code + " " + detail));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          entrypoints|x|there is no setting 'entrypoints'; the nearest is entryPoints
          setreo|true|the nearest is stereo
          limit|1|the nearest is limitBytes
          Presets/one/Nmae|x|the nearest is Presets/one/Name
          limitBytes|64MB|from 1024 to 999999999, not '64MB'; the nearest is 67108864
          limitBytes|-1|the nearest is 1024
          limitBytes|2000.0|the nearest is 2000
          limitBytes|1000000000|the nearest is 999999999
          stereo|no|the nearest is false
          band|jpan|one of europe, japan, not 'jpan'; the nearest is japan
          entryPoints|udp://239.0.0.1|udp://239.0.0.1 is not of the form
          """)
  void aMistakeIsToldWithTheNearestThatIsRight(String name, String value, String words)
      throws IOException {
    SettingValues values = read(Map.of(name, value));

    assertThat(told).singleElement().asString().startsWith("radio.bad-setting").contains(words);
    assertThat(values.isUsable()).isTrue();
    assertThat(values.number("limitBytes")).isEqualTo(5000);
  }

  @Test
  void aValueCountsInAnyFormThatHasOneMeaning() throws IOException {
    SettingValues values =
        read(
            Map.of(
                "limitBytes", " 0x1000 ",
                "stereo", "FALSE",
                "band", new String[] {"Japan"},
                "entryPoints", "udp://239.0.0.1:1",
                "service.pid", "org.airguide.radio.fm",
                "Store.target", "(a=b)",
                ":configurator:ranking", 1));

    assertThat(told).isEmpty();
    assertThat(values.number("limitBytes")).isEqualTo(4096);
    assertThat(read(Map.of("limitBytes", 67108864.0)).number("limitBytes")).isEqualTo(67108864);
    assertThat(values.flag("stereo")).isFalse();
    assertThat(values.text("band")).isEqualTo("japan");
    assertThat(values.list("entryPoints")).containsExactly("udp://239.0.0.1:1");
  }

  @Test
  void noMistakeChangesAnotherSettingOrEntry() throws IOException {
    Random random = new Random(1);
    for (int i = 0; i < 100; i++) {
      boolean[] bad = {random.nextBoolean(), random.nextBoolean(), random.nextBoolean()};
      Map<String, Object> settings = new HashMap<>();
      settings.put("limitBytes", bad[0] ? new long[] {2000, 3000} : 2000L);
      settings.put(bad[1] ? "Band" : "band", "japan");
      settings.put("entryPoints", List.of(bad[2] ? "?" : "", "udp://239.0.0.1:" + (1 + i)));

      SettingValues values = read(settings);

      assertThat(values.number("limitBytes")).isEqualTo(bad[0] ? 5000 : 2000);
      assertThat(values.text("band")).isEqualTo(bad[1] ? "europe" : "japan");
      assertThat(values.list("entryPoints")).containsExactly("udp://239.0.0.1:" + (1 + i));
      assertThat(told).hasSize((bad[0] ? 1 : 0) + (bad[1] ? 1 : 0) + (bad[2] ? 1 : 0));
    }
  }

  @Test
  void anEssentialSettingThatIsWrongOrMisspeltKeepsItsPartOff() throws IOException {
    assertThat(read(Map.of("proxy", "gate:1")).isUsable()).isTrue();
    assertThat(read(Map.of("Proxy", "gate:1")).isUsable()).isFalse();
    assertThatThrownBy(read(Map.of("proxy", "gate"))::usable).hasMessageContaining("host:port");
  }

  @Test
  void aMistakeGivesWayToTheValueThatItOverrides() throws IOException {
    SettingValues values =
        read(
            Map.of(
                "limitBytes",
                "many",
                ".overridden.limitBytes",
                2000,
                "Band",
                "europe",
                ".overridden.band",
                "japan",
                "stereo",
                false,
                ".overridden.stereo",
                "?"));

    assertThat(told).hasSize(2);
    assertThat(values.number("limitBytes")).isEqualTo(2000);
    assertThat(values.text("band")).isEqualTo("japan");
    assertThat(values.flag("stereo")).isFalse();
  }

  @Test
  void noMessageRepeatsASecret() throws IOException {
    read(
        Map.of(
            "pin", "swordfish",
            "proxy", "me:swordfish/ x@gate:1",
            "entryPoints", List.of("ftp://swordfish@a.example", "http://me:swordfish@a b")));

    assertThat(told).hasSize(4).noneMatch(line -> line.contains("swordfish"));
  }

  @Test
  void aSecretsFileCountsHoweverItWasSaved(@TempDir Path folder) throws IOException {
    Path file = folder.resolve("pin");
    assertThat(read(Map.of("pinFile", file)).secret("pin")).isEmpty();
    assertThat(told).singleElement().asString().endsWith("pin does not exist");
    for (byte[] saved : List.of("\uFEFF1234\r\n".getBytes(UTF_8), "1234\n".getBytes(UTF_16))) {
      assertThat(read(Map.of("pinFile", Files.write(file, saved))).secret("pin")).isEqualTo("1234");
    }
  }
}
