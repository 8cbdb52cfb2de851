package org.airguide.update;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.Arrays;
import java.util.Locale;
import java.util.Set;
import java.util.UUID;
import org.airguide.base.bytes.BoundedStreams;
import org.airguide.base.io.DurableFiles;
import org.airguide.base.settings.DeclaredSettings;
import org.airguide.base.settings.SettingValues;
import org.airguide.update.tuf.CanonicalJson;

/** The settings of the PID {@code org.airguide.update}. */
public final class UpdateSettings {
  public static final DeclaredSettings DECLARED =
      DeclaredSettings.of(UpdateSettings.class, "org.airguide.update");

  private static final String UNIT_FORMAT = "airguide-unit 1\n";

  final Set<String> sources;
  final String model;
  final Path home;
  final long periodMillis;
  private final Path root;
  private final String unit;

  /**
   * Takes settings, of which {@code home}, {@code root} and {@code model} are needed.
   *
   * @throws IllegalArgumentException naming one that is missing or wrong
   */
  public UpdateSettings(SettingValues values) {
    for (String needed : Arrays.asList("home", "root", "model")) {
      if (!values.usable().isSet(needed)) {
        throw new IllegalArgumentException(needed + " must be set");
      }
    }
    sources = values.list("sources");
    model = values.text("model");
    home = Paths.get(values.text("home"));
    root = Paths.get(values.text("root"));
    unit = values.text("unit");
    periodMillis = 60_000 * values.number("checkMinutes");
  }

  static boolean isCarousel(String source) {
    return source.toLowerCase(Locale.ROOT).startsWith("udp:");
  }

  byte[] root() throws IOException {
    try (InputStream in = Files.newInputStream(root)) {
      return BoundedStreams.readAll(BoundedStreams.limited(in, CanonicalJson.MAX_BYTES, "a root"));
    }
  }

  /** The configured name, or else one that is drawn once and kept. */
  String unit() throws IOException {
    Path file = home.resolve("unit");
    if (!unit.isEmpty()) {
      return unit;
    } else if (!Files.exists(file)) {
      DurableFiles.replace(
          file, out -> out.write((UNIT_FORMAT + UUID.randomUUID() + "\n").getBytes(UTF_8)));
    }
    return new String(Files.readAllBytes(file), UTF_8).replace(UNIT_FORMAT, "").trim();
  }
}
