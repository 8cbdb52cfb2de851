package org.airguide.release;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.jar.Attributes;
import java.util.jar.JarFile;
import java.util.jar.Manifest;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.ZipException;
import org.airguide.base.io.TemporaryFolder;
import org.airguide.base.text.UntrustedText;
import org.airguide.update.stage.BundleResolution;
import org.airguide.update.stage.ReleaseManifest;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Version;
import org.osgi.framework.VersionRange;

/** The files that a release is made of. */
public final class ReleaseFiles {
  private static final int DRIVER_LEVEL = 2;
  private static final String SETTINGS = "org.airguide.settings";

  /** The file for each path in a release's folder. */
  final Map<String, Path> files = new LinkedHashMap<>();

  final Map<String, Integer> levels = new LinkedHashMap<>();
  private byte @Nullable [] config;

  /** All that a release folder holds. */
  public ReleaseFiles(Path folder) throws IOException {
    Path list = folder.resolve(ReleaseManifest.BUNDLE_LIST);
    List<String> lines =
        Files.isRegularFile(list)
            ? Arrays.asList(text(list).trim().split("\\s*[\r\n]\\s*", -1))
            : Collections.singletonList("");
    if (!lines.get(0).equals(ReleaseManifest.BUNDLE_LIST_FORMAT)) {
      throw new IOException(
          folder
              + " is no release folder: it has no "
              + ReleaseManifest.BUNDLE_LIST
              + " that starts with '"
              + ReleaseManifest.BUNDLE_LIST_FORMAT
              + "'");
    }
    ReleaseManifest.FRAME.forEach(name -> files.put(name, folder.resolve(name)));
    for (String line : lines.subList(1, lines.size())) {
      if (line.matches("[1-9]\\d?\\s+.+")) {
        String[] parts = line.split("\\s+", 2);
        add(folder.resolve(parts[1]), Integer.parseInt(parts[0]));
      } else if (!line.startsWith("#")) {
        throw new IOException(
            list
                + ": '"
                + UntrustedText.excerpt(line)
                + "' is not a start level followed by a file");
      }
    }
  }

  /** Takes the launcher and the framework from another release, where the folder has none. */
  public void completeFrom(Path other) {
    for (String name : ReleaseManifest.FRAME) {
      files.compute(name, (any, own) -> Files.exists(own) ? own : other.resolve(name));
    }
  }

  /** Takes these settings in place of the folder's. */
  public void useConfig(byte[] json) {
    config = json.clone();
  }

  public List<Path> bundles() {
    List<Path> jars = new ArrayList<>();
    levels.keySet().forEach(path -> jars.add(requireNonNull(files.get(path))));
    return jars;
  }

  /** Fails unless the bundles resolve, and can be updated in their turn. */
  public void check() throws IOException {
    List<Path> jars = bundles();
    if (!has("org.airguide.update")) {
      throw new IOException("the release lacks org.airguide.update, so no unit would keep it");
    }
    try (TemporaryFolder scratch = new TemporaryFolder()) {
      BundleResolution.check(
          "the release", jars, Files.createDirectory(scratch.path().resolve("framework")));
    }
  }

  byte[] read(String path) throws IOException {
    return config != null && path.equals("config.json")
        ? config
        : Files.readAllBytes(requireNonNull(files.get(path)));
  }

  /** Adds a bundle, in place of any that has its symbolic name. */
  public void put(Path jar) throws IOException {
    String name = identity(jar)[0];
    int level = DRIVER_LEVEL;
    for (String path : new ArrayList<>(levels.keySet())) {
      if (identity(requireNonNull(files.get(path)))[0].equals(name)) {
        level = requireNonNull(levels.remove(path));
        files.remove(path);
      }
    }
    add(jar, level);
  }

  /**
   * Takes the bundles that a resolved .bndrun lists, and no others. Each is looked for among the
   * given jars, and then among the folder's own.
   */
  public void useBndrun(Path bndrun, List<Path> jars) throws IOException {
    Properties properties = new Properties();
    // An editor may have left spaces after a line's backslash.
    properties.load(new StringReader(text(bndrun).replaceAll("(?m)\\\\[ \\t]+$", "\\\\")));
    String listed = properties.getProperty("-runbundles", "");
    if (listed.trim().isEmpty() || listed.contains("${")) {
      throw new IOException(bndrun + " has no plain -runbundles; resolve it with bnd first");
    }
    Map<Path, String[]> candidates = new LinkedHashMap<>();
    for (Path jar : jars) {
      candidates.put(jar, identity(jar));
    }
    Map<String, Integer> known = new HashMap<>();
    for (Map.Entry<String, Integer> own : levels.entrySet()) {
      Path jar = requireNonNull(files.remove(own.getKey()));
      candidates.put(jar, identity(jar));
      known.put(identity(jar)[0], own.getValue());
    }
    levels.clear();
    for (Matcher clause = Pattern.compile("(?:[^,'\"]|'[^']*'|\"[^\"]*\")++").matcher(listed);
        clause.find(); ) {
      String name = clause.group().split(";", -1)[0].trim();
      if (!name.isEmpty()) {
        add(
            find(name, attribute(clause.group(), "version"), candidates, bndrun),
            known.getOrDefault(name, DRIVER_LEVEL));
      }
    }
    if (known.containsKey(SETTINGS) && !has(SETTINGS)) {
      throw new IOException(
          bndrun + " lacks " + SETTINGS + ", without which the launcher reads no settings");
    }
  }

  private boolean has(String symbolicName) throws IOException {
    for (Path jar : bundles()) {
      if (identity(jar)[0].equals(symbolicName)) {
        return true;
      }
    }
    return false;
  }

  private static Path find(
      String name, String versions, Map<Path, String[]> candidates, Path bndrun)
      throws IOException {
    try {
      VersionRange range = new VersionRange(versions.matches("|latest|snapshot") ? "0" : versions);
      return candidates.entrySet().stream()
          .filter(
              one ->
                  one.getValue()[0].equals(name)
                      && range.includes(Version.parseVersion(one.getValue()[1])))
          .map(Map.Entry::getKey)
          .findFirst()
          .orElseThrow(
              () ->
                  new IOException(
                      bndrun
                          + " lists "
                          + name
                          + " "
                          + versions
                          + ", which is not at hand; name its jar or folder with --bundle"));
    } catch (IllegalArgumentException e) {
      throw new IOException(bndrun + ": " + e.getMessage(), e);
    }
  }

  private static String attribute(String clause, String name) {
    Matcher found = Pattern.compile(";\\s*" + name + "\\s*=\\s*['\"]?([^'\";]*)").matcher(clause);
    return found.find() ? found.group(1).trim() : "";
  }

  private void add(Path jar, int level) throws IOException {
    identity(jar);
    String path = "bundles/" + String.valueOf(jar.getFileName()).replaceAll("[^\\w.+-]", "_");
    if (!ReleaseManifest.BUNDLE.matcher(path).matches() || files.put(path, jar) != null) {
      throw new IOException(jar + " needs a short name of its own that ends in .jar");
    }
    levels.put(path, level);
  }

  /** A bundle's symbolic name and version. */
  static String[] identity(Path jar) throws IOException {
    try (JarFile file = new JarFile(jar.toFile(), false)) {
      Manifest manifest = file.getManifest();
      Attributes headers = manifest == null ? new Attributes() : manifest.getMainAttributes();
      String name = headers.getValue("Bundle-SymbolicName");
      if (name != null) {
        return new String[] {
          name.split(";", -1)[0].trim(), Objects.toString(headers.getValue("Bundle-Version"), "0")
        };
      }
    } catch (ZipException e) {
      throw new IOException(jar + " is no jar: " + e.getMessage(), e);
    }
    throw new IOException(jar + " is no bundle: it has no Bundle-SymbolicName");
  }

  private static String text(Path file) throws IOException {
    return UntrustedText.ofFile(Files.readAllBytes(file));
  }
}
