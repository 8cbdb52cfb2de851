package org.airguide.ip;

import org.airguide.base.settings.DeclaredSettings;
import org.airguide.base.settings.SettingValues;

/** The settings of this port, or of a modem on an interface. */
public final class IpSettings {
  public static final String PID = "org.airguide.ip";
  public static final DeclaredSettings DECLARED = DeclaredSettings.of(IpSettings.class, PID);

  private final SettingValues values;

  public IpSettings(SettingValues values) {
    this.values = values;
  }

  /** An interface's name or address, or empty to follow the routing table. */
  public String networkInterface() {
    return values.text("interface");
  }

  int receiveBuffer() {
    return values.integer("receiveBuffer");
  }

  public int ttl() {
    return values.integer("ttl");
  }
}
