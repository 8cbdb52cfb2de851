package org.airguide.receiver;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.List;
import org.airguide.api.finding.Finding;
import org.airguide.api.finding.FindingCode;
import org.airguide.api.finding.Severity;
import org.junit.jupiter.api.Test;
import org.osgi.service.log.LogService;

class FindingLoggerTest {
  private static final FindingCode ERROR = new FindingCode("test.error", Severity.ERROR, "");
  private static final FindingCode NOTE = new FindingCode("test.note", Severity.NOTE, "");

  private final ByteArrayOutputStream err = new ByteArrayOutputStream();
  private final FindingLogger logger = new FindingLogger(true, new PrintStream(err, true, UTF_8));

  @Test
  void aLateLoggerGetsTheErrorsSoFarAndAFloodIsThinned() {
    try (FindingCounter counter = new FindingCounter(new ReceiverClocks(() -> 0))) {
      counter.report(ERROR, "here", "it\nfailed\u001b[2J");
      counter.report(NOTE, "here", "too early");
      counter.addListener(logger);
      for (int i = 0; i < 1000; i++) {
        counter.report(NOTE, "there", "again");
      }
      counter.flush();
    }
    List<String> lines = err.toString(UTF_8).lines().toList();
    assertThat(lines.get(0))
        .startsWith("airguide: error: here: it")
        .endsWith("[test.error]")
        .doesNotContain("\u001b");
    assertThat(lines.subList(1, lines.size()))
        .hasSize(19)
        .containsOnly("airguide: note: there: again [test.note]");
  }

  @Test
  void aHostsLogServiceTakesThemWhileItIsThere() {
    List<String> logged = new ArrayList<>();
    Object service =
        Proxy.newProxyInstance(
            getClass().getClassLoader(),
            new Class<?>[] {LogService.class},
            (proxy, method, arguments) ->
                method.getName().equals("equals") || logged.add(arguments[0] + " " + arguments[1]));
    logger.setLog(service);
    logger.found(new Finding(ERROR, "here", "first", 1));
    logger.unsetLog(service);
    logger.found(new Finding(ERROR, "here", "second", 2));

    assertThat(logged).containsExactly("1 here: first [test.error]");
    assertThat(err.toString(UTF_8).lines())
        .containsExactly("airguide: error: here: second [test.error]");
  }
}
