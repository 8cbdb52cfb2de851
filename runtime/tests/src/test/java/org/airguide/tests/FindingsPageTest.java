package org.airguide.tests;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import org.airguide.analyser.FindingAdvice;
import org.airguide.api.finding.FindingCode;
import org.airguide.api.finding.Severity;
import org.airguide.fixtures.TestEnvironment;
import org.junit.jupiter.api.Test;

class FindingsPageTest {
  @Test
  void thePageHasEveryCodeAsItIsNow() throws Exception {
    String page = FindingsPage.render(TestEnvironment.root());
    assertThat(page).contains("`flute.incomplete`", "`dvbh.bad-crc`", "`ip.failed`", "`guide.gap`");
    assertThat(Files.readString(TestEnvironment.root().resolve("docs/findings.md")))
        .withFailMessage("docs/findings.md is out of date; run .ci/findings to write it anew")
        .isEqualTo(page);
  }

  @Test
  void aCodeOfAnUnknownModuleGetsAdviceByItsKindOrSeverity() {
    FindingAdvice advice = new FindingAdvice();
    assertThat(advice.on(new FindingCode("radio.bad-setting", Severity.ERROR, "")))
        .startsWith("Correct the setting");
    assertThat(advice.on(new FindingCode("radio.odd", Severity.WARNING, "EN 1 2.3")))
        .contains("clause");
    for (Severity severity : Severity.values()) {
      assertThat(advice.on(new FindingCode("radio.odd", severity, "")))
          .isNotEmpty()
          .doesNotContain("clause");
    }
  }
}
