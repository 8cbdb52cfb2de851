package org.airguide.release;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.UnaryOperator;
import org.airguide.api.host.UpdateVeto;
import org.airguide.api.update.UpdateStatus;
import org.airguide.base.settings.SettingValues;
import org.airguide.fixtures.RecordedFindings;
import org.airguide.fixtures.TestBundles;
import org.airguide.interaction.WebClient;
import org.airguide.receiver.CarouselReceiver;
import org.airguide.receiver.ReceiverClocks;
import org.airguide.receiver.ReceiverSettings;
import org.airguide.update.Installer;
import org.airguide.update.UpdateAgent;
import org.airguide.update.UpdateContext;
import org.airguide.update.UpdateSettings;
import org.airguide.update.stage.ReleaseManifest;
import org.airguide.update.tuf.CanonicalJson;
import org.airguide.update.tuf.RoleMetadata;
import org.airguide.update.tuf.Sha256;
import org.airguide.update.tuf.SignatureScheme;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** An operator's repository of small invented releases, and one unit's agent that watches it. */
abstract class UpdateRig implements Installer {
  static final Instant START = Instant.parse("2030-05-01T12:00:00Z");

  final RecordedFindings findings = new RecordedFindings();
  final Map<String, Object> settings = new HashMap<>();
  final List<UpdateVeto> vetoes = new ArrayList<>();
  final Map<Long, String> failed = new HashMap<>();
  final List<Long> tried = new ArrayList<>();
  final AtomicLong elapsed = new AtomicLong();
  final ReceiverClocks clocks = new ReceiverClocks(elapsed::get);

  @TempDir Path folder;

  Optional<Instant> now = Optional.of(START);
  Path repository;
  Path running;
  CarouselReceiver receiver;
  private WebClient client;
  private UpdateAgent agent;

  interface Task {
    void run(RepositoryPublisher publisher) throws IOException;
  }

  @BeforeEach
  void provision() throws IOException {
    clocks.addHost(() -> now);
    repository = folder.resolve("repository");
    running = release("factory", 1);
    receiver = new CarouselReceiver(ReceiverSettings.DEFAULT, clocks, findings);
    client = new WebClient(Map.of("proxy", "none"), Optional.empty(), clocks, findings);
    operate(publisher -> publisher.init(SignatureScheme.ED25519, 2, 1));
    Path root = Files.copy(repository.resolve("metadata/1.root.json"), folder.resolve("root.json"));
    settings.putAll(
        Map.of(
            "home",
            folder.resolve("home"),
            "root",
            root,
            "model",
            "car",
            "unit",
            "one",
            "sources",
            repository.toString()));
  }

  @AfterEach
  void stop() {
    restart();
    client.close();
    receiver.close();
  }

  /** A release folder, in which only the driver differs by version. */
  Path release(String name, int driver, String... driverHeaders) throws IOException {
    Path release = Files.createDirectories(folder.resolve(name).resolve("bundles")).getParent();
    for (String file : ReleaseManifest.FRAME) {
      Files.writeString(release.resolve(file), file);
    }
    byte[] firmware = new byte[50_000];
    new Random(driver).nextBytes(firmware);
    Files.write(
        release.resolve("bundles/base.jar"),
        TestBundles.bundle("org.airguide.update", List.of("Export-Package: base"), Map.of()));
    Files.write(
        release.resolve("bundles/driver.jar"),
        TestBundles.bundle("driver", List.of(driverHeaders), Map.of("firmware", firmware)));
    Files.writeString(
        release.resolve("bundles.list"),
        "airguide-bundles 1\n1 bundles/base.jar\n2 bundles/driver.jar\n");
    return release;
  }

  void operate(Task task) throws IOException {
    try (RepositoryPublisher publisher =
        new RepositoryPublisher(repository, folder.resolve("keys"), now.orElse(START))) {
      task.run(publisher);
    }
  }

  void publish(int driver, int percent, String... driverHeaders) throws IOException {
    ReleaseFiles files = new ReleaseFiles(release("source", driver, driverHeaders));
    operate(publisher -> publisher.publish(files, List.of("car"), percent));
  }

  /** The file of a driver's version in the repository. */
  Path driverFile(int driver) throws IOException {
    String sha256 = Sha256.of(release("source", driver).resolve("bundles/driver.jar"));
    return repository.resolve(
        "targets/files/" + sha256 + "." + sha256.substring(0, 16) + "-driver.jar");
  }

  /** Changes a role's newest file, and signs it with the keys that a root names. */
  void forge(RoleMetadata old, UnaryOperator<CanonicalJson> change, CanonicalJson root)
      throws IOException {
    Files.write(
        repository.resolve(RoleMetadata.path(old.role, old.version)),
        new SigningKeys(folder.resolve("keys")).sign(change.apply(old.signed), List.of(root)));
  }

  UpdateAgent agent() throws IOException {
    if (agent == null) {
      agent =
          new UpdateAgent(
              new UpdateSettings(UpdateSettings.DECLARED.read(settings, SettingValues.STRICT)),
              this,
              new UpdateContext(clocks, findings, () -> receiver, () -> Optional.of(client)),
              vetoes);
    }
    return agent;
  }

  UpdateStatus check() throws IOException {
    agent().check();
    agent().step();
    agent().step();
    return agent().status();
  }

  void restart() {
    if (agent != null) {
      agent.close();
      agent = null;
    }
  }

  @Override
  public Optional<Path> running() {
    return Optional.of(running);
  }

  @Override
  public boolean isOnTrial() {
    return false;
  }

  @Override
  public Map<Long, String> failed() {
    return failed;
  }

  @Override
  public boolean tryOut(long release) throws IOException {
    tried.add(release);
    running =
        Files.move(folder.resolve("home/staged"), folder.resolve("installed-" + tried.size()));
    return true;
  }
}
