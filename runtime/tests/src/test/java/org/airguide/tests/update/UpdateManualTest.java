package org.airguide.tests.update;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.airguide.fixtures.TestBundles;
import org.airguide.fixtures.TestEnvironment;
import org.airguide.tests.AirguideProcess;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class UpdateManualTest {
  @TempDir Path folder;

  @Test
  void theOperatorsCommandsWorkAsTheyStand() throws Exception {
    String page = Files.readString(TestEnvironment.root().resolve("docs/fleet.md"));
    String script =
        Pattern.compile("(?s)```sh\n(.*?)```")
            .matcher(page)
            .results()
            .map(block -> block.group(1))
            .collect(Collectors.joining());

    AirguideProcess.Result result =
        new AirguideProcess(folder).shell("set -e\n" + script).assertStatus(0);

    assertThat(result.out())
        .containsSubsequence(
            "release 1 is offered to 100% of hu7",
            "release 2 is offered to 5% of hu7",
            "release 2 is offered to 0% of units",
            "the old targets keys are revoked",
            "release 3 is sound");
    assertThat(result.out()).contains("since release 1, it changes nothing");
    assertThat(result.err()).doesNotContain("warning");
    assertThat(folder.resolve("factory/root.json")).exists();
    assertThat(Files.size(folder.resolve("releases.pcap"))).isGreaterThan(5_000_000);

    String report =
        "airguide/%s/release {\"state\":\"idle\",\"running\":%d,\"candidate\":null,\"failed\":{%s}}\n";
    String failure = "\"3\":\"it hung\\u001b[2J\"";
    Files.writeString(
        folder.resolve("reports"),
        report.formatted("a", 3, "")
            + "noise\n"
            + report.formatted("b", 1, failure).repeat(2)
            + report.formatted("c", 1, failure));
    AirguideProcess.Result watch =
        new AirguideProcess(folder)
            .shell(
                "airguide release watch --repo repo --keys keys --release 3 --stop-at 2 <reports; airguide release verify --repo repo");
    assertThat(watch.out())
        .contains("release 3: 1 confirmed, 2 reverted", "release 3 is sound")
        .containsPattern("release 3 is sound.* 0% of hu7");
    assertThat(watch.err())
        .contains("'noise' is no report", "release 3 is stopped; most units say: it hung")
        .doesNotContain("\u001b");
  }

  @Test
  void publishingRefusesASecretAWrongSettingAndALostBundleAndSaysWhatChanges() throws Exception {
    Files.write(
        folder.resolve("app.jar"), TestBundles.bundle("com.example.app", List.of(), Map.of()));
    Files.writeString(
        folder.resolve("secret.json"),
        "{\"org.airguide.mqtt~fleet\": {\"user\": \"unit\", \"password\": \"swordfish\"}}");
    Files.writeString(
        folder.resolve("public.json"),
        """
        {"org.airguide.mqtt~fleet": {"user": "unit", "passwordFile": "/etc/airguide/password"},
         "org.airguide.guide": {"entryPoints": ["udp://[2001:db8::1]@[ff3e::1]:4000"]}}
        """);
    Files.writeString(
        folder.resolve("proxy.json"),
        "{\"org.airguide.interaction\": {\"proxyLogin\": \"me:swordfish\"}}");
    Files.writeString(
        folder.resolve("wrong.json"),
        """
        {"org.airguide.guide": {"entrypoints": []}, "org.airguide.store": {"limit": "64MB"},
         "org.airguide.notification": {"areas": "Maricopa"}, "org.airguide.bcmcs": {"flows": "1=udp://x"},
         "org.airguide.interaction": {"allow": "10.0.0.0/99", "nameServers": "a b", "online": ""},
         "org.airguide.mqqt": {}, "com.example.app": {"anything": 1}}
        """);
    Files.writeString(
        folder.resolve("nested.json"), "{\"app\": {\"db\": {\"password\": \"swordfish\"}}}");
    Files.writeString(
        folder.resolve("query.json"),
        "{\"app\": {\"url\": \"http://a.example/?token=swordfish\"}}");
    String publish = "airguide release publish --repo repo --keys keys --profile settop-armv7 ";

    AirguideProcess.Result result =
        new AirguideProcess(folder)
            .shell(
                String.join(
                    "; ",
                    "airguide release init --repo repo --keys keys",
                    publish + "--bundle app.jar --config secret.json",
                    publish + "--config proxy.json",
                    publish + "--config nested.json",
                    publish + "--config query.json",
                    publish + "--config wrong.json",
                    publish + "--bundle app.jar",
                    publish + "--config public.json",
                    publish + "--config public.json --drop com.example.app",
                    "! grep -rq swordfish repo"))
            .assertStatus(0);

    assertThat(result.err())
        .contains(
            "'password' of org.airguide.mqtt~fleet holds a secret",
            "in a file that passwordFile names",
            "'proxyLogin' of org.airguide.interaction holds a secret",
            "the nearest is entryPoints",
            "areas must be",
            "flows must be",
            "allow must be",
            "nameServers must be",
            "online is empty",
            "'db' of app holds a secret",
            "'url' of app holds a secret",
            "the nearest is 67108864",
            "org.airguide.mqqt: no bundle reads these settings; the nearest is org.airguide.mqtt",
            "units would lose com.example.app, which release 1 has")
        .doesNotContain("swordfish");
    assertThat(result.out())
        .containsSubsequence(
            "release 1 is offered",
            "since release 1, it drops com.example.app",
            "since release 1, it adds the setting passwordFile of org.airguide.mqtt~fleet",
            "release 2 is offered")
        .doesNotContain("release 3");
  }
}
