package org.airguide.ip;

import org.airguide.wire.settings.DeclaredSettings;
import org.airguide.wire.settings.SettingValues;

/** The settings of this port, or of a modem on an interface. */
final class IpSettings {
  static final String PID = "org.airguide.ip";
  static final DeclaredSettings DECLARED = DeclaredSettings.of(IpSettings.class, PID);

  private final SettingValues values;

  IpSettings(SettingValues values) {
    this.values = values;
  }

  /** An interface's name or address, or empty to follow the routing table. */
  String networkInterface() {
    return values.text("interface");
  }

  int receiveBuffer() {
    return values.integer("receiveBuffer");
  }

  int ttl() {
    return values.integer("ttl");
  }
}
