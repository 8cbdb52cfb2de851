package org.airguide.oma;

import java.util.EnumSet;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.airguide.api.bearer.Flow;
import org.airguide.oma.unit.Layout;
import org.airguide.wire.SettingValues;

/** The settings of the PID {@code org.airguide.oma}. */
final class OmaSettings {
  private static final int DEFAULT_PORT = 4090;

  final Set<Layout> layouts;
  final int maxFragment;
  final long maxObject;
  final Optional<Flow> defaultEntryPoint;
  final String dnsDomain;
  final long patienceMillis;
  final long refreshMillis;
  final boolean fetchesPictures;

  OmaSettings(Map<String, ?> settings) {
    SettingValues values = new SettingValues(settings);
    String layout = values.choice("layout", "any", "published", "draft", "updates");
    layouts =
        layout.equals("any")
            ? EnumSet.allOf(Layout.class)
            : EnumSet.of(Layout.valueOf(layout.toUpperCase(Locale.ROOT)));
    maxFragment = (int) values.number("maxFragmentBytes", 1 << 20, 1024, 16 << 20);
    maxObject = values.number("maxObjectBytes", 64 << 20, 1024, 4L << 30);
    patienceMillis = 1000 * values.number("patienceSeconds", 120, 0, 7 * 86_400);
    refreshMillis = 1000 * values.number("refreshSeconds", 3600, 60, 7 * 86_400);
    fetchesPictures = values.flag("fetchPictures", true);
    dnsDomain = values.text("dnsDomain", "");
    if (!dnsDomain.matches("[\\w.-]{0,230}")) {
      throw new IllegalArgumentException(
          "dnsDomain must be a domain's name, not '" + dnsDomain + "'");
    }
    // OMA SG 6.1.1 leaves the scope of the IPv6 group open.
    String family =
        values.choice("defaultEntryPoint", "none", "ipv4", "ff02", "ff04", "ff05", "ff08", "ff0e");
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
