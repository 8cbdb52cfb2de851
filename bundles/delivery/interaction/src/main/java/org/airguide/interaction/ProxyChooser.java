package org.airguide.interaction;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.InetSocketAddress;
import java.net.Proxy;
import java.net.ProxySelector;
import java.net.URI;
import java.util.Base64;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Chooses the HTTP proxy for an address. */
final class ProxyChooser {
  private final boolean asksPlatform;
  private final Optional<InetSocketAddress> fixed;
  private final String login;

  /**
   * Reads the settings.
   *
   * @param proxy {@code host:port}, {@code none}, or empty for the platform's choice
   * @param login {@code user:password}, or empty
   */
  ProxyChooser(String proxy, String login) {
    this.login = login;
    asksPlatform = proxy.isEmpty();
    Matcher parts =
        Pattern.compile("(?:http://)?([\\w.-]+|\\[[\\p{XDigit}:.]+\\]):(\\d{1,5})/?")
            .matcher(proxy);
    fixed =
        parts.matches()
            ? Optional.of(
                InetSocketAddress.createUnresolved(
                    parts.group(1), Integer.parseInt(parts.group(2))))
            : Optional.empty();
  }

  Optional<InetSocketAddress> of(URI target) {
    ProxySelector platform = asksPlatform ? ProxySelector.getDefault() : null;
    return platform == null
        ? fixed
        : platform.select(target).stream()
            .limit(1)
            .filter(proxy -> proxy.type() == Proxy.Type.HTTP)
            .map(proxy -> (InetSocketAddress) proxy.address())
            .findFirst();
  }

  /** The header line that a proxy gets, or nothing. */
  String authorization() {
    return login.isEmpty()
        ? ""
        : "Proxy-Authorization: Basic "
            + Base64.getEncoder().encodeToString(login.getBytes(UTF_8))
            + "\r\n";
  }
}
