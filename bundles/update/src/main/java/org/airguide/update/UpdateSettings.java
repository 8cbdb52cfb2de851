package org.airguide.update;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import org.airguide.api.delivery.SessionRequest;
import org.airguide.api.http.WebAddress;
import org.airguide.update.tuf.Document;
import org.airguide.wire.Durable;
import org.airguide.wire.SettingValues;
import org.airguide.wire.Streams;

/** The settings of the PID {@code org.airguide.update}. */
public final class UpdateSettings {
  static final List<String> NAMES =
      Collections.unmodifiableList(
          Arrays.asList("sources", "model", "unit", "root", "home", "running", "checkMinutes"));

  private static final String UNIT_FORMAT = "airguide-unit 1\n";

  final Set<String> sources;
  final String model;
  final Path home;
  final long periodMillis;
  private final Path root;
  private final String unit;

  /**
   * Reads settings, of which {@code home}, {@code root} and {@code model} are needed.
   *
   * @throws IllegalArgumentException naming a wrong one
   */
  public UpdateSettings(Map<String, ?> settings) {
    SettingValues values = new SettingValues(settings);
    sources = values.list("sources");
    model = values.required("model");
    home = Paths.get(values.required("home"));
    root = Paths.get(values.required("root"));
    unit = values.text("unit", "");
    periodMillis = 60_000 * values.number("checkMinutes", 360, 1, 100_000);
    for (String source : sources) {
      if (isCarousel(source)) {
        SessionRequest.parse(source);
      } else if (WebAddress.isWeb(source)) {
        WebAddress.configured(source);
      } else if (!Paths.get(source).isAbsolute()) {
        throw new IllegalArgumentException(
            "a source is udp://, http(s):// or a folder's whole path, not '" + source + "'");
      }
    }
  }

  static boolean isCarousel(String source) {
    return source.toLowerCase(Locale.ROOT).startsWith("udp:");
  }

  byte[] root() throws IOException {
    try (InputStream in = Files.newInputStream(root)) {
      return Streams.readAll(Streams.limited(in, Document.MAX_BYTES, "a root"));
    }
  }

  /** The configured name, or else one that is drawn once and kept. */
  String unit() throws IOException {
    Path file = home.resolve("unit");
    if (!unit.isEmpty()) {
      return unit;
    } else if (!Files.exists(file)) {
      Durable.replace(
          file, out -> out.write((UNIT_FORMAT + UUID.randomUUID() + "\n").getBytes(UTF_8)));
    }
    return new String(Files.readAllBytes(file), UTF_8).replace(UNIT_FORMAT, "").trim();
  }
}
