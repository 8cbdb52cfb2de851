package org.airguide.release;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.airguide.fixtures.Jars;
import org.airguide.update.tuf.Metadata;
import org.airguide.update.tuf.Scheme;
import org.airguide.wire.Durable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PublisherTest extends Rig {
  private List<Path> keys(String role) throws IOException {
    try (Stream<Path> files = Files.list(folder.resolve("keys"))) {
      return files.filter(file -> file.getFileName().toString().startsWith(role)).toList();
    }
  }

  @Test
  void onlyTheirOwnerCanReadTheKeys() throws IOException {
    assertThat(keys("")).hasSize(9);
    for (Path key : keys("")) {
      assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(key)))
          .isEqualTo("rw-------");
    }
    assertThatThrownBy(() -> new Publisher(repository, repository.resolve("keys"), START))
        .hasMessageContaining("public");
    assertThatThrownBy(() -> operate(publisher -> publisher.init(Scheme.ED25519, 1, 0)))
        .hasMessageContaining("already");
  }

  @Test
  void tooFewKeysChangeNothingAndTheTimestampNeedsOnlyItsOwn() throws IOException {
    Files.delete(keys("targets").get(0));
    publish(2, 100);
    Files.delete(keys("targets").get(0));
    List<String> before = new Repository(repository).paths();

    assertThatThrownBy(() -> publish(3, 100)).hasMessageContaining("has 1 of the 2 targets keys");
    assertThat(new Repository(repository).paths()).isEqualTo(before);
    assertThat(driverFile(3)).doesNotExist();
    operate(publisher -> publisher.renew(Metadata.TIMESTAMP));
    assertThat(check().running()).isEqualTo(1);
  }

  @Test
  void signsNothingThatSomeoneElsePutInTheFolder() throws IOException {
    Path targets = repository.resolve("metadata/1.targets.json");
    Files.writeString(
        targets, Files.readString(targets).replace("\"targets\":{}", "\"targets\":{},\"x\":1"));
    assertThatThrownBy(() -> publish(2, 100)).hasMessageContaining("does not match its signature");

    Durable.deleteTree(repository);
    try (Publisher other = new Publisher(repository, folder.resolve("other keys"), START)) {
      other.init(Scheme.ED25519, 1, 0);
    }
    assertThatThrownBy(() -> publish(2, 100)).hasMessageContaining("does not descend");
  }

  @Test
  void takesTheBundlesOfAResolvedBndrun() throws IOException {
    Path tuner =
        Files.write(
            folder.resolve("my tuner.jar"),
            Jars.bundle("tuner;singleton:=true", List.of("Bundle-Version: 1.2.3"), Map.of()));
    Path bndrun = folder.resolve("unit.bndrun");
    String text =
        "\uFEFF# A unit\r\n-runbundles: \\ \r\n\torg.airguide.update;version=snapshot,\\\r\n\ttuner;version='[1.2.3,1.2.4)';startlevel=9\r\n";
    Contents contents = new Contents(running);

    contents.useBndrun(Files.writeString(bndrun, text), List.of(tuner));

    assertThat(contents.levels)
        .containsExactly(Map.entry("bundles/base.jar", 1), Map.entry("bundles/my_tuner.jar", 2));
    assertThatThrownBy(
            () ->
                new Contents(running)
                    .useBndrun(
                        Files.writeString(bndrun, text.replace("1.2.", "2.2.")), List.of(tuner)))
        .hasMessageContaining("tuner [2.2.3,2.2.4), which is not at hand");
    assertThatThrownBy(
            () ->
                new Contents(running)
                    .useBndrun(Files.writeString(bndrun, "-runrequires: a"), List.of()))
        .hasMessageContaining("resolve it");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"/.lock", "/metadata/../../keys/root.json", "/metadata/%2e%2e/x", "/metadata", ""})
  void servesNothingButTheRepositorysFiles(String path) throws IOException {
    assertThat(
            new Carriage(repository)
                .answer(
                    new org.airguide.api.headend.Query("GET", path, Map.of(), new byte[0], START))
                .status())
        .isEqualTo(404);
  }
}
