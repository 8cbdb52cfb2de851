package org.airguide.dvbh;

import java.util.Map;
import java.util.Objects;
import org.airguide.dvbh.si.IntTable;

/**
 * The {@code platform} setting: an id in decimal or with {@code 0x}, or a name. Empty leaves the
 * choice open.
 */
final class PlatformChoice {
  private final String wanted;

  PlatformChoice(Map<String, ?> settings) {
    wanted = Objects.toString(settings.get("platform"), "").trim();
  }

  boolean allows(IntTable platform) {
    return wanted.isEmpty()
        || wanted.equalsIgnoreCase(platform.name)
        || wanted.equals(Integer.toString(platform.platform))
        || wanted.matches("(?i)0x0*" + Integer.toHexString(platform.platform));
  }
}
