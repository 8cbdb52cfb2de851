package org.airguide.soak;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.stream.Collectors;
import org.airguide.api.bearer.Flow;
import org.airguide.api.guide.GuideView;
import org.airguide.api.guide.Viewer;
import org.airguide.api.model.Span;
import org.airguide.fixtures.RecordedFindings;
import org.airguide.fixtures.TestEnvironment;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The outside cases of changing editions, played as recordings and heard as a live signal. */
class EditionCasesTest {
  private static final Flow ENTRY = Flow.parse("udp://224.0.23.165:4090");

  /** An entry point that no case uses, so that a recording has to say what is whose. */
  private static final Flow NOWHERE = Flow.parse("udp://233.252.0.99:4090");

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "fragment-versions-fall, One: NEW",
    "new-descriptor-id, One: NEW",
    "same-version, One: NEW",
    "new-ids-still-to-come, One: OLD (incomplete)",
    "other-station, Beta: B news",
    "there-and-back, Alpha: A news",
    "day-1 day-2-no-descriptor, One: OLD",
    "day-2-no-descriptor day-1, One: OLD",
    "day-1 day-2-no-descriptor day-3, One: NEW"
  })
  void eachCaseEndsWithWhatIsOnAir(String runs, String expected) throws IOException {
    for (boolean live : List.of(false, true)) {
      Path unit = folder.resolve(live ? "live" : "recorded");
      for (String run : runs.split(" ")) {
        Path capture = TestEnvironment.shared("data/cases/editions/" + run + ".pcap");
        RecordedFindings findings = new RecordedFindings();
        try (SoakReceiver receiver = new SoakReceiver(unit, findings, live ? ENTRY : NOWHERE)) {
          receiver.setTime(Instant.parse("2027-01-15T08:00:00Z"));
          if (live) {
            receiver.hear(capture, () -> true);
          } else {
            receiver.receiver.replay(capture);
          }
          if (runs.endsWith(run)) {
            assertThat(receiver.<String>ask(EditionCasesTest::describe))
                .as(live ? "live" : "recorded")
                .isEqualTo(expected);
          }
        }
      }
    }
  }

  private static String describe(GuideView view) {
    return view.services(Viewer.ANYONE).stream()
            .map(
                service ->
                    service.names()
                        + ": "
                        + view.programmes(service.key(), Span.ALWAYS).stream()
                            .map(programme -> programme.title(List.of()))
                            .collect(Collectors.joining(" and ")))
            .collect(Collectors.joining("; "))
        + (view.completeness().missing() == 0 ? "" : " (incomplete)");
  }
}
