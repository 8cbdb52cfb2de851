package org.airguide.oma;

import java.util.EnumSet;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.airguide.api.bearer.Flow;
import org.airguide.oma.unit.Layout;

/** The settings of the PID {@code org.airguide.oma}. */
final class OmaSettings {
  private static final int DEFAULT_PORT = 4090;

  final Set<Layout> layouts;
  final int maxFragment;
  final long maxObject;
  final Optional<Flow> defaultEntryPoint;

  OmaSettings(Map<String, ?> settings) {
    String layout = text(settings, "layout", "any", "any|published|draft|updates");
    layouts =
        layout.equals("any")
            ? EnumSet.allOf(Layout.class)
            : EnumSet.of(Layout.valueOf(layout.toUpperCase(Locale.ROOT)));
    maxFragment = Integer.parseInt(text(settings, "maxFragmentBytes", "1048576", "[1-9]\\d{2,7}"));
    maxObject = Long.parseLong(text(settings, "maxObjectBytes", "67108864", "[1-9]\\d{2,11}"));
    // OMA SG 6.1.1 leaves the scope of the IPv6 group open.
    String family = text(settings, "defaultEntryPoint", "none", "none|ipv4|ff0[1-9a-e]");
    defaultEntryPoint =
        family.equals("none")
            ? Optional.empty()
            : Optional.of(
                new Flow(
                    null,
                    Flow.address(family.equals("ipv4") ? "224.0.23.165" : family + "::132"),
                    DEFAULT_PORT));
  }

  private static String text(Map<String, ?> settings, String name, String fallback, String form) {
    String value = Objects.toString(settings.get(name), fallback).trim().toLowerCase(Locale.ROOT);
    if (!value.matches(form)) {
      String expected =
          form.startsWith("[")
              ? "a number of bytes, such as " + fallback
              : "one of " + form.replace("|", ", ");
      throw new IllegalArgumentException(name + " must be " + expected + ", not '" + value + "'");
    }
    return value;
  }
}
