package org.airguide.bom;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.airguide.update.tuf.CanonicalJson;
import org.airguide.update.tuf.Sha256;

/**
 * Lists a folder's jars in CycloneDX 1.5. Libraries are recognised by their classes, since some are
 * embedded in our bundles and one is trimmed, which Maven's own graph would not show.
 */
public final class BillOfMaterials {
  private static final String OURS = "org/airguide/";

  private final List<MavenArtifact> libraries = new ArrayList<>();
  private final String version;

  private BillOfMaterials(String version) {
    this.version = version;
  }

  /** Takes a name, a version, the folder, the local repository, and the build's class path. */
  public static void main(String[] arguments) throws IOException {
    BillOfMaterials bom = new BillOfMaterials(arguments[1]);
    Path folder = Paths.get(arguments[2]);
    Path repository = Paths.get(arguments[3]);
    for (String entry : arguments[4].split(File.pathSeparator, -1)) {
      Path jar = Paths.get(entry);
      if (jar.startsWith(repository) && !jar.startsWith(repository.resolve(OURS))) {
        bom.libraries.add(new MavenArtifact(jar, repository));
      }
    }
    List<CanonicalJson> components = new ArrayList<>();
    try (Stream<Path> files = Files.walk(folder)) {
      for (Path jar :
          files
              .filter(file -> file.toString().endsWith(".jar"))
              .sorted()
              .collect(Collectors.toList())) {
        components.add(
            bom.describe(jar)
                .with("bom-ref", folder.relativize(jar).toString().replace(File.separatorChar, '/'))
                .with(
                    "hashes",
                    Collections.singletonList(
                        CanonicalJson.EMPTY
                            .with("alg", "SHA-256")
                            .with("content", Sha256.of(jar)))));
      }
    }
    CanonicalJson product =
        CanonicalJson.EMPTY
            .with("type", "application")
            .with("name", arguments[0])
            .with("version", arguments[1]);
    Files.write(
        folder.resolve("bom.cdx.json"),
        CanonicalJson.EMPTY
            .with("bomFormat", "CycloneDX")
            .with("specVersion", "1.5")
            .with("version", 1)
            .with("metadata", CanonicalJson.EMPTY.with("component", product))
            .with("components", components)
            .json());
  }

  private CanonicalJson describe(Path jar) throws IOException {
    Set<String> foreign = MavenArtifact.classesIn(jar);
    Optional<String> own = foreign.stream().filter(name -> name.startsWith(OURS)).findAny();
    foreign.removeIf(name -> name.startsWith(OURS));
    List<CanonicalJson> found = new ArrayList<>();
    while (!foreign.isEmpty()) {
      MavenArtifact best =
          Collections.max(
              libraries,
              Comparator.comparingLong(
                  one -> foreign.stream().filter(one.classes::contains).count()));
      if (!foreign.removeAll(best.classes)) {
        throw new IOException(
            jar + " holds " + foreign.iterator().next() + ", which is of no known library");
      }
      found.add(
          component(best.group, best.name, best.version)
              .with(
                  "licenses",
                  best.licences().stream()
                      .map(
                          name ->
                              CanonicalJson.EMPTY.with(
                                  "license", CanonicalJson.EMPTY.with("name", name)))
                      .collect(Collectors.toList())));
    }
    return own.isPresent()
        ? component("org.airguide", own.get().split("/", -1)[2], version).with("components", found)
        : found.get(0);
  }

  private static CanonicalJson component(String group, String name, String version) {
    return CanonicalJson.EMPTY
        .with("type", "library")
        .with("group", group)
        .with("name", name)
        .with("version", version)
        .with("purl", "pkg:maven/" + group + "/" + name + "@" + version);
  }
}
