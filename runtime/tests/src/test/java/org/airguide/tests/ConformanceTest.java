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
import org.airguide.fixtures.TestEnvironment;
import org.junit.jupiter.api.Test;

class ConformanceTest {
  @Test
  void everyTestThatThePageNamesExists() throws IOException {
    // Two modules may each have a class of one name.
    Map<String, String> sources = new HashMap<>();
    for (String group : List.of("bundles", "platform-ports", "runtime/tests/src")) {
      try (Stream<Path> files = Files.walk(TestEnvironment.root().resolve(group))) {
        for (Path file : files.filter(one -> one.toString().endsWith("Test.java")).toList()) {
          sources.merge(file.getFileName().toString(), Files.readString(file), String::concat);
        }
      }
    }
    String page = Files.readString(TestEnvironment.root().resolve("docs/conformance.md"));
    assertThat(Pattern.compile("`(\\w+Test)\\.(\\w+)`").matcher(page).results())
        .isNotEmpty()
        .allSatisfy(
            named ->
                assertThat(sources.get(named.group(1) + ".java"))
                    .contains("void " + named.group(2) + "("));
  }
}
