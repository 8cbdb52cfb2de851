package org.airguide.ipdc;

import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.airguide.api.bearer.Flow;
import org.airguide.ipdc.bootstrap.ManagementObject;
import org.airguide.ipdc.bootstrap.WellKnown;
import org.airguide.wire.SettingValues;

/** The settings of the PID {@code org.airguide.ipdc}. */
final class IpdcSettings {
  static final String PID = "org.airguide.ipdc";

  final boolean discovers;
  final boolean tellsLocation;
  final Optional<Flow> bootstrap;
  final Set<String> providers;
  final long age;
  final int maxFragment;
  final long maxObject;
  final long repairAfterMillis;
  final ManagementObject provisioning;

  /** Empty, {@code visited}, or a network as MCC-MNC. */
  final String dnsNetwork;

  IpdcSettings(Map<String, ?> settings) {
    SettingValues values = new SettingValues(settings);
    discovers = values.flag("discover", true);
    String family =
        values.choice("bootstrap", "none", "ipv4", "ff02", "ff04", "ff05", "ff08", "ff0e");
    bootstrap =
        family.equals("none") || !discovers
            ? Optional.empty()
            : Optional.of(WellKnown.bootstrap(family));
    tellsLocation = values.flag("tellLocation", false);
    providers = values.list("providers");
    age = values.number("age", -1, 0, 99);
    maxFragment = (int) values.number("maxFragmentBytes", 1 << 20, 1024, 16 << 20);
    maxObject = values.number("maxObjectBytes", 64 << 20, 1024, 4L << 30);
    repairAfterMillis = 1000 * values.number("repairAfterSeconds", 60, 1, 86_400);
    provisioning = new ManagementObject(settings);
    dnsNetwork = values.text("dnsNetwork", "").toLowerCase(Locale.ROOT);
    if (!dnsNetwork.matches("|visited|\\d{3}-\\d{2,3}")) {
      throw new IllegalArgumentException(
          "dnsNetwork must be visited, or a network such as 001-01, not '" + dnsNetwork + "'");
    }
  }
}
