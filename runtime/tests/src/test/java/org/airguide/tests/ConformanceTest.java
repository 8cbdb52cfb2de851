package org.airguide.tests;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.airguide.fixtures.Outside;
import org.junit.jupiter.api.Test;

class ConformanceTest {
  @Test
  void everyTestThatThePageNamesExists() throws IOException {
    // Two modules may each have a class of one name.
    Map<String, String> sources = new HashMap<>();
    for (String module :
        List.of("bundles/oma", "bundles/ipdc", "bundles/notification", "runtime/tests")) {
      try (Stream<Path> files = Files.walk(Outside.root().resolve(module).resolve("src/test"))) {
        for (Path file : files.filter(one -> one.toString().endsWith("Test.java")).toList()) {
          sources.merge(file.getFileName().toString(), Files.readString(file), String::concat);
        }
      }
    }
    String page = Files.readString(Outside.root().resolve("docs/conformance.md"));
    assertThat(Pattern.compile("`(\\w+Test)\\.(\\w+)`").matcher(page).results())
        .isNotEmpty()
        .allSatisfy(
            named ->
                assertThat(sources.get(named.group(1) + ".java"))
                    .contains("void " + named.group(2) + "("));
  }
}
