package org.airguide.oma;

import java.util.EnumSet;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.airguide.api.bearer.Flow;
import org.airguide.api.finding.Findings;
import org.airguide.base.settings.DeclaredSettings;
import org.airguide.base.settings.SettingValues;
import org.airguide.oma.sgdu.SgduLayout;

/** The settings of the PID {@code org.airguide.oma}. */
public final class OmaSettings {
  private static final DeclaredSettings DECLARED =
      DeclaredSettings.of(OmaSettings.class, "org.airguide.oma");

  private static final int DEFAULT_PORT = 4090;

  public final Set<SgduLayout> layouts;
  public final int maxFragment;
  public final long maxObject;
  final Optional<Flow> defaultEntryPoint;
  final String dnsDomain;
  public final long timeoutMillis;
  public final long refreshMillis;
  public final boolean fetchesPictures;

  /** Reads settings. A wrong one is a finding, and keeps its default. */
  OmaSettings(Map<String, ?> settings, Findings findings) {
    SettingValues values = DECLARED.read(settings, findings);
    String layout = values.text("layout");
    layouts =
        layout.equals("any")
            ? EnumSet.allOf(SgduLayout.class)
            : EnumSet.of(SgduLayout.valueOf(layout.toUpperCase(Locale.ROOT)));
    maxFragment = values.integer("maxFragmentBytes");
    maxObject = values.number("maxObjectBytes");
    timeoutMillis = 1000 * values.number("patienceSeconds");
    refreshMillis = 1000 * values.number("refreshSeconds");
    fetchesPictures = values.flag("fetchPictures");
    dnsDomain = values.text("dnsDomain");
    // OMA SG 6.1.1 leaves the scope of the IPv6 group open.
    String family = values.text("defaultEntryPoint");
    defaultEntryPoint =
        family.equals("none")
            ? Optional.empty()
            : Optional.of(
                new Flow(
                    null,
                    Flow.address(family.equals("ipv4") ? "224.0.23.165" : family + "::132"),
                    DEFAULT_PORT));
  }
}
