package org.airguide.guide;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.airguide.api.delivery.EntryPoint;
import org.airguide.api.finding.Findings;
import org.airguide.api.format.GuideFilter;
import org.airguide.base.settings.DeclaredSettings;
import org.airguide.base.settings.SettingValues;
import org.airguide.guide.query.OperatorAffiliation;

/** The settings of the PID {@code org.airguide.guide}. */
public final class GuideSettings {
  private static final DeclaredSettings DECLARED =
      DeclaredSettings.of(GuideSettings.class, "org.airguide.guide");

  final List<EntryPoint> entryPoints = new ArrayList<>();
  final String origin;
  public final boolean evicts;
  final boolean needsEntryPoint;
  public final long commitMillis;
  final GuideFilter filter;
  final OperatorAffiliation affiliation;

  /** Reads settings. A wrong one is a finding, and keeps its default. */
  public GuideSettings(Map<String, ?> settings, Findings findings) {
    SettingValues values = DECLARED.read(settings, findings);
    origin = values.text("origin");
    values.list("entryPoints").forEach(url -> entryPoints.add(entryPoint(url)));
    evicts = values.flag("evict");
    needsEntryPoint = values.flag("needsEntryPoint");
    affiliation = new OperatorAffiliation(values);
    commitMillis = 1000 * values.number("commitSeconds");
    Duration horizon = Duration.ofHours(values.number("hoursAhead"));
    filter =
        new GuideFilter(
            horizon.isZero() ? null : horizon,
            values.list("services"),
            values.list("genres"),
            values.list("providers"),
            values.flag("fetchPictures"),
            values.flag("discover"));
  }

  private EntryPoint entryPoint(String url) {
    EntryPoint given = EntryPoint.parse(url);
    return origin.isEmpty() ? given : given.withOrigin(origin);
  }
}
