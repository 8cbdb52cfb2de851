package org.airguide.launcher;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The bundles of a release and of its add-ons, each with its start level, in starting order. */
final class BundleList {
  static final String FILE = "bundles.list";

  private static final String FORMAT = "airguide-bundles 1";
  private static final Pattern LINE = Pattern.compile("([1-9]\\d?)\\s+(.+)");

  private final Map<Path, Integer> levels = new LinkedHashMap<>();
  private final Set<Path> names = new HashSet<>();

  /** Adds a folder's bundles, except those whose file name an earlier folder has. */
  void add(Path folder) throws IOException {
    Path file = folder.resolve(FILE);
    if (!Files.isRegularFile(file)) {
      throw new IOException(folder + " is no release: it has no " + FILE);
    }
    String[] lines = new String(Files.readAllBytes(file), UTF_8).split("\r\n|\r|\n", -1);
    if (!lines[0].replace("\uFEFF", "").trim().equals(FORMAT)) {
      throw new IOException(file + " does not start with '" + FORMAT + "'");
    }
    for (int i = 1; i < lines.length; i++) {
      String line = lines[i].trim();
      if (!line.isEmpty() && !line.startsWith("#")) {
        addLine(folder, line, file + " line " + (i + 1));
      }
    }
  }

  Map<Path, Integer> levels() {
    return Collections.unmodifiableMap(levels);
  }

  private void addLine(Path folder, String line, String where) throws IOException {
    Matcher parts = LINE.matcher(line);
    if (!parts.matches()) {
      throw new IOException(where + " is not a start level followed by a file");
    }
    Path jar = folder.resolve(parts.group(2)).toAbsolutePath().normalize();
    if (!Files.isRegularFile(jar)) {
      throw new IOException(where + " names " + jar + ", which is missing");
    }
    if (names.add(jar.getFileName())) {
      levels.put(jar, Integer.valueOf(parts.group(1)));
    }
  }
}
