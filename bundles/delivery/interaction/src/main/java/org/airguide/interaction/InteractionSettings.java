package org.airguide.interaction;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.security.GeneralSecurityException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import javax.net.ssl.SSLContext;
import org.airguide.api.finding.Findings;
import org.airguide.base.ip.SocketAddresses;
import org.airguide.base.settings.DeclaredSettings;
import org.airguide.base.settings.SettingValues;
import org.airguide.base.text.Pem;

/** The settings of the PID {@code org.airguide.interaction}. */
final class InteractionSettings {
  static final String PID = "org.airguide.interaction";
  static final DeclaredSettings DECLARED = DeclaredSettings.of(InteractionSettings.class, PID);

  final boolean online;
  final boolean followsRecordings;
  final AddressPolicy policy;
  final ProxyChooser proxies;
  final long timeoutMillis;
  final long backOffMillis;

  final long budget;
  final Optional<Path> folder;
  final List<InetSocketAddress> nameServers;

  /** Empty for the platform's own authorities, which are loaded only when they are needed. */
  final Optional<SSLContext> tls;

  /** If an essential setting is wrong, such as the proxy, the device stays offline. */
  InteractionSettings(Map<String, ?> settings, Optional<Path> usualFolder, Findings findings) {
    SettingValues values = DECLARED.read(settings, findings);
    followsRecordings = values.flag("followRecordings");
    policy = new AddressPolicy(values);
    String login = values.secret("proxyLogin");
    proxies =
        values
            .parse("proxy", proxy -> new ProxyChooser(proxy, login))
            .orElseGet(() -> new ProxyChooser("", login));
    timeoutMillis = values.number("timeoutMillis");
    backOffMillis = values.number("backOffMillis");
    budget = values.number("budgetBytes");
    folder = values.names().contains("folder") ? values.path("folder") : usualFolder;
    nameServers = values.parseEach("nameServers", server -> SocketAddresses.parse(server, 53));
    tls = values.parse("certificates", file -> trusting(Paths.get(file)));
    online = values.flag("online") && values.isUsable();
  }

  private static SSLContext trusting(Path file) {
    try {
      SSLContext context = SSLContext.getInstance("TLS");
      context.init(null, Pem.trust(Pem.load(file)), null);
      return context;
    } catch (IOException | GeneralSecurityException e) {
      throw new IllegalArgumentException(
          "it must be a PEM file, and "
              + file
              + " is none: "
              + (e.getCause() instanceof NoSuchFileException ? "no such file" : e.getMessage()),
          e);
    }
  }
}
