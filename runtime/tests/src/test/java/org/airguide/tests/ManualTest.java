package org.airguide.tests;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.airguide.fixtures.TestEnvironment;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Holds the manual to the project: its links, the classes that it names, and its first steps. */
class ManualTest {
  private static final Path DOCS = TestEnvironment.root().resolve("docs");

  @Test
  void everyLinkLeadsToAFileAndAHeading() throws IOException {
    List<Path> pages = new ArrayList<>();
    try (Stream<Path> files = Files.list(DOCS)) {
      files.filter(file -> file.toString().endsWith(".md")).forEach(pages::add);
    }
    pages.add(DOCS.resolveSibling("README.md"));
    pages.add(DOCS.resolveSibling("CHANGELOG.md"));
    List<String> broken = new ArrayList<>();
    for (Path page : pages) {
      for (String link : matches("\\]\\((?!http)([^) ]+)\\)", Files.readString(page))) {
        String[] parts = link.split("#", 2);
        Path target = parts[0].isEmpty() ? page : page.resolveSibling(parts[0]);
        if (!Files.exists(target) || (parts.length > 1 && !anchors(target).contains(parts[1]))) {
          broken.add(page.getFileName() + ": " + link);
        }
      }
    }

    assertThat(pages).hasSizeGreaterThan(10);
    assertThat(broken).isEmpty();
  }

  @Test
  void theTourNamesClassesThatExist() throws IOException {
    String tour =
        Files.readString(DOCS.resolve("architecture.md"))
            .split("\n## A tour\n")[1]
            .split("\n## ")[0];
    Set<String> classes = new HashSet<>();
    for (String group : List.of("bundles", "platform-ports")) {
      try (Stream<Path> files = Files.walk(DOCS.resolveSibling(group))) {
        files
            .filter(file -> file.toString().contains("/src/main/"))
            .forEach(file -> classes.add(file.getFileName().toString().replace(".java", "")));
      }
    }

    assertThat(matches("`([A-Z]\\w+)`", tour)).isNotEmpty().isSubsetOf(classes);
  }

  @Test
  void theFirstStepsRunAsTheyArePrinted(@TempDir Path folder) throws Exception {
    String steps =
        String.join("", matches("(?s)```sh\n(.*?)```", Files.readString(DOCS.resolve("start.md"))));

    AirguideProcess.Result result =
        new AirguideProcess(folder).shell("set -e\n" + steps.replace("./airguide", "airguide"));

    assertThat(result.assertStatus(0).out()).contains("guide.gap", "release 1 is sound");
    assertThat(folder.resolve("tv.xml")).content().contains("<programme");
  }

  private static List<String> anchors(Path page) throws IOException {
    return matches("(?m)^#+ (.*)", Files.readString(page)).stream()
        .map(title -> title.toLowerCase(Locale.ROOT).replaceAll("[^\\w -]", "").replace(' ', '-'))
        .toList();
  }

  private static List<String> matches(String pattern, String text) {
    return Pattern.compile(pattern).matcher(text).results().map(found -> found.group(1)).toList();
  }
}
