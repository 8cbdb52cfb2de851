package org.airguide.bom;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.zip.ZipFile;
import org.airguide.base.xml.XmlElement;
import org.airguide.base.xml.XmlReader;

/** A jar of the local Maven repository, with what its POM says of it. */
final class MavenArtifact {
  final String group;
  final String name;
  final String version;
  final Set<String> classes;
  private final Path repository;

  MavenArtifact(Path jar, Path repository) throws IOException {
    this.repository = repository;
    Path path = repository.relativize(jar);
    int parts = path.getNameCount();
    group = path.subpath(0, parts - 3).toString().replace(File.separatorChar, '.');
    name = path.getName(parts - 3).toString();
    version = path.getName(parts - 2).toString();
    classes = classesIn(jar);
  }

  /** Each class by its name and checksum, so that a copy is known wherever it lies. */
  static Set<String> classesIn(Path jar) throws IOException {
    try (ZipFile zip = new ZipFile(jar.toFile())) {
      return zip.stream()
          .filter(entry -> entry.getName().endsWith(".class"))
          .map(entry -> entry.getName() + " " + entry.getCrc())
          .collect(Collectors.toSet());
    }
  }

  List<String> licences() throws IOException {
    return licences(group, name, version);
  }

  private List<String> licences(String group, String name, String version) throws IOException {
    Path file =
        repository.resolve(
            String.join(
                "/", group.replace('.', '/'), name, version, name + "-" + version + ".pom"));
    XmlElement pom = new XmlReader().document(Files.readAllBytes(file));
    List<String> names = new ArrayList<>();
    pom.child("licenses")
        .ifPresent(all -> all.children().forEach(one -> names.add(text(one, "name"))));
    Optional<XmlElement> parent = pom.child("parent");
    return names.isEmpty() && parent.isPresent()
        ? licences(
            text(parent.get(), "groupId"),
            text(parent.get(), "artifactId"),
            text(parent.get(), "version"))
        : names;
  }

  private static String text(XmlElement owner, String child) {
    return owner.child(child).map(one -> one.text().trim()).orElse("");
  }
}
