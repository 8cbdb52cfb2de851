package org.airguide.writers.eit;

import java.util.Locale;
import java.util.Map;
import org.airguide.base.settings.DeclaredSettings;
import org.airguide.base.settings.SettingValues;

/** The settings of the PID {@code org.airguide.eit.send}. */
final class EitSettings {
  static final String PID = "org.airguide.eit.send";

  private static final DeclaredSettings DECLARED = DeclaredSettings.of(EitSettings.class, PID);

  final int network;
  final int transportStream;
  final long frequency;
  final String country;

  /**
   * Reads settings.
   *
   * @throws IllegalArgumentException naming the setting that is wrong
   */
  EitSettings(Map<String, ?> settings) {
    SettingValues values = DECLARED.read(settings, SettingValues.STRICT);
    network = values.integer("network");
    transportStream = values.integer("transportStream");
    frequency = values.number("frequency");
    country = values.text("country").toUpperCase(Locale.ROOT);
    if (!country.matches("[A-Z]{3}|9\\d\\d")) {
      throw new IllegalArgumentException(
          "country must be three letters, such as FRA, or a group of countries from 900 to 999");
    }
  }
}
