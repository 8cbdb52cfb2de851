package org.airguide.tests.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import org.airguide.fixtures.TestEnvironment;
import org.airguide.tests.AirguideProcess;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Runs the web guide's checks and its tests in a browser, which are in
 * bundles/services/web/src/test/js.
 */
class WebGuideTest {
  @TempDir Path folder;

  @Test
  void theJavaScriptPassesItsLinterAndItsTypeChecker() throws Exception {
    require("typescript");
    assertThat(run("\"$1\"/.ci/javascript")).isEmpty();
  }

  /** Suites that are named together run side by side, since they mostly wait for a receiver. */
  @ParameterizedTest
  @ValueSource(strings = {"live", "server", "alerts", "profiles", "guide viewer"})
  void itWorksInChromium(String suites) throws Exception {
    TestEnvironment.program("chromium");
    require("playwright-core");
    assertThat(
            run(
                "node --test --test-concurrency=2 --test-reporter=tap "
                    + suites.replaceAll(
                        "\\w+", "\"\\$1\"/bundles/services/web/src/test/js/$0.test.mjs")))
        .containsPattern("# pass [1-9]")
        .contains("# fail 0");
  }

  private static void require(String tool) {
    TestEnvironment.program("node");
    TestEnvironment.require(
        Files.isDirectory(TestEnvironment.root().resolve(".ci/tools/node_modules").resolve(tool)),
        ".ci/install has not installed " + tool);
  }

  private String run(String line) throws Exception {
    try (AirguideProcess.Running running =
        new AirguideProcess(folder).startShell(line, TestEnvironment.root())) {
      assertThat(running.process().waitFor(10, TimeUnit.MINUTES)).as("it ends").isTrue();
      assertThat(running.process().exitValue()).as(running.out() + running.err()).isZero();
      return running.out();
    }
  }
}
