package org.airguide.bom;

import static java.util.Collections.singletonList;
import static java.util.stream.Collectors.toList;
import static org.airguide.update.tuf.CanonicalJson.EMPTY;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.airguide.update.tuf.CanonicalJson;
import org.airguide.update.tuf.Sha256;

/**
 * Lists what a folder's jars hold in CycloneDX 1.5, each library once with the files that it is in.
 * Libraries are recognised by their classes, since some are embedded in our bundles and most are
 * trimmed, which Maven's own graph would not show.
 */
public final class BillOfMaterials {
  private static final String OURS = "org/airguide/";

  private final List<MavenArtifact> libraries = new ArrayList<>();
  private final Map<String, CanonicalJson> components = new TreeMap<>();
  private final Map<String, List<CanonicalJson>> occurrences = new TreeMap<>();
  private final String version;
  private final Path folder;
  private final Licences licences;

  private BillOfMaterials(String version, Path folder) throws IOException {
    this.version = version;
    this.folder = folder;
    this.licences = new Licences(folder.resolve("licences"));
  }

  /** Takes a name, a version, the folder, the local repository, and the build's class path. */
  public static void main(String[] arguments) throws IOException {
    BillOfMaterials bom = new BillOfMaterials(arguments[1], Paths.get(arguments[2]));
    Path repository = Paths.get(arguments[3]);
    for (String entry : arguments[4].split(File.pathSeparator, -1)) {
      Path jar = Paths.get(entry);
      if (jar.startsWith(repository) && !jar.startsWith(repository.resolve(OURS))) {
        bom.libraries.add(new MavenArtifact(jar, repository));
      }
    }
    try (Stream<Path> files = Files.walk(bom.folder)) {
      // The workstation's first, so that the hash of SQLite is not that of a trimmed copy.
      for (Path jar :
          files
              .filter(file -> file.toString().endsWith(".jar"))
              .sorted(Comparator.reverseOrder())
              .collect(toList())) {
        bom.add(jar);
      }
    }
    bom.write(arguments[0]);
  }

  private void add(Path jar) throws IOException {
    Set<String> foreign = MavenArtifact.classesIn(jar);
    boolean ours = foreign.removeIf(name -> name.startsWith(OURS));
    CanonicalJson hash = EMPTY.with("alg", "SHA-256").with("content", Sha256.of(jar));
    if (ours) {
      String name =
          String.valueOf(jar.getFileName()).replaceAll("^org\\.airguide\\.|(-.*)?\\.jar$", "");
      components.put(
          occurs("org.airguide", name, version, jar),
          component("org.airguide", name, version).with("hashes", singletonList(hash)));
    }
    while (!foreign.isEmpty()) {
      // Of two that have the same classes, the larger has embedded the smaller.
      MavenArtifact best =
          Collections.max(
              libraries,
              Comparator.comparingLong(
                      (MavenArtifact one) -> foreign.stream().filter(one.classes::contains).count())
                  .thenComparingInt(one -> -one.classes.size()));
      if (!foreign.removeAll(best.classes)) {
        throw new IOException(
            jar + " holds " + foreign.iterator().next() + ", which is of no known library");
      }
      String purl = occurs(best.group, best.name, best.version, jar);
      if (!components.containsKey(purl)) {
        CanonicalJson library =
            component(best.group, best.name, best.version)
                .with("licenses", singletonList(EMPTY.with("expression", licences.write(best))));
        components.put(purl, ours ? library : library.with("hashes", singletonList(hash)));
      }
    }
  }

  private String occurs(String group, String name, String version, Path jar) {
    String purl = purl(group, name, version);
    String location = folder.relativize(jar).toString().replace(File.separatorChar, '/');
    occurrences
        .computeIfAbsent(purl, any -> new ArrayList<>())
        .add(EMPTY.with("location", location));
    return purl;
  }

  private void write(String name) throws IOException {
    occurrences.forEach(
        (purl, places) ->
            components.computeIfPresent(
                purl, (any, one) -> one.with("evidence", EMPTY.with("occurrences", places))));
    CanonicalJson product =
        EMPTY.with("type", "application").with("name", name).with("version", version);
    Files.write(
        folder.resolve("bom.cdx.json"),
        EMPTY
            .with("bomFormat", "CycloneDX")
            .with("specVersion", "1.5")
            .with("version", 1)
            .with("metadata", EMPTY.with("component", product))
            .with("components", new ArrayList<>(components.values()))
            .json());
  }

  private static CanonicalJson component(String group, String name, String version) {
    return EMPTY
        .with("type", "library")
        .with("group", group)
        .with("name", name)
        .with("version", version)
        .with("purl", purl(group, name, version));
  }

  private static String purl(String group, String name, String version) {
    return "pkg:maven/" + group + "/" + name + "@" + version;
  }
}
