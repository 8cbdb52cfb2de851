package org.airguide.tests;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.airguide.api.bearer.Flow;
import org.airguide.fixtures.Await;
import org.airguide.fixtures.ExpectedObjects;
import org.airguide.fixtures.MulticastGroups;
import org.airguide.fixtures.TestEnvironment;
import org.airguide.update.tuf.Sha256;
import org.cyclonedx.model.Component;
import org.cyclonedx.model.component.evidence.Occurrence;
import org.cyclonedx.parsers.JsonParser;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The archives, unpacked outside the checkout. */
class ArchiveTest {
  private static final Path BUILT = TestEnvironment.root().resolve("runtime/profiles/target");

  @TempDir Path folder;

  @BeforeEach
  void needArchives() {
    TestEnvironment.require(
        Files.exists(BUILT.resolve("archive")), "a quick build makes no archives");
  }

  @Test
  void aDevicesArchiveAndTheWorkstationsReceiveAGuideElsewhere() throws Exception {
    AirguideProcess shell = new AirguideProcess(folder);
    Path workstation = unpack("any", "workstation");
    Path car = unpack(OperatorRepository.ARCHITECTURE, "car");
    Path capture = ExpectedObjects.capture("mad-oma-guide.pcap");

    for (Path unpacked : List.of(workstation, car)) {
      AirguideProcess.Result result =
          shell.shell(
              "AIRGUIDE_CDS=false \"$1\"/airguide guide \"$2\" --format tsv", unpacked, capture);
      assertThat(result.assertStatus(0).rows()).hasSize(439);
    }
    shell
        .shell("\"$1\"/airguide run --profile settop", car)
        .assertRefused(2, "this archive holds car-");
    shell.shell("\"$1\"/airguide demo", car).assertRefused(2, "needs the workstation");
    assertThat(shell.shell("\"$1\"/airguide --help", car).assertStatus(0).out())
        .contains("  check ")
        .doesNotContain("  serve ");
  }

  @Test
  void theServicesCommandRunsWithTheSampleSettings() throws Exception {
    TestEnvironment.requireOwnNetwork();
    Path car = unpack(OperatorRepository.ARCHITECTURE, "car");
    UnaryOperator<String> moved =
        text ->
            text.replace("/opt/airguide", car.toString())
                .replace("/var/lib/airguide", folder + "/state");
    Files.writeString(
        car.resolve("car-" + OperatorRepository.ARCHITECTURE + "/config.json"),
        moved.apply(Files.readString(car.resolve("config.sample.json"))));
    String command =
        Files.readString(car.resolve("airguide.service"))
            .replaceFirst("(?s).*ExecStart=/usr/bin/(.*?\\.jar).*", "exec $1");
    AirguideProcess shell = new AirguideProcess(folder);
    try (AirguideProcess.Running service = shell.startShell(moved.apply(command))) {
      Await.until(
          "it listens", () -> MulticastGroups.isJoined(Flow.parse("udp://239.255.50.6:40085")));
      shell
          .run("send", "sample:demo", "--to", "udp://239.255.50.6:40085", "--rounds", 3)
          .assertStatus(0);
      assertThat(service.interrupt().assertStatus(143).err()).isEmpty();
    }
    assertThat(
            shell.run("guide", "--store", "state/guide", "--format", "tsv").assertStatus(0).rows())
        .hasSizeGreaterThan(400);
  }

  @Test
  void theWebAddOnUnpacksOverADevicesArchiveAndServesThePage() throws Exception {
    Path car = unpack(OperatorRepository.ARCHITECTURE, "car");
    String bill = Files.readString(car.resolve("bom.cdx.json"));
    unpack("any", "web", car);
    assertThat(car.resolve("bom.cdx.json")).hasContent(bill);
    assertThat(car.resolve("web/README.md")).content().contains("addons=web").doesNotContain("@");
    List<Component> components =
        new JsonParser().parse(car.resolve("web/bom.cdx.json").toFile()).getComponents();
    assertThat(components).extracting(Component::getName).contains("web", "jetty-server");
    for (Component one : components) {
      if (!one.getGroup().equals("org.airguide")) {
        String first = one.getLicenses().getExpression().getValue().split(" ")[0];
        assertThat(car.resolve("web/licences/" + first + ".txt")).isNotEmptyFile();
        assertThat(car.resolve("web/licences/" + one.getName())).isNotEmptyDirectory();
      }
    }

    try (AirguideProcess.Running running =
        new AirguideProcess(folder).startShell("exec \"$1\"/airguide run --web 0", car)) {
      Await.until("it listens", () -> running.out().endsWith("\n"));
      for (String path : List.of("", "api/v1/status")) {
        try (InputStream in = URI.create(running.out().trim() + path).toURL().openStream()) {
          assertThat(new String(in.readAllBytes(), StandardCharsets.UTF_8))
              .contains(path.isEmpty() ? "<title>Airguide" : "\"services\":0");
        }
      }
    }
  }

  @Test
  void theBillOfMaterialsIsValidAndNamesEveryJarAndWhatIsEmbedded() throws Exception {
    Path car = unpack("armv7", "car");
    JsonParser parser = new JsonParser();
    assertThat(
            parser.validate(car.resolve("bom.cdx.json").toFile(), org.cyclonedx.Version.VERSION_15))
        .isEmpty();

    List<Component> components = parser.parse(car.resolve("bom.cdx.json").toFile()).getComponents();
    assertThat(components).extracting(Component::getPurl).doesNotHaveDuplicates();
    Map<String, List<String>> places = new HashMap<>();
    for (Component one : components) {
      List<String> in =
          one.getEvidence().getOccurrences().stream().map(Occurrence::getLocation).toList();
      places.put(one.getName(), in);
      if (one.getHashes() != null) {
        assertThat(one.getHashes().get(0).getValue()).isEqualTo(Sha256.of(car.resolve(in.get(0))));
      }
      if (!one.getGroup().equals("org.airguide")) {
        String first = one.getLicenses().getExpression().getValue().split(" ")[0];
        assertThat(car.resolve("licences/" + first + ".txt")).isNotEmptyFile();
        assertThat(car.resolve("licences/" + one.getName())).isNotEmptyDirectory();
      }
    }
    assertThat(places.values().stream().flatMap(List::stream).distinct().map(car::resolve))
        .containsExactlyInAnyOrderElementsOf(jarsIn(car));
    assertThat(places).containsKeys("kxml2", "sqlite-jdbc", "dnsjava", "slf4j-nop", "httpcore5");
    assertThat(places.get("bcprov-jdk18on")).hasSize(2);
    assertThat(car.resolve("licences/kxml2/NOTICE"))
        .content()
        .contains("Copyright", "Permission is hereby granted");
  }

  @Test
  void anArchiveHasAReadmeAndEachJarOnce() throws Exception {
    Path workstation = unpack("any", "workstation");
    for (Path unpacked : List.of(workstation, unpack("armv7", "settop"), unpack("armv7", "car"))) {
      List<String> digests = new ArrayList<>();
      for (Path jar : jarsIn(unpacked)) {
        digests.add(Sha256.of(jar));
      }
      assertThat(digests).doesNotHaveDuplicates();
      assertThat(unpacked.resolve("README.md"))
          .content()
          .contains("./airguide")
          .doesNotContain("@");
    }
    assertThat(workstation.resolve("bom.cdx.json")).content().contains("jetty-server@9.4.58");
    assertThat(workstation.resolve("licences/jetty-server/NOTICE.txt")).isNotEmptyFile();
  }

  @ParameterizedTest
  @ValueSource(strings = {"car-x86_64", "settop-armv7"})
  void theWorkstationsArchivePublishesTheReleaseThatADeviceIsBuiltWith(String release)
      throws Exception {
    new AirguideProcess(folder)
        .shell(
            "export AIRGUIDE_CDS=false; a=$1/airguide; \"$a\" release init --repo repo --keys keys"
                + " && \"$a\" release publish --repo repo --keys keys --profile $2",
            unpack("any", "workstation"),
            release)
        .assertStatus(0);
    List<String> published = new ArrayList<>();
    try (Stream<Path> files = Files.walk(folder.resolve("repo"))) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        published.add(Sha256.of(file));
      }
    }
    for (Path jar : jarsIn(OperatorRepository.releaseOf(release))) {
      assertThat(published).as(jar.toString()).contains(Sha256.of(jar));
    }
  }

  private static List<Path> jarsIn(Path unpacked) throws IOException {
    try (Stream<Path> files = Files.walk(unpacked)) {
      return files.filter(file -> file.toString().endsWith(".jar")).toList();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"settop-armv7", "car-armv7", "car-aarch64", "car-x86_64"})
  void aDeviceProfileHasUnderSixAndAHalfMegabytesOfJars(String release) throws IOException {
    try (Stream<Path> files = Files.walk(OperatorRepository.releaseOf(release))) {
      assertThat(files.filter(Files::isRegularFile).mapToLong(file -> file.toFile().length()).sum())
          .isBetween(1L, 6_500_000L);
    }
  }

  private Path unpack(String architecture, String profile) throws Exception {
    return unpack(
        architecture,
        profile,
        Files.createDirectories(folder.resolve("elsewhere").resolve(profile)));
  }

  private Path unpack(String architecture, String profile, Path place) throws Exception {
    new AirguideProcess(folder)
        .shell(
            "tar xzf \"$1\"/airguide-$2-*.tar.gz --strip-components 1 -C \"$3\"",
            BUILT.resolve("archive").resolve(architecture),
            profile,
            place)
        .assertStatus(0);
    return place;
  }
}
