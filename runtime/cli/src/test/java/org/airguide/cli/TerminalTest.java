package org.airguide.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import org.airguide.api.finding.Finding;
import org.airguide.api.finding.FindingCode;
import org.airguide.api.finding.Severity;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TerminalTest {
  private final ByteArrayOutputStream out = new ByteArrayOutputStream();
  private final ByteArrayOutputStream err = new ByteArrayOutputStream();

  @Test
  void textFromTheAirSteersNeitherTerminalNorColumns() throws IOException {
    Terminal terminal = new Terminal(out, err, false);
    terminal.row("é\tb", 1);
    terminal.progress("unseen");
    new FindingPrinter(terminal, false)
        .found(new Finding(new FindingCode("a.b", Severity.WARNING, ""), "x", "\033[2J\n", 1));
    assertThat(out.toString(UTF_8)).isEqualTo("é\\u0009b\t1\n");
    assertThat(err.toString(UTF_8)).isEqualTo("warning: x: \\u001B[2J\\u000A [a.b]\n");
  }

  @Test
  void progressGivesWayToResults() throws IOException {
    Terminal terminal = new Terminal(err, err, true);
    terminal.progress("50%");
    terminal.row("done");
    assertThat(err.toString(UTF_8)).contains("50%").endsWith("\r\033[Kdone\n");
  }

  @ParameterizedTest
  @CsvSource({"30, 30000", "1.5s, 1500", "250ms, 250", "10m, 600000", "2 H, 7200000"})
  void readsDurations(String text, long millis) {
    assertThat(OptionConverters.duration(text)).hasMillis(millis);
  }
}
