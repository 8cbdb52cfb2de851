package org.airguide.dvbh;

import org.airguide.dvbh.si.IntTable;

/**
 * The {@code platform} setting: an id in decimal or with {@code 0x}, or a name. Empty leaves the
 * choice open.
 */
public final class PlatformChoice {
  private final String wanted;

  public PlatformChoice(String wanted) {
    this.wanted = wanted;
  }

  boolean allows(IntTable platform) {
    return wanted.isEmpty()
        || wanted.equalsIgnoreCase(platform.name)
        || wanted.equals(Integer.toString(platform.platform))
        || wanted.matches("(?i)0x0*" + Integer.toHexString(platform.platform));
  }
}
