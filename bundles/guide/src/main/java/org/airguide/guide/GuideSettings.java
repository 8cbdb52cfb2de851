package org.airguide.guide;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.airguide.api.delivery.EntryPoint;
import org.airguide.api.format.Interest;
import org.airguide.wire.SettingValues;

/** The settings of the PID {@code org.airguide.guide}. */
public final class GuideSettings {

  final List<EntryPoint> entryPoints = new ArrayList<>();
  final String origin;
  final boolean evicts;
  final boolean needsEntryPoint;
  final long commitMillis;
  final Interest interest;
  final Affiliation affiliation;

  /**
   * Reads settings.
   *
   * @throws IllegalArgumentException naming the setting that is wrong
   */
  public GuideSettings(Map<String, ?> settings) {
    SettingValues values = new SettingValues(settings);
    origin = values.text("origin", "");
    values.list("entryPoints").forEach(url -> entryPoints.add(entryPoint(url)));
    evicts = values.flag("evict", true);
    needsEntryPoint = values.flag("needsEntryPoint", true);
    affiliation = new Affiliation(values);
    commitMillis = 1000 * values.number("commitSeconds", 600, 0, 86_400);
    Duration horizon = Duration.ofHours(values.number("hoursAhead", 0, 0, 99_999));
    interest =
        new Interest(
            horizon.isZero() ? null : horizon,
            values.list("services"),
            values.list("genres"),
            values.list("providers"));
  }

  private EntryPoint entryPoint(String url) {
    EntryPoint given = EntryPoint.parse(url);
    return origin.isEmpty() ? given : given.withOrigin(origin);
  }
}
