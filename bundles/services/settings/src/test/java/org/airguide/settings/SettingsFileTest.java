package org.airguide.settings;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.airguide.base.settings.DeclaredSettings;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SettingsFileTest {
  private static final String CONFIG =
      """
      // A unit in the workshop.
      {
        "org.airguide.store": { "folder": "/données//x" },
        "org.airguide.guide": { "entryPoints": ["udp://239.0.0.1:1"] }
      }
      """;

  @TempDir Path folder;

  private Map<String, Map<String, Object>> read(byte[] bytes) throws Exception {
    return SettingsFile.read(Files.write(folder.resolve("unit.json"), bytes));
  }

  @Test
  void readsAFileHoweverAnEditorSavedIt() throws Exception {
    for (byte[] bytes :
        List.of(
            CONFIG.getBytes(UTF_8),
            ("\uFEFF" + CONFIG.replace("\n", "\r\n")).getBytes(UTF_8),
            CONFIG.replace('\n', '\r').getBytes(UTF_8),
            ("\uFEFF" + CONFIG).getBytes(UTF_16LE),
            CONFIG.getBytes(UTF_16))) {
      Map<String, Map<String, Object>> settings = read(bytes);
      assertThat(settings.get("org.airguide.store")).containsEntry("folder", "/données//x");
      assertThat(settings.get("org.airguide.guide").get("entryPoints"))
          .isEqualTo(new String[] {"udp://239.0.0.1:1"});
    }
  }

  @Test
  void takesACommentInAnotherEncodingAndTheConfiguratorsOwnKeys() throws Exception {
    String text = "// für München\n{\"a\": {\"b\": 1, \":configurator:policy\": \"force\"}}";
    assertThat(read(text.getBytes(ISO_8859_1))).isEqualTo(Map.of("a", Map.of("b", 1L)));
  }

  @Test
  void repeatsNoValue() {
    assertThatThrownBy(() -> read("{\"a\": {\"password:Integer\": \"swordfish\"}}".getBytes(UTF_8)))
        .hasMessageContaining("password")
        .hasMessageNotContaining("swordfish");
  }

  @Test
  void aLaterFileKeepsWhatItOverridesForOurOwnBundles() {
    SettingsSet settings = new SettingsSet();
    settings.set("org.airguide.guide", "entryPoints", "fleet");
    settings.set("org.airguide.guide", "entrypoints", "unit");
    assertThat(settings.of("org.airguide.guide"))
        .hasToString("{.overridden.entryPoints=fleet, entrypoints=unit}");
  }

  @Test
  void twoMistakesGiveWayToTheLastRightValueBeforeThem() throws IOException {
    DeclaredSettings declared =
        new DeclaredSettings(
            new ByteArrayInputStream(
                """
                <MetaData><OCD id="org.airguide.radio">
                  <AD id="volume" type="Long" default="5" min="0" required="false"/>
                </OCD></MetaData>
                """
                    .getBytes(UTF_8)));
    SettingsSet settings = new SettingsSet();
    for (String value : List.of("1", "2", "loud", "louder")) {
      settings.set(declared.pid, "volume", value);
    }

    assertThat(
            declared.read(settings.of(declared.pid), (code, where, detail) -> {}).number("volume"))
        .isEqualTo(2);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "[]",
        "{\"a\": {\"b\": 1}",
        "{\"a\": 1}",
        "{\"a\": {\"b\": 1, \"c\": null}}",
        "{\"a\": {\"b\": [1, null]}}",
        "{\"a\": {\"\": 1}}",
        "{\"a\": {\"b:Integer\": \"many\"}}",
        "{\"a\": {\"b\": 1}, \"a\": {\"c\": 2}}",
        "{\"a\": {\"b\": 1, \"b\": 2}}",
        "{\"a\": {\"b\": 1}} {\"c\": {\"d\": 2}}",
        "{\"a\": {\"b\": \"é\"}}"
      })
  void refusesWhatWouldLoseASetting(String text) {
    assertThatThrownBy(() -> read(text.getBytes(ISO_8859_1)))
        .isInstanceOf(IOException.class)
        .hasMessageContaining("unit.json");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "{~\"a\": {\"b\": 1,}~}|line 2, column 14",
        "// A note.~/* Two~lines. */ {~\"a\": {\"b\": 1 \"c\": 2}}|line 4, column 16",
        "{\"a\": {~  /* note */ \"b\": yes}}|line 2, column 19",
        "{~\"a\": [1]}|line 2, column",
        "{\"a\": {~~  \"b\": null}}|line 3, column"
      })
  void namesTheLineAndColumnOfAMistake(String text, String place) {
    assertThatThrownBy(() -> read(text.replace("~", "\r\n").getBytes(UTF_8)))
        .hasMessageContaining(place);
  }
}
