package org.airguide.tests;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.airguide.fixtures.TestEnvironment;
import org.junit.jupiter.api.Test;

/** bnd's tester passes a run in which no test ran. This does not. */
class FelixReportTest {
  @Test
  void everyTestMeantForFelixRanThere() throws IOException {
    Path module = TestEnvironment.root().resolve("runtime/tests");
    String report = contents(module.resolve("target/test-reports"), ".xml");
    String sources = contents(module.resolve("src/test/java/org/airguide/tests/felix"), ".java");
    long ran = count(report, "<testcase ");
    long failed = count(report, "<(failure|error)[ >]");
    long skipped = count(report, "<skipped");
    System.out.printf(
        "Inside Felix: %d passed, %d failed, %d skipped%n",
        ran - failed - skipped, failed, skipped);
    assertThat(ran).isPositive().isGreaterThanOrEqualTo(count(sources, "@Test\\b"));
    assertThat(failed).isZero();
    assertThat(count(sources, "(?m)^@InFelix$")).isEqualTo(count(sources, "\\bclass \\w+Test\\b"));
  }

  private static long count(String text, String pattern) {
    return Pattern.compile(pattern).matcher(text).results().count();
  }

  private static String contents(Path folder, String suffix) throws IOException {
    StringBuilder all = new StringBuilder();
    try (Stream<Path> files = Files.walk(folder)) {
      for (Path file : files.filter(path -> path.toString().endsWith(suffix)).toList()) {
        all.append(Files.readString(file));
      }
    }
    return all.toString();
  }
}
