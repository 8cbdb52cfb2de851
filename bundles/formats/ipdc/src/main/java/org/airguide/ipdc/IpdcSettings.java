package org.airguide.ipdc;

import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.airguide.api.bearer.Flow;
import org.airguide.api.finding.Findings;
import org.airguide.base.settings.DeclaredSettings;
import org.airguide.base.settings.SettingValues;
import org.airguide.ipdc.bootstrap.ManagementObject;
import org.airguide.ipdc.bootstrap.WellKnownFlows;

/** The settings of the PID {@code org.airguide.ipdc}. */
public final class IpdcSettings {
  static final String PID = "org.airguide.ipdc";
  private static final DeclaredSettings DECLARED = DeclaredSettings.of(IpdcSettings.class, PID);

  public final boolean discovers;
  public final boolean tellsLocation;
  final Optional<Flow> bootstrap;
  final Set<String> providers;
  public final long age;
  public final int maxFragment;
  public final long maxObject;
  public final long repairAfterMillis;
  public final ManagementObject provisioning;

  /** Empty, {@code visited}, or a network as MCC-MNC. */
  public final String dnsNetwork;

  /** Reads settings. A wrong one is a finding, and keeps its default. */
  IpdcSettings(Map<String, ?> settings, Findings findings) {
    SettingValues values = DECLARED.read(settings, findings);
    discovers = values.flag("discover");
    String family = values.text("bootstrap");
    bootstrap =
        family.equals("none") || !discovers
            ? Optional.empty()
            : Optional.of(WellKnownFlows.bootstrap(family));
    tellsLocation = values.flag("tellLocation");
    providers = values.list("providers");
    age = values.optionalNumber("age").orElse(-1L);
    maxFragment = values.integer("maxFragmentBytes");
    maxObject = values.number("maxObjectBytes");
    repairAfterMillis = 1000 * values.number("repairAfterSeconds");
    provisioning = new ManagementObject(values);
    dnsNetwork = values.text("dnsNetwork").toLowerCase(Locale.ROOT);
  }
}
