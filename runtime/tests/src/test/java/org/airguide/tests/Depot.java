package org.airguide.tests;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.airguide.emulated.DriverActivator;
import org.airguide.fixtures.Jars;
import org.airguide.fixtures.Outside;
import org.airguide.release.Contents;
import org.airguide.release.Publisher;
import org.airguide.release.Verification;
import org.airguide.update.stage.Offer;
import org.airguide.update.tuf.Scheme;
import org.airguide.update.tuf.Targets;
import org.airguide.wire.Streams;

/** An operator's repository of a real profile, with the witness and a driver added. */
final class Depot {
  static final String ARCHITECTURE = System.getProperty("os.arch").replace("amd64", "x86_64");

  final Path repository;
  final Path config;
  private final Path folder;
  private final String profile;

  /** A profile that names no architecture is for this machine's. */
  Depot(Path folder, String profile, Scheme scheme) throws IOException {
    this.folder = folder;
    this.profile = profile.contains("-") ? profile : profile + "-" + ARCHITECTURE;
    repository = folder.resolve("repo");
    config = folder.resolve("config.json");
    configure("");
    try (Publisher publisher = publisher()) {
      publisher.init(scheme, 1, 0);
    }
  }

  static Path releaseOf(String profile) {
    return Outside.root().resolve("runtime/profiles/target/release").resolve(profile);
  }

  /** The jar that a module has built. */
  static Path jarOf(String module) throws IOException {
    try (Stream<Path> files = Files.list(Outside.root().resolve(module).resolve("target"))) {
      return files.filter(file -> file.toString().matches(".*\\d\\.jar")).findFirst().orElseThrow();
    }
  }

  /** Sets the settings of the releases to come. Each line of them ends with a comma. */
  void configure(String settings) throws IOException {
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
  Path driver(int version, String fault, Map<String, byte[]> files) throws IOException {
    Map<String, byte[]> all = Jars.codeOf(DriverActivator.class);
    all.putAll(files);
    List<String> headers =
        List.of(
            "Bundle-Version: " + version,
            "Bundle-Activator: " + DriverActivator.class.getName(),
            "Fault: " + fault,
            "Import-Package: org.osgi.framework,org.airguide.kit,org.airguide.dvbh.driver,"
                + Streams.class.getPackageName());
    return Files.write(folder.resolve("driver.jar"), Jars.bundle("driver", headers, all));
  }

  Path driver(int version) throws IOException {
    return driver(version, "none", Map.of());
  }

  Path profile() {
    return releaseOf(profile);
  }

  void publish(Path... bundles) throws IOException {
    publishFrom(profile(), bundles);
  }

  void publishFrom(Path release, Path... bundles) throws IOException {
    Contents contents = new Contents(release);
    contents.put(jarOf("platform-ports/kit"));
    contents.put(jarOf("runtime/emulated"));
    for (Path bundle : bundles) {
      contents.put(bundle);
    }
    contents.useConfig(Files.readAllBytes(config));
    try (Publisher publisher = publisher()) {
      publisher.publish(contents, List.of(profile), 100);
    }
  }

  /** Writes out the newest release, as a factory installs it. */
  Path export(String name) throws IOException {
    try (Verification verification = new Verification(repository)) {
      Targets targets =
          verification.refresh(
              Files.readAllBytes(repository.resolve("metadata/1.root.json")), Instant.now());
      verification.export(Offer.all(targets).get(0), targets, folder.resolve(name));
      return folder.resolve(name);
    }
  }

  private Publisher publisher() throws IOException {
    return new Publisher(repository, folder.resolve("keys"), Instant.now());
  }
}
