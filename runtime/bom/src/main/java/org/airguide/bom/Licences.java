package org.airguide.bom;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Properties;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.airguide.base.bytes.BoundedStreams;

/** Writes the licence texts and notices of libraries into a folder. */
final class Licences {
  private static final String OWN_FILE =
      "(?:META-INF/(?:.*/)?)?((?:LICENSE|NOTICE)[\\w.]*(?<!class)|about.html)";
  private static final Pattern HEADER = Pattern.compile("(?s)(.*?Copyright.*?)\\npackage ");

  private final Properties expressions = new Properties();
  private final Path folder;

  Licences(Path folder) throws IOException {
    this.folder = folder;
    try (InputStream in =
        requireNonNull(Licences.class.getResourceAsStream("licences.properties"))) {
      expressions.load(in);
    }
  }

  /** Writes a library's own files and the standard texts, and gives its SPDX expression. */
  String write(MavenArtifact library) throws IOException {
    String expression = expressions.getProperty(library.group);
    if (expression == null) {
      throw new IOException("licences.properties lacks " + library.group);
    }
    // CycloneDX's library has SPDX's texts, but not the exceptions.
    for (String id : expression.replaceAll(" WITH \\S+", "").split(" (OR|AND) ", -1)) {
      try (InputStream in =
          requireNonNull(Licences.class.getResourceAsStream("/licenses/" + id + ".txt"), id)) {
        Files.write(
            Files.createDirectories(folder).resolve(id + ".txt"), BoundedStreams.readAll(in));
      }
    }
    Path own = Files.createDirectories(folder.resolve(library.name));
    if (!copyFiles(library.jar, own)) {
      copyHeader(
          library.jar.resolveSibling(library.name + "-" + library.version + "-sources.jar"), own);
    }
    return expression;
  }

  private static boolean copyFiles(Path jar, Path to) throws IOException {
    boolean found = false;
    try (ZipFile zip = new ZipFile(jar.toFile())) {
      for (ZipEntry entry : Collections.list(zip.entries())) {
        if (entry.getName().matches(OWN_FILE)) {
          Files.copy(
              zip.getInputStream(entry), to.resolve(entry.getName().replaceFirst(OWN_FILE, "$1")));
          found = true;
        }
      }
    }
    return found;
  }

  /** Some jars have their copyright only at the head of their sources, which the POM asks for. */
  private static void copyHeader(Path sources, Path to) throws IOException {
    try (ZipFile zip = new ZipFile(sources.toFile())) {
      for (ZipEntry entry : Collections.list(zip.entries())) {
        Matcher header =
            HEADER.matcher(new String(BoundedStreams.readAll(zip.getInputStream(entry)), UTF_8));
        if (entry.getName().endsWith(".java") && header.lookingAt()) {
          Files.write(to.resolve("NOTICE"), header.group(1).getBytes(UTF_8));
          return;
        }
      }
    }
    throw new IOException(sources + " has no copyright notice");
  }
}
