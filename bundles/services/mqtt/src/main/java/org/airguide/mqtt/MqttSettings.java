package org.airguide.mqtt;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import javax.net.ssl.SSLSocketFactory;
import org.airguide.api.finding.Findings;
import org.airguide.base.settings.DeclaredSettings;
import org.airguide.base.settings.SettingValues;

/** The settings of the PID {@code org.airguide.mqtt}, of which each is one broker. */
public final class MqttSettings {
  private static final DeclaredSettings DECLARED =
      DeclaredSettings.of(MqttSettings.class, "org.airguide.mqtt");

  final String host;
  final int port;
  final Optional<SSLSocketFactory> tls;
  final String unit;
  final String clientId;
  final String user;
  final String password;
  final Set<String> publishes;
  final Set<String> takes;

  /** Whose push topics the operator vouches for: {@code unit}, {@code all}, both or neither. */
  final Set<String> vouchedFor;

  final List<String> languages;
  final int keepAliveSeconds;
  final long retryMillis;
  final long healthMillis;
  final int queueMessages;
  final long queueBytes;

  /**
   * Reads settings. A wrong one is a finding.
   *
   * @throws IllegalArgumentException if an essential one is wrong
   */
  public MqttSettings(Map<String, ?> settings, Findings findings) {
    SettingValues values = DECLARED.read(settings, findings).usable();
    String[] broker = values.text("broker").replaceFirst("/$", "").split("://|:(?=\\d+$)", -1);
    boolean secure = !broker[0].matches("(?i)mqtt|tcp");
    host = broker[1];
    port = broker.length > 2 ? Integer.parseInt(broker[2]) : secure ? 8883 : 1883;
    if (port > 0xFFFF) {
      values.reject("broker", "broker must have a port up to 65535, not " + port);
    }
    if (!secure && (values.isSet("trust") || values.isSet("certificate"))) {
      values.reject("broker", "trust and certificate need a broker that starts with mqtts://");
    }
    tls = secure ? TlsCredentials.read(values) : Optional.empty();
    unit = values.text("unit");
    clientId = values.text("clientId");
    user = values.text("user");
    password = values.secret("password");
    if (user.isEmpty() && !password.isEmpty()) {
      values.reject("user", "password needs user");
    }
    publishes = values.list("publish");
    takes = values.list("take");
    vouchedFor = values.list("vouchFor");
    if (!vouchedFor.isEmpty()
        && !secure
        && !host.matches("(?i)localhost|127(\\.\\d+){3}|\\[::1\\]")) {
      values.reject(
          "vouchFor", "vouchFor needs a broker that starts with mqtts://, or one on this device");
      vouchedFor.clear();
    }
    languages = new ArrayList<>(values.list("languages"));
    keepAliveSeconds = values.integer("keepAliveSeconds");
    retryMillis = 1000 * values.number("retrySeconds");
    healthMillis = 1000 * values.number("healthSeconds");
    queueMessages = values.integer("queueMessages");
    queueBytes = values.number("queueBytes");
    values.usable();
  }

  String broker() {
    return (tls.isPresent() ? "mqtts://" : "mqtt://") + host + ":" + port;
  }
}
