package org.airguide.tests;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/**
 * Makes docs/findings.md from the codes that the workstation's bundles hold in constants. It needs
 * only the JDK, so that {@code .ci/findings} can run it from its source.
 */
public final class FindingsPage {
  private static final String CODE = "org.airguide.api.finding.FindingCode";
  private static final String HEAD =
      """
      # Findings

      Every code that Airguide can report. A code keeps its meaning in later releases.
      [`airguide check`](analyser.md) groups findings by it. `.ci/findings` makes this page from the
      bundles and from the analyser's `advice.txt`, so edit those. Only the column "Means" is written here, for the codes whose
      name and message leave something to explain.

      | Severity | Means |
      |---|---|
      | note | Unusual, but nothing was lost. |
      | warning | Something was repaired or left out, or breaks a standard. Bad input from the air is never more. |
      | error | A part of the receiver cannot do its job. |
      """;

  private FindingsPage() {}

  /** Writes the page, from the project's root. */
  public static void main(String[] arguments) throws Exception {
    Files.writeString(Path.of("docs/findings.md"), render(Path.of(".")));
  }

  static String render(Path root) throws Exception {
    List<Path> jars;
    try (Stream<Path> files =
        Files.walk(root.resolve("runtime/profiles/target/release/workstation"))) {
      jars = files.filter(file -> file.toString().endsWith(".jar")).sorted().toList();
    }
    List<URL> urls = new ArrayList<>();
    for (Path jar : jars) {
      urls.add(jar.toUri().toURL());
    }
    try (URLClassLoader loader =
        new URLClassLoader(urls.toArray(URL[]::new), ClassLoader.getPlatformClassLoader())) {
      Map<String, Object> codes = new TreeMap<>();
      for (Path jar : jars) {
        for (String name : classesWithCodes(jar)) {
          collect(loader.loadClass(name), codes);
        }
      }
      return page(codes, modulesWithSettings(jars), meanings(root), loader);
    }
  }

  /** What the page already says of each code. */
  private static Map<String, String> meanings(Path root) throws IOException {
    Map<String, String> meanings = new TreeMap<>();
    for (String line : Files.readAllLines(root.resolve("docs/findings.md"))) {
      String[] cells = line.split("\\|", -1);
      if (cells.length == 7) {
        meanings.put(cells[1].replace("`", "").trim(), cells[4].trim());
      }
    }
    return meanings;
  }

  /** Each has a code for its wrong settings, which is named after its PIDs. */
  private static List<String> modulesWithSettings(List<Path> jars) throws IOException {
    List<String> modules = new ArrayList<>();
    for (Path jar : jars) {
      try (ZipFile zip = new ZipFile(jar.toFile())) {
        zip.stream()
            .map(ZipEntry::getName)
            .filter(name -> name.startsWith("OSGI-INF/metatype/org.airguide."))
            .forEach(name -> modules.add(name.split("\\.")[2]));
      }
    }
    return modules;
  }

  private static List<String> classesWithCodes(Path jar) throws IOException {
    List<String> names = new ArrayList<>();
    try (ZipFile zip = new ZipFile(jar.toFile())) {
      for (ZipEntry entry : Collections.list(zip.entries())) {
        if (entry.getName().matches("org/airguide/.*\\.class")
            && new String(zip.getInputStream(entry).readAllBytes(), ISO_8859_1)
                .contains(CODE.replace('.', '/'))) {
          names.add(entry.getName().replaceFirst("\\.class$", "").replace('/', '.'));
        }
      }
    }
    return names;
  }

  /** Takes a class's constants, and those of each of an enum's values. */
  private static void collect(Class<?> type, Map<String, Object> codes)
      throws IllegalAccessException {
    for (Field field : type.getDeclaredFields()) {
      if (field.getType().getName().equals(CODE)) {
        field.setAccessible(true);
        Object[] owners =
            Modifier.isStatic(field.getModifiers())
                ? new Object[1]
                : type.isEnum() ? type.getEnumConstants() : new Object[0];
        for (Object owner : owners) {
          codes.put(field.get(owner).toString(), field.get(owner));
        }
      }
    }
  }

  private static String page(
      Map<String, Object> codes,
      List<String> withSettings,
      Map<String, String> meanings,
      ClassLoader loader)
      throws ReflectiveOperationException {
    Class<?> code = loader.loadClass(CODE);
    Class<?> severity = loader.loadClass("org.airguide.api.finding.Severity");
    // DrivenBearer names these two after each port that has a driver.
    for (String port : List.of("atsc3", "bcmcs", "dvbh", "mbms")) {
      for (String[] kind : new String[][] {{".withdrawn", "NOTE"}, {".driver-let-go", "WARNING"}}) {
        codes.put(
            port + kind[0],
            code.getConstructor(String.class, severity, String.class)
                .newInstance(port + kind[0], severity.getField(kind[1]).get(null), ""));
      }
    }
    for (String name : withSettings) {
      codes.put(
          name + ".bad-setting",
          code.getConstructor(String.class, severity, String.class)
              .newInstance(name + ".bad-setting", severity.getField("ERROR").get(null), ""));
    }
    Object advice =
        loader.loadClass("org.airguide.analyser.FindingAdvice").getConstructor().newInstance();
    StringBuilder page = new StringBuilder(HEAD);
    String module = "";
    for (Map.Entry<String, Object> one : codes.entrySet()) {
      if (!one.getKey().startsWith(module + ".")) {
        module = one.getKey().replaceFirst("\\..*", "");
        page.append("\n## ")
            .append(module)
            .append(
                "\n\n| Code | Severity | Clause | Means | What to do |\n|---|---|---|---|---|\n");
      }
      page.append(
          "| `%s` | %s | %s | %s | %s |\n"
              .formatted(
                  one.getKey(),
                  code.getMethod("severity")
                      .invoke(one.getValue())
                      .toString()
                      .toLowerCase(Locale.ROOT),
                  code.getMethod("clause").invoke(one.getValue()),
                  meanings.getOrDefault(one.getKey(), ""),
                  advice.getClass().getMethod("on", code).invoke(advice, one.getValue())));
    }
    return page.toString();
  }
}
