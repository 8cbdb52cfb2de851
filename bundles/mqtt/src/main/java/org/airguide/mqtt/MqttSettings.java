package org.airguide.mqtt;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.net.ssl.SSLSocketFactory;
import org.airguide.wire.SettingValues;

/** The settings of the PID {@code org.airguide.mqtt}, of which each is one broker. */
public final class MqttSettings {
  private static final List<String> PARTS =
      Arrays.asList("notifications", "now", "health", "release");
  private static final List<String> INPUTS = Arrays.asList("push", "commands");
  private static final List<String> PUSH_TOPICS = Arrays.asList("unit", Topics.ALL);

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
   * Reads settings, and the files that they name.
   *
   * @throws IllegalArgumentException naming the setting that is wrong
   */
  public MqttSettings(Map<String, ?> settings) {
    SettingValues values = new SettingValues(settings);
    Matcher broker =
        Pattern.compile(
                "(?i)(mqtt|tcp|mqtts|ssl|tls)://(\\[[\\p{XDigit}:.]+\\]|[a-z0-9.-]+)(?::(\\d{1,5}))?/?")
            .matcher(values.required("broker"));
    if (!broker.matches()
        || (broker.group(3) != null && Integer.parseInt(broker.group(3)) > 0xFFFF)) {
      throw new IllegalArgumentException(
          "broker must be mqtt://host[:port] or mqtts://host[:port]");
    }
    boolean secure = !broker.group(1).matches("(?i)mqtt|tcp");
    host = broker.group(2);
    port = broker.group(3) != null ? Integer.parseInt(broker.group(3)) : secure ? 8883 : 1883;
    if (!secure && !(values.text("trust", "") + values.text("certificate", "")).isEmpty()) {
      throw new IllegalArgumentException(
          "trust and certificate need a broker that starts with mqtts://");
    }
    tls = secure ? Optional.of(Credentials.read(values)) : Optional.empty();
    unit = values.text("unit", "");
    if (unit.equals(Topics.ALL) || unit.length() > 128) {
      throw new IllegalArgumentException(
          "unit must be a name of up to 128 characters, other than 'all'");
    }
    clientId = values.text("clientId", "");
    user = values.text("user", "");
    password = values.secret("password");
    if (user.isEmpty() && !password.isEmpty()) {
      throw new IllegalArgumentException("password needs user");
    }
    publishes = some(settings, "publish", PARTS);
    takes = some(settings, "take", INPUTS);
    vouchedFor =
        settings.containsKey("vouchFor")
            ? some(settings, "vouchFor", PUSH_TOPICS)
            : Collections.emptySet();
    if (!vouchedFor.isEmpty()
        && !secure
        && !host.matches("(?i)localhost|127(\\.\\d+){3}|\\[::1\\]")) {
      throw new IllegalArgumentException(
          "vouchFor needs a broker that starts with mqtts://, or one on this device");
    }
    languages = new ArrayList<>(values.list("languages"));
    keepAliveSeconds = (int) values.number("keepAliveSeconds", 60, 1, 0xFFFF);
    retryMillis = 1000 * values.number("retrySeconds", 60, 1, 86_400);
    healthMillis = 1000 * values.number("healthSeconds", 60, 1, 86_400);
    queueMessages = (int) values.number("queueMessages", 1000, 1, 10_000);
    queueBytes = values.number("queueBytes", 4 << 20, 1024, 1L << 30);
  }

  private static Set<String> some(Map<String, ?> settings, String name, List<String> choices) {
    Set<String> chosen = new HashSet<>();
    for (String word :
        settings.containsKey(name) ? new SettingValues(settings).list(name) : choices) {
      if (!choices.contains(word.toLowerCase(Locale.ROOT))) {
        throw new IllegalArgumentException(
            name + " must list some of " + String.join(", ", choices) + ", not '" + word + "'");
      }
      chosen.add(word.toLowerCase(Locale.ROOT));
    }
    return chosen;
  }

  String broker() {
    return (tls.isPresent() ? "mqtts://" : "mqtt://") + host + ":" + port;
  }
}
