package org.airguide.mqtt;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.Map;
import org.airguide.base.settings.SettingValues;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MqttSettingsTest {
  @Test
  void aWrongSettingIsNamed(@TempDir Path folder) {
    Map.of(
            Map.of("broker", "example.org"),
            "broker must be mqtt://",
            Map.of("broker", "mqtt://example.org", "trust", "ca.pem"),
            "need a broker that starts with mqtts://",
            Map.of("broker", "mqtts://example.org", "trust", folder.resolve("absent").toString()),
            "absent: it cannot be opened",
            Map.of("broker", "mqtt://example.org", "vouchFor", "all"),
            "vouchFor needs a broker",
            Map.of("broker", "mqtt://example.org", "unit", "all"),
            "other than 'all'",
            Map.of("broker", "mqtt://example.org", "publish", "everything"),
            "publish must be one of")
        .forEach(
            (wrong, cause) ->
                assertThatThrownBy(() -> new MqttSettings(wrong, SettingValues.STRICT))
                    .hasMessageContaining(cause));
  }
}
