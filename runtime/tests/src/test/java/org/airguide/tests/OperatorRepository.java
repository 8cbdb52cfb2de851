package org.airguide.tests;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.airguide.base.bytes.BoundedStreams;
import org.airguide.emulated.DriverActivator;
import org.airguide.fixtures.TestBundles;
import org.airguide.fixtures.TestEnvironment;
import org.airguide.release.ReleaseFiles;
import org.airguide.release.RepositoryPublisher;
import org.airguide.release.RepositoryVerifier;
import org.airguide.update.stage.ReleaseOffer;
import org.airguide.update.tuf.SignatureScheme;
import org.airguide.update.tuf.TargetsMetadata;

/** An operator's repository of a real profile, with the witness and a driver added. */
public final class OperatorRepository {
  static final String ARCHITECTURE = System.getProperty("os.arch").replace("amd64", "x86_64");

  public final Path repository;
  final Path config;
  private final Path folder;
  private final String profile;

  /** A profile that names no architecture is for this machine's. */
  public OperatorRepository(Path folder, String profile, SignatureScheme scheme)
      throws IOException {
    this.folder = folder;
    this.profile = profile.contains("-") ? profile : profile + "-" + ARCHITECTURE;
    repository = folder.resolve("repo");
    config = folder.resolve("config.json");
    configure("");
    try (RepositoryPublisher publisher = publisher()) {
      publisher.init(scheme, 1, 0);
    }
  }

  static Path releaseOf(String profile) {
    return TestEnvironment.root().resolve("runtime/profiles/target/release").resolve(profile);
  }

  /** The jar that a module has built. */
  static Path jarOf(String module) throws IOException {
    try (Stream<Path> files =
        Files.list(TestEnvironment.root().resolve(module).resolve("target"))) {
      return files.filter(file -> file.toString().matches(".*\\d\\.jar")).findFirst().orElseThrow();
    }
  }

  /** Sets the settings of the releases to come. Each line of them ends with a comma. */
  public void configure(String settings) throws IOException {
    Files.writeString(
        config,
        """
        {
          ":configurator:resource-version": 1,
          ":configurator:symbolic-name": "test",
          ":configurator:version": "1",
          %s
          "org.airguide.clock": {"system": true}
        }
        """
            .formatted(settings));
  }

  /** A driver's bundle. See {@link DriverActivator} for the faults. */
  public Path driver(int version, String fault, Map<String, byte[]> files) throws IOException {
    Map<String, byte[]> all = TestBundles.codeOf(DriverActivator.class);
    all.putAll(files);
    List<String> headers =
        List.of(
            "Bundle-Version: " + version,
            "Bundle-Activator: " + DriverActivator.class.getName(),
            "Fault: " + fault,
            "Import-Package: org.osgi.framework,org.airguide.kit,org.airguide.dvbh.driver,"
                + BoundedStreams.class.getPackageName());
    return Files.write(folder.resolve("driver.jar"), TestBundles.bundle("driver", headers, all));
  }

  public Path driver(int version) throws IOException {
    return driver(version, "none", Map.of());
  }

  Path profile() {
    return releaseOf(profile);
  }

  public void publish(Path... bundles) throws IOException {
    publishFrom(profile(), bundles);
  }

  public void publishFrom(Path release, Path... bundles) throws IOException {
    ReleaseFiles files = new ReleaseFiles(release);
    files.put(jarOf("platform-ports/kit"));
    files.put(jarOf("runtime/emulated"));
    for (Path bundle : bundles) {
      files.put(bundle);
    }
    files.useConfig(Files.readAllBytes(config));
    try (RepositoryPublisher publisher = publisher()) {
      publisher.publish(files, List.of(profile), 100);
    }
  }

  /** Writes out the newest release, as a factory installs it. */
  public Path export(String name) throws IOException {
    try (RepositoryVerifier verifier = new RepositoryVerifier(repository)) {
      TargetsMetadata targets =
          verifier.refresh(
              Files.readAllBytes(repository.resolve("metadata/1.root.json")), Instant.now());
      verifier.export(ReleaseOffer.all(targets).get(0), targets, folder.resolve(name));
      return folder.resolve(name);
    }
  }

  private RepositoryPublisher publisher() throws IOException {
    return new RepositoryPublisher(repository, folder.resolve("keys"), Instant.now());
  }
}
