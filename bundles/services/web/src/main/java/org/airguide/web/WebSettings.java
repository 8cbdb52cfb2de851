package org.airguide.web;

import java.net.InetAddress;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.airguide.api.bearer.Flow;
import org.airguide.api.finding.Findings;
import org.airguide.base.settings.DeclaredSettings;
import org.airguide.base.settings.SettingValues;

/** The settings of the PID {@code org.airguide.web}. */
final class WebSettings {
  private static final DeclaredSettings DECLARED =
      DeclaredSettings.of(WebSettings.class, "org.airguide.web");

  private static final int SHORTEST_TOKEN = 16;

  final InetAddress address;
  final int port;

  /** Empty if none is asked for. */
  final String token;

  final Set<String> hosts;
  final boolean remotePictures;

  /**
   * Reads settings. A wrong one is a finding.
   *
   * @throws IllegalArgumentException if an essential one is wrong
   */
  WebSettings(Map<String, ?> settings, Findings findings) {
    SettingValues values = DECLARED.read(settings, findings).usable();

    port = values.integer("port");
    address =
        values
            .parse(
                "address",
                name -> Flow.address(name.equalsIgnoreCase("localhost") ? "127.0.0.1" : name))
            .orElseGet(InetAddress::getLoopbackAddress);
    hosts =
        values.list("hosts").stream()
            .map(host -> host.toLowerCase(Locale.ROOT))
            .collect(Collectors.toSet());
    remotePictures = values.flag("remotePictures");
    token = values.secretIn("tokenFile");
    if (values.isSet("tokenFile")
        && values.isUsable()
        && (token.length() < SHORTEST_TOKEN || !token.matches("[!-~]+"))) {
      values.reject(
          "tokenFile",
          "the token in "
              + values.text("tokenFile")
              + " must be one word of "
              + SHORTEST_TOKEN
              + " or more ASCII characters");
    } else if (!values.isSet("tokenFile") && !address.isLoopbackAddress()) {
      values.reject(
          "tokenFile",
          "others can reach "
              + values.text("address")
              + ", so it needs a token: give --token-file, or set tokenFile");
    }
    values.usable();
  }
}
