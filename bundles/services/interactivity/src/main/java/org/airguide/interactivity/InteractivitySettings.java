package org.airguide.interactivity;

import java.util.Map;
import org.airguide.api.finding.Findings;
import org.airguide.base.settings.DeclaredSettings;
import org.airguide.base.settings.SettingValues;

/** The settings of the PID {@code org.airguide.interactivity}. */
public final class InteractivitySettings {
  private static final DeclaredSettings DECLARED =
      DeclaredSettings.of(InteractivitySettings.class, "org.airguide.interactivity");

  final String userId;
  final String deviceId;
  final boolean preListens;
  final long timeoutMillis;
  final long maxSet;
  final long maxMedia;

  /** Reads settings. A wrong one is a finding, and keeps its default. */
  public InteractivitySettings(Map<String, ?> settings, Findings findings) {
    SettingValues values = DECLARED.read(settings, findings);
    userId = values.text("userId");
    deviceId = values.text("deviceId");
    preListens = values.flag("preListen");
    timeoutMillis = 1000 * values.number("patienceSeconds");
    maxSet = values.number("limit.set.bytes");
    maxMedia = values.number("limit.media.bytes");
    if (maxMedia < maxSet && values.isSet("limit.media.bytes")) {
      values.reject("limit.media.bytes", "limit.media.bytes is less than limit.set.bytes");
    }
  }
}
