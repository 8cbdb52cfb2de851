package org.airguide.bom;

import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/** A jar of the local Maven repository. */
final class MavenArtifact {
  final Path jar;
  final String group;
  final String name;
  final String version;
  final Set<String> classes;

  MavenArtifact(Path jar, Path repository) throws IOException {
    this.jar = jar;
    Path path = repository.relativize(jar);
    int parts = path.getNameCount();
    group = path.subpath(0, parts - 3).toString().replace(File.separatorChar, '.');
    name = path.getName(parts - 3).toString();
    version = path.getName(parts - 2).toString();
    classes = classesIn(jar);
  }

  /** Each class by its name, so that a copy is known wherever it lies, and if it is trimmed. */
  static Set<String> classesIn(Path jar) throws IOException {
    try (ZipFile zip = new ZipFile(jar.toFile())) {
      return zip.stream()
          .map(ZipEntry::getName)
          .filter(name -> name.endsWith(".class") && !name.endsWith("module-info.class"))
          .collect(Collectors.toSet());
    }
  }
}
