package org.airguide.soak;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.airguide.api.finding.Findings;
import org.airguide.atsc3.Atsc3Bearer;
import org.airguide.atsc3.signature.SignaturePolicy;
import org.airguide.base.io.TemporaryFolder;
import org.airguide.bcmcs.BcmcsBearer;
import org.airguide.fixtures.Openssl;
import org.airguide.fixtures.RecordedFindings;
import org.airguide.fixtures.TestEnvironment;
import org.airguide.guide.GuideSettings;
import org.airguide.interaction.WebClient;
import org.airguide.interactivity.InteractivitySettings;
import org.airguide.ipdc.IpdcFormat;
import org.airguide.mbms.MbmsBearer;
import org.airguide.mqtt.MqttSettings;
import org.airguide.notification.NotificationSettings;
import org.airguide.oma.OmaFormat;
import org.airguide.receiver.ReceiverClocks;
import org.airguide.receiver.ReceiverSettings;
import org.airguide.settings.SettingsFile;
import org.airguide.update.UpdateSettings;

/** Feeds the readers of a unit's settings and credentials. */
final class SettingsInputs {
  private static final Findings IGNORED = (code, where, detail) -> {};
  private static final String UNIT =
      """
      { // A unit.
        "org.airguide.guide": {"entryPoints": ["udp://239.1.2.3:4090?alc", "https://a.example/#oma"],
          "home": ["262-01", "mobileCountryCode=262; code=4"], "hoursAhead:Integer": 6},
        "org.airguide.ipdc": {"bootstrap": "ff05", "TerminalInfo/IPDCOperators/a/IPDCKMSID": 1,
          "EntryPoints/a/BootstrapEntryPointURL": "http://a.example", "EntryPoints/a/Region/GPS/radius": 2.5},
        "org.airguide.oma": {"maxObjectBytes": "64MB", "defaultEntryPoint": "ipv4", "layout": "draft"},
        "org.airguide.receiver": {"limit.objects": "0x100", "spool": "spool"},
        "org.airguide.interaction": {"allow": ["10.0.0.0/8", "a.example"], "proxy": "[::1]:80",
          "nameServers": ["[::1]:53", "192.0.2.1"]},
        "org.airguide.notification": {"areas": ["040143", "48.1,11.5"], "pushTypes": [1, 2],
          "push": "udp://127.0.0.1:1", "subscribe": "http://a.example", "channels": "udp://239.1.1.1:1"},
        "org.airguide.interactivity": {"limit.media.bytes": 1e3},
        "org.airguide.mqtt~a": {"broker": "mqtt://localhost:1883/", "take": [], "vouchFor": "all"},
        "org.airguide.update": {"sources": ["/media/usb", "udp://239.1.1.1:1"]},
        "org.airguide.mbms": {"announcement": "udp://224.0.0.120:1", "tsi": 3},
        "org.airguide.bcmcs": {"flows": ["0x1234=udp://239.1.2.3:4090"]}
      }
      """;

  private SettingsInputs() {}

  static List<byte[]> settingsSeeds() {
    return List.of(UNIT.getBytes(UTF_8));
  }

  /** A key with its certificate, in each form that a unit takes. */
  static List<byte[]> credentialSeeds() throws IOException {
    try (TemporaryFolder temporary = new TemporaryFolder()) {
      Path folder = temporary.path();
      Openssl openssl = new Openssl(folder);
      String certificate = Files.readString(openssl.issue("unit", "", Openssl.EC, 1, ""));
      openssl.run("ec -in unit.key -out sec1.key");
      openssl.run("x509 -in unit.pem -outform DER -out unit.der");
      openssl.run("pkcs12 -export -in unit.pem -inkey unit.key -iter 1 -passout pass:a -out p12");
      List<byte[]> seeds = new ArrayList<>();
      for (String key : List.of("unit.key", "sec1.key")) {
        seeds.add((certificate + Files.readString(folder.resolve(key))).getBytes(UTF_8));
      }
      seeds.add(Files.readAllBytes(folder.resolve("unit.der")));
      seeds.add(Files.readAllBytes(folder.resolve("p12")));
      return seeds;
    }
  }

  /** No value may keep a part from starting, unless its setting is essential. */
  static void readSettings(byte[] input) throws IOException {
    for (var entry : SettingsFile.read(saved(input)).entrySet()) {
      Map<String, Object> values = entry.getValue();
      // These name files, which the other target covers.
      values.keySet().removeIf(name -> name.matches("trust|certificates?|key|folder|.*File"));
      switch (entry.getKey().replace("org.airguide.", "")) {
        case "guide" -> new GuideSettings(values, IGNORED);
        case "ipdc" -> new IpdcFormat(IGNORED, new ReceiverClocks(), null, values);
        case "oma" -> new OmaFormat(IGNORED, values);
        case "receiver" -> ReceiverSettings.from(values, IGNORED);
        case "interaction" -> client(values);
        case "notification" -> new NotificationSettings(values, IGNORED);
        case "interactivity" -> new InteractivitySettings(values, IGNORED);
        case "update" -> UpdateSettings.DECLARED.read(values, IGNORED);
        case "mbms" -> MbmsBearer.announcement(MbmsBearer.DECLARED.read(values, IGNORED));
        case "bcmcs" ->
            new BcmcsBearer(BcmcsBearer.DECLARED.read(values, IGNORED), IGNORED).close();
        default -> isUsable(values);
      }
    }
  }

  static void readCredentials(byte[] input) throws IOException {
    String file = saved(input).toString();
    String broker = "mqtts://localhost";
    client(Map.of("certificates", file, "proxyLoginFile", file));
    new SignaturePolicy(
        Atsc3Bearer.DECLARED.read(Map.of("trust", file), IGNORED), new ReceiverClocks(), IGNORED);
    isUsable(Map.of("broker", broker, "trust", file, "user", "unit", "passwordFile", file));
    if (!isUsable(Map.of("broker", broker, "certificate", file, "keyPassword", "a"))) {
      throw new IOException("refused");
    }
  }

  private static void client(Map<String, Object> values) {
    new WebClient(values, Optional.empty(), new ReceiverClocks(), IGNORED).close();
  }

  /** A refusal must have been told as a finding. */
  private static boolean isUsable(Map<String, Object> mqtt) {
    List<String> told = new ArrayList<>();
    try {
      new MqttSettings(mqtt, (code, where, detail) -> told.add(detail));
      return true;
    } catch (IllegalArgumentException e) {
      if (!told.contains(e.getMessage())) {
        throw e;
      }
      return false;
    }
  }

  private static Path saved(byte[] input) throws IOException {
    Path folder =
        Files.createDirectories(TestEnvironment.root().resolve("runtime/soak/target/fuzz"));
    return Files.write(folder.resolve("settings-" + ProcessHandle.current().pid()), input);
  }

  /** The web guide's access control, with a token. */
  static Object webAccess() throws Exception {
    try (TemporaryFolder folder = new TemporaryFolder()) {
      Path token = Files.writeString(folder.path().resolve("token"), "0123456789abcdef");
      Object settings =
          ValueExplorer.make(
              "web.WebSettings",
              Map.of("tokenFile", token.toString(), "port", 0),
              new RecordedFindings());
      return ValueExplorer.make("web.AccessControl", settings, 80);
    }
  }
}
