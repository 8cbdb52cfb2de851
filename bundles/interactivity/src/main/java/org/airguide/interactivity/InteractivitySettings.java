package org.airguide.interactivity;

import java.util.Map;
import org.airguide.wire.SettingValues;

/** The settings of the PID {@code org.airguide.interactivity}. */
public final class InteractivitySettings {
  final String userId;
  final String deviceId;
  final boolean preListens;
  final long patienceMillis;
  final long maxSet;
  final long maxMedia;

  /**
   * Reads settings.
   *
   * @throws IllegalArgumentException naming the setting that is wrong
   */
  public InteractivitySettings(Map<String, ?> settings) {
    SettingValues values = new SettingValues(settings);
    userId = values.text("userId", "");
    deviceId = values.text("deviceId", "");
    preListens = values.flag("preListen", true);
    patienceMillis = 1000 * values.number("patienceSeconds", 10, 0, 3600);
    maxSet = values.number("limit.set.bytes", 8 << 20, 0, 1L << 32);
    maxMedia = values.number("limit.media.bytes", 32 << 20, maxSet, 1L << 40);
  }
}
