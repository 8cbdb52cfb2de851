package org.airguide.ip;

import java.io.IOException;
import java.util.HashMap;
import java.util.Map;

/** The settings of this port. A wrong one fails each flow that needs it, with the cause. */
final class IpSettings {
  static final String PID = "org.airguide.ip";

  private final Map<String, Object> properties;

  IpSettings(Map<String, Object> properties) {
    this.properties = new HashMap<>(properties);
  }

  /** An interface's name or address, or empty to follow the routing table. */
  String networkInterface() {
    return String.valueOf(properties.getOrDefault("interface", "")).trim();
  }

  int receiveBuffer() throws IOException {
    return number("receiveBuffer", 2 << 20, 1, Integer.MAX_VALUE);
  }

  int ttl() throws IOException {
    return number("ttl", 1, 0, 255);
  }

  private int number(String name, int usual, int min, int max) throws IOException {
    String text = String.valueOf(properties.getOrDefault(name, usual)).trim();
    if (!text.matches("\\d{1,10}") || Long.parseLong(text) < min || Long.parseLong(text) > max) {
      throw new IOException(
          PID + " " + name + " is '" + text + "', not a whole number from " + min + " to " + max);
    }
    return Integer.parseInt(text);
  }
}
