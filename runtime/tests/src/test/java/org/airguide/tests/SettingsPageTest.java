package org.airguide.tests;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.airguide.base.settings.DeclaredSettings;
import org.airguide.base.settings.Setting;
import org.airguide.fixtures.TestEnvironment;
import org.junit.jupiter.api.Test;

/** Holds the manual's tables of settings to the declarations in the bundles. */
class SettingsPageTest {
  private static final String HEADING = "## All settings\n";

  @Test
  void theTablesAreThoseOfTheDeclarations() throws IOException {
    String page = Files.readString(TestEnvironment.root().resolve("docs/settings.md"));
    StringBuilder wanted = new StringBuilder(page.substring(0, page.indexOf(HEADING)) + HEADING);
    for (DeclaredSettings pid : declared()) {
      wanted.append("\n### %s\n\n%s\n\n".formatted(pid.pid, pid.description));
      wanted.append("| Setting | Takes | Default | Meaning |\n|---|---|---|---|\n");
      pid.settings.forEach(setting -> wanted.append(row(setting)));
    }
    Files.writeString(TestEnvironment.root().resolve("runtime/tests/target/settings.md"), wanted);

    assertThat(page)
        .withFailMessage("copy runtime/tests/target/settings.md to docs/, which is out of date")
        .isEqualTo(wanted.toString())
        .contains("| `entryPoints` |", "### org.airguide.mqtt");
  }

  @Test
  void everyDefaultPassesItsOwnCheck() throws IOException {
    for (DeclaredSettings pid : declared()) {
      Map<String, Object> defaults = new HashMap<>();
      pid.settings.forEach(setting -> defaults.put(setting.name, setting.defaults()));
      assertThat(pid.mistakesIn(defaults)).as(pid.pid).isEmpty();
    }
  }

  private static Collection<DeclaredSettings> declared() throws IOException {
    Map<String, DeclaredSettings> declared = new TreeMap<>();
    try (Stream<Path> jars =
        Files.list(OperatorRepository.releaseOf("workstation").resolve("bundles"))) {
      for (Path jar : jars.toList()) {
        try (ZipFile zip = new ZipFile(jar.toFile())) {
          for (ZipEntry entry : Collections.list(zip.entries())) {
            if (DeclaredSettings.pidAt(entry.getName()).isPresent()) {
              DeclaredSettings one = new DeclaredSettings(zip.getInputStream(entry));
              assertThat(DeclaredSettings.pidAt(entry.getName())).contains(one.pid);
              declared.put(one.pid, one);
            }
          }
        }
      }
    }
    return declared.values();
  }

  private static String row(Setting setting) {
    String takes = setting.expected().replace("one of true, false", "true or false");
    takes = takes.isEmpty() ? (setting.isSecret() ? "a secret" : "text") : takes;
    List<String> defaults = new ArrayList<>();
    setting.defaults().forEach(value -> defaults.add("`" + value + "`" + inMebibytes(value)));
    return "| `%s`%s | %s%s | %s | %s |\n"
        .formatted(
            setting.name,
            setting.isEssential() ? " (essential)" : "",
            setting.isList() ? "a list: " : "",
            takes.replace("a whole number from ", ""),
            setting.isRequired() ? "required" : String.join(", ", defaults),
            setting.description().replace("*", "\\*"));
  }

  private static String inMebibytes(String value) {
    return value.matches("\\d{7,}") && Long.parseLong(value) % (1 << 20) == 0
        ? " (" + (Long.parseLong(value) >> 20) + " MiB)"
        : "";
  }
}
