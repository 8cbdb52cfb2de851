package org.airguide.web;

import java.net.InetAddress;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.airguide.api.bearer.Flow;
import org.airguide.wire.SettingValues;

/**
 * The settings of {@code org.airguide.web}. A wrong one is an IllegalArgumentException that names
 * it.
 */
final class WebSettings {
  private static final int SHORTEST_TOKEN = 16;

  final InetAddress address;
  final int port;

  /** Empty if none is asked for. */
  final String token;

  final Set<String> hosts;
  final boolean remotePictures;

  WebSettings(Map<String, ?> settings) {
    SettingValues values = new SettingValues(settings);
    values.required("port");
    port = (int) values.number("port", 0, 0, 65_535);
    String name = values.text("address", "127.0.0.1");
    address = Flow.address(name.equalsIgnoreCase("localhost") ? "127.0.0.1" : name);
    hosts =
        values.list("hosts").stream()
            .map(host -> host.toLowerCase(Locale.ROOT))
            .collect(Collectors.toSet());
    remotePictures = values.flag("remotePictures", false);
    String file = values.text("tokenFile", "");
    token = file.isEmpty() ? "" : checked(values.secret("token"), file);
    if (token.isEmpty() && !address.isLoopbackAddress()) {
      throw new IllegalArgumentException(
          "others can reach "
              + name
              + ", so it needs a token: give --token-file, or set tokenFile");
    }
  }

  private static String checked(String token, String file) {
    if (token.length() < SHORTEST_TOKEN || !token.matches("[!-~]+")) {
      throw new IllegalArgumentException(
          "the token in "
              + file
              + " must be one word of "
              + SHORTEST_TOKEN
              + " or more ASCII characters");
    }
    return token;
  }
}
