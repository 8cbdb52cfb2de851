package org.airguide.interaction;

import java.io.IOException;
import java.io.InputStream;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.security.cert.CertificateFactory;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import org.airguide.api.bearer.Flow;
import org.airguide.api.finding.Findings;
import org.airguide.wire.SettingValues;

/** The settings of the PID {@code org.airguide.interaction}. */
final class WebSettings {
  static final String PID = "org.airguide.interaction";

  final boolean online;
  final boolean followsRecordings;
  final AddressPolicy policy;
  final Proxies proxies;
  final long timeoutMillis;
  final long backOffMillis;
  final long repairAfterMillis;
  final long budget;
  final Optional<Path> folder;
  final List<InetSocketAddress> nameServers = new ArrayList<>();

  /** Empty for the platform's own authorities, which are loaded only when they are needed. */
  final Optional<SSLContext> tls;

  WebSettings(Map<String, ?> settings) {
    SettingValues values = new SettingValues(settings);
    online = values.flag("online", true);
    followsRecordings = values.flag("followRecordings", false);
    policy = new AddressPolicy(values.list("allow"));
    proxies = new Proxies(values.text("proxy", ""), values.text("proxyLogin", ""));
    timeoutMillis = values.number("timeoutMillis", 30_000, 10, 3_600_000);
    backOffMillis = values.number("backOffMillis", 2000, 1, 3_600_000);
    repairAfterMillis = 1000 * values.number("repairAfterSeconds", 60, 0, 7 * 86_400);
    budget = values.number("budgetBytes", 16 << 20, 0, 1L << 50);
    folder = path(values, "folder");
    for (String server : values.list("nameServers")) {
      Matcher withPort = Pattern.compile("(\\[.*\\]|[^:]*):(\\d{1,5})").matcher(server);
      nameServers.add(
          withPort.matches()
              ? new InetSocketAddress(
                  Flow.address(withPort.group(1)), Integer.parseInt(withPort.group(2)))
              : new InetSocketAddress(Flow.address(server), 53));
    }
    tls = path(values, "certificates").map(WebSettings::trusting);
  }

  /** A wrong setting is a finding, and keeps the device offline. */
  static WebSettings read(Map<String, Object> settings, Findings findings) {
    try {
      return new WebSettings(settings);
    } catch (IllegalArgumentException e) {
      findings.report(
          InteractionFinding.SETTING, PID, e.getMessage() + "; no request will be made");
      return new WebSettings(Collections.singletonMap("online", false));
    }
  }

  private static Optional<Path> path(SettingValues values, String name) {
    return Optional.of(values.text(name, "")).filter(text -> !text.isEmpty()).map(Paths::get);
  }

  private static SSLContext trusting(Path file) {
    try (InputStream in = Files.newInputStream(file)) {
      KeyStore authorities = KeyStore.getInstance(KeyStore.getDefaultType());
      authorities.load(null, null);
      for (Certificate one : CertificateFactory.getInstance("X.509").generateCertificates(in)) {
        authorities.setCertificateEntry("authority" + authorities.size(), one);
      }
      if (authorities.size() == 0) {
        throw new IOException("it holds none");
      }
      TrustManagerFactory trust =
          TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
      trust.init(authorities);
      SSLContext context = SSLContext.getInstance("TLS");
      context.init(null, trust.getTrustManagers(), null);
      return context;
    } catch (IOException | GeneralSecurityException e) {
      throw new IllegalArgumentException(
          "certificates must be a PEM file, and "
              + file
              + " is none: "
              + (e instanceof NoSuchFileException ? "no such file" : e.getMessage()),
          e);
    }
  }
}
