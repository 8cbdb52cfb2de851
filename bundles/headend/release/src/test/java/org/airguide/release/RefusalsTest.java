package org.airguide.release;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.function.UnaryOperator;
import org.airguide.base.io.DurableFiles;
import org.airguide.fixtures.MockServer;
import org.airguide.update.tuf.CanonicalJson;
import org.airguide.update.tuf.RoleMetadata;
import org.airguide.update.tuf.Sha256;
import org.airguide.update.tuf.SignatureScheme;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Each fault has its own finding, and leaves the unit on its release. */
class RefusalsTest extends UpdateRig {
  private ReleaseRepository published;

  @BeforeEach
  void publishOne() throws IOException {
    publish(2, 100);
    published = new ReleaseRepository(repository);
  }

  private void assertRefused(String code) throws IOException {
    List<Long> before = List.copyOf(tried);
    findings.clear();

    assertThat(check().detail()).isNotEmpty();
    assertThat(findings.codes()).as(findings.all().toString()).containsOnly("update." + code);
    assertThat(tried).isEqualTo(before);
  }

  private void signatures(RoleMetadata metadata, UnaryOperator<List<CanonicalJson>> change)
      throws IOException {
    Path file = repository.resolve(RoleMetadata.path(metadata.role, metadata.version));
    CanonicalJson whole = CanonicalJson.parse(Files.readAllBytes(file));
    Files.write(
        file,
        whole
            .with("signatures", change.apply(whole.list("signatures", CanonicalJson.class)))
            .json());
  }

  @Test
  void aChangedByteInAnyFileAndThenTheSoundRepositoryIsTaken() throws IOException {
    Random random = new Random(1);
    for (String path : published.paths()) {
      Path file = repository.resolve(path);
      if (path.endsWith("root.json")
          || (path.startsWith("targets/files") && !path.endsWith("driver.jar"))) {
        continue;
      }
      byte[] sound = Files.readAllBytes(file);
      byte[] changed = sound.clone();
      int at =
          path.startsWith("metadata")
              ? new String(sound, UTF_8).indexOf("\"expires\":\"2") + 13
              : random.nextInt(sound.length);
      changed[at] ^= 4;
      Files.write(file, changed);
      restart();
      DurableFiles.deleteTree(folder.resolve("home"));
      assertRefused("changed-byte");
      Files.write(file, sound);
    }

    assertThat(check().running()).isEqualTo(1);
  }

  @Test
  void anotherOperatorsKey() throws IOException {
    DurableFiles.deleteTree(repository);
    DurableFiles.deleteTree(folder.resolve("keys"));
    operate(publisher -> publisher.init(SignatureScheme.ECDSA, 1, 0));
    publish(2, 100);
    assertRefused("wrong-key");

    operate(publisher -> publisher.rotate(RoleMetadata.ROOT, SignatureScheme.ECDSA, 0, 0));
    assertRefused("wrong-key");
  }

  @ParameterizedTest
  @ValueSource(strings = {"timestamp", "snapshot", "targets"})
  void aRevokedKey(String role) throws IOException {
    operate(publisher -> publisher.rotate(role, SignatureScheme.ED25519, 0, 0));
    ReleaseRepository rotated = new ReleaseRepository(repository);
    RoleMetadata stolen =
        Map.of(
                "timestamp",
                rotated.timestamp,
                "snapshot",
                rotated.snapshot,
                "targets",
                rotated.targets)
            .get(role);
    forge(stolen, signed -> signed, published.root.signed);

    assertRefused("wrong-key");
  }

  @Test
  void aRootThatOnlyTheNewKeysOrOnlyTheOldOnesHaveSigned() throws IOException {
    operate(publisher -> publisher.rotate(RoleMetadata.ROOT, SignatureScheme.ED25519, 0, 0));
    RoleMetadata next = new ReleaseRepository(repository).root;
    for (CanonicalJson signers : List.of(next.signed, published.root.signed)) {
      forge(next, signed -> signed, signers);
      assertRefused("wrong-key");
    }
  }

  @Test
  void tooFewSignatures() throws IOException {
    signatures(published.targets, all -> all.subList(0, 1));

    assertRefused("too-few-signatures");
  }

  @Test
  void oneSignatureGivenTwice() throws IOException {
    signatures(published.targets, all -> List.of(all.get(0), all.get(0)));

    assertRefused("key-counted-twice");
  }

  @Test
  void aKeyUnderAnIdThatIsNotItsDigest() throws IOException {
    CanonicalJson root = published.root.signed;
    String id = root.object("roles").object("targets").list("keyids", String.class).get(0);
    CanonicalJson next =
        root.with("version", 2)
            .with(
                "keys",
                root.object("keys")
                    .with(id, root.object("keys").object(id).with("note", "changed")));
    Files.write(
        repository.resolve("metadata/2.root.json"),
        new SigningKeys(folder.resolve("keys")).sign(next, List.of(root)));

    assertRefused("wrong-key");
  }

  @Test
  void oneKeyUnderTwoIds() throws IOException {
    CanonicalJson root = published.root.signed;
    CanonicalJson signature =
        CanonicalJson.parse(Files.readAllBytes(repository.resolve("metadata/2.targets.json")))
            .list("signatures", CanonicalJson.class)
            .get(0);
    String id = signature.text("keyid");
    CanonicalJson duplicate = root.object("keys").object(id).with("note", "the same key");
    String twinId = Sha256.of(duplicate.canonical());
    CanonicalJson role =
        CanonicalJson.EMPTY.with("threshold", 2).with("keyids", List.of(id, twinId));
    CanonicalJson next =
        root.with("version", 2)
            .with("keys", root.object("keys").with(twinId, duplicate))
            .with("roles", root.object("roles").with("targets", role));
    Files.write(
        repository.resolve("metadata/2.root.json"),
        new SigningKeys(folder.resolve("keys")).sign(next, List.of(root)));
    signatures(published.targets, all -> List.of(signature, signature.with("keyid", twinId)));

    assertRefused("key-counted-twice");
  }

  @Test
  void anOlderReleaseByReplayedMetadataOrAfterTheUnitHasLostItsOwn() throws IOException {
    Path timestamp = repository.resolve("metadata/timestamp.json");
    byte[] old = Files.readAllBytes(timestamp);
    publish(3, 100);
    assertThat(check().running()).isEqualTo(2);
    restart();
    Files.write(timestamp, old);
    assertRefused("older-release");

    forge(published.timestamp, signed -> signed.with("version", 99), published.root.signed);
    assertRefused("older-release");

    restart();
    DurableFiles.deleteTree(folder.resolve("home"));
    assertRefused("older-release");
  }

  @ParameterizedTest
  @ValueSource(strings = {"root", "timestamp", "snapshot", "targets"})
  void expiredMetadata(String role) throws IOException {
    operate(publisher -> publisher.lasting(role, Duration.ofHours(1)).renew(role));
    now = Optional.of(START.plusSeconds(3600));
    assertRefused("expired");

    operate(publisher -> publisher.renew(role));
    assertThat(check().running()).isEqualTo(1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"snapshot", "targets"})
  void metadataMixedFromTwoReleases(String role) throws IOException {
    publish(3, 100);
    Files.copy(
        repository.resolve(RoleMetadata.path(role, 2)),
        repository.resolve(RoleMetadata.path(role, 3)),
        StandardCopyOption.REPLACE_EXISTING);

    assertRefused("mixed-metadata");
  }

  @ParameterizedTest
  @ValueSource(strings = {"2.root.json", "timestamp.json", "snapshot.json", "1.json", "driver.jar"})
  void endlessData(String ending) throws IOException {
    try (MockServer server =
        new MockServer(
            call -> {
              Path file = repository.resolve(call.target().substring(1));
              if (call.target().endsWith(ending)) {
                call.write("HTTP/1.1 200 OK\r\nConnection: close\r\n\r\n");
                while (true) {
                  call.write(" ".repeat(4096));
                }
              }
              call.reply(
                  Files.exists(file) ? 200 : 404,
                  Files.exists(file) ? Files.readAllBytes(file) : new byte[0]);
            })) {
      settings.put("sources", server.url("/"));

      assertRefused("endless-data");
    }
  }

  @Test
  void theWrongModel() throws IOException {
    settings.put("model", "settop");

    assertRefused("wrong-model");
  }

  @Test
  void aSetThatDoesNotResolve() throws IOException {
    publish(3, 100, "Import-Package: base, absent.api");

    assertRefused("unresolved");
    assertThat(findings.all().get(0).detail()).contains("driver needs", "absent.api");
    assertThatThrownBy(() -> new ReleaseFiles(folder.resolve("source")).check())
        .hasMessageContaining("absent.api");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"../outside.jar", "bundles/sub/outside.jar", "/outside.jar", "bundles.list"})
  void aSignedPathThatLeavesItsPlace(String path) throws IOException {
    ReleaseFiles files = new ReleaseFiles(release("source", 3));
    files.files.put(path, files.files.get("bundles/driver.jar"));
    operate(publisher -> publisher.publish(files, List.of("car"), 100));

    assertRefused("malformed");
  }
}
