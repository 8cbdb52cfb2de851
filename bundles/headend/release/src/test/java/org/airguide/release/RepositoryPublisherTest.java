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
import org.airguide.api.headend.HttpQuery;
import org.airguide.base.io.DurableFiles;
import org.airguide.fixtures.TestBundles;
import org.airguide.update.tuf.RoleMetadata;
import org.airguide.update.tuf.SignatureScheme;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RepositoryPublisherTest extends UpdateRig {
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
    assertThatThrownBy(() -> new RepositoryPublisher(repository, repository.resolve("keys"), START))
        .hasMessageContaining("public");
    assertThatThrownBy(() -> operate(publisher -> publisher.init(SignatureScheme.ED25519, 1, 0)))
        .hasMessageContaining("already");
  }

  @Test
  void tooFewKeysChangeNothingAndTheTimestampNeedsOnlyItsOwn() throws IOException {
    Files.delete(keys("targets").get(0));
    publish(2, 100);
    Files.delete(keys("targets").get(0));
    List<String> before = new ReleaseRepository(repository).paths();

    assertThatThrownBy(() -> publish(3, 100)).hasMessageContaining("has 1 of the 2 targets keys");
    assertThat(new ReleaseRepository(repository).paths()).isEqualTo(before);
    assertThat(driverFile(3)).doesNotExist();
    operate(publisher -> publisher.renew(RoleMetadata.TIMESTAMP));
    assertThat(check().running()).isEqualTo(1);
  }

  @Test
  void signsNothingThatSomeoneElsePutInTheFolder() throws IOException {
    Path targets = repository.resolve("metadata/1.targets.json");
    Files.writeString(
        targets, Files.readString(targets).replace("\"targets\":{}", "\"targets\":{},\"x\":1"));
    assertThatThrownBy(() -> publish(2, 100)).hasMessageContaining("does not match its signature");

    DurableFiles.deleteTree(repository);
    try (RepositoryPublisher other =
        new RepositoryPublisher(repository, folder.resolve("other keys"), START)) {
      other.init(SignatureScheme.ED25519, 1, 0);
    }
    assertThatThrownBy(() -> publish(2, 100)).hasMessageContaining("does not descend");
  }

  @Test
  void takesTheBundlesOfAResolvedBndrun() throws IOException {
    Path tuner =
        Files.write(
            folder.resolve("my tuner.jar"),
            TestBundles.bundle(
                "tuner;singleton:=true", List.of("Bundle-Version: 1.2.3"), Map.of()));
    Path bndrun = folder.resolve("unit.bndrun");
    String text =
        "\uFEFF# A unit\r\n-runbundles: \\ \r\n\torg.airguide.update;version=snapshot,\\\r\n\ttuner;version='[1.2.3,1.2.4)';startlevel=9\r\n";
    ReleaseFiles files = new ReleaseFiles(running);

    files.useBndrun(Files.writeString(bndrun, text), List.of(tuner));

    assertThat(files.levels)
        .containsExactly(Map.entry("bundles/base.jar", 1), Map.entry("bundles/my_tuner.jar", 2));
    assertThatThrownBy(
            () ->
                new ReleaseFiles(running)
                    .useBndrun(
                        Files.writeString(bndrun, text.replace("1.2.", "2.2.")), List.of(tuner)))
        .hasMessageContaining("tuner [2.2.3,2.2.4), which is not at hand");
    assertThatThrownBy(
            () ->
                new ReleaseFiles(running)
                    .useBndrun(Files.writeString(bndrun, "-runrequires: a"), List.of()))
        .hasMessageContaining("resolve it");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"/.lock", "/metadata/../../keys/root.json", "/metadata/%2e%2e/x", "/metadata", ""})
  void servesNothingButTheRepositorysFiles(String path) throws IOException {
    assertThat(
            new RepositoryCarousel(repository)
                .answer(new HttpQuery("GET", path, Map.of(), new byte[0], START))
                .status())
        .isEqualTo(404);
  }
}
