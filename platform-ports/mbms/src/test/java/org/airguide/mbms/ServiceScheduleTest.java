package org.airguide.mbms;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.airguide.api.model.Span;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.model.LenientElement;
import org.airguide.base.xml.XmlReader;
import org.junit.jupiter.api.Test;

class ServiceScheduleTest {
  private static ServiceSchedule timetable(String entries) throws MalformedException {
    byte[] xml = ("<serviceSchedule>" + entries + "</serviceSchedule>").getBytes(UTF_8);
    return new ServiceSchedule(new LenientElement(new XmlReader().document(xml)));
  }

  private static String session(String more) {
    return "<sessionSchedule><start>2030-01-31T20:00:00+01:00</start><stop>2030-01-31T20:00:00Z</stop>"
        + more
        + "</sessionSchedule>";
  }

  private static List<String> starts(String entries, Optional<Instant> now)
      throws MalformedException {
    return timetable(entries).sessions(now).stream()
        .map(span -> span.start().orElseThrow().toString())
        .toList();
  }

  @Test
  void overridesMoveAndCancelRecurrencesByTheirIndex() throws MalformedException {
    String entries =
        session(
                "<reoccurencePattern>daily</reoccurencePattern><numberOfTimes>4</numberOfTimes><index>10</index>")
            + "<sessionScheduleOverride index='11' cancelled='true'/>"
            + "<sessionScheduleOverride index='13'><start>2030-02-03T21:00:00Z</start></sessionScheduleOverride>";

    assertThat(timetable(entries).sessions(Optional.empty()))
        .extracting(Span::toString)
        .containsExactly(
            "2030-01-31T19:00:00Z/2030-01-31T20:00:00Z",
            "2030-02-02T19:00:00Z/2030-02-02T20:00:00Z",
            "2030-02-03T21:00:00Z/2030-02-03T22:00:00Z");
  }

  @Test
  void aMonthlySessionKeepsItsDayAndEndsAtItsStopTime() throws MalformedException {
    String entries =
        session(
            "<reoccurencePattern>monthly</reoccurencePattern><reoccurenceStopTime>2030-04-01T00:00:00Z</reoccurenceStopTime>");

    assertThat(starts(entries, Optional.empty()))
        .containsExactly("2030-01-31T19:00:00Z", "2030-02-28T19:00:00Z", "2030-03-31T19:00:00Z");
  }

  @Test
  void anEndlessRecurrenceIsSpelledOutFromThePresent() throws MalformedException {
    assertThat(
            starts(
                session("<reoccurencePattern>daily</reoccurencePattern>"),
                Optional.of(Instant.parse("2040-06-10T19:30:00Z"))))
        .hasSize(ServiceSchedule.MAX_SESSIONS)
        .contains("2040-06-10T19:00:00Z");
  }

  @Test
  void listsTheFilesThatAreNotCancelled() throws MalformedException {
    String window =
        "<deliveryInfo start='2030-01-01T01:00:00Z' end='2030-01-01T02:00:00Z'/></fileSchedule>";

    assertThat(
            timetable(
                    "<fileSchedule><fileURI>a</fileURI>"
                        + window
                        + "<fileSchedule><fileURI cancelled='1'>b</fileURI>"
                        + window)
                .files())
        .hasToString("{a=[2030-01-01T01:00:00Z/2030-01-01T02:00:00Z]}");
  }

  @Test
  void namesWhatIsWrong() {
    assertThatThrownBy(
            () ->
                starts(
                    session("<reoccurencePattern>hourly</reoccurencePattern>"), Optional.empty()))
        .hasMessageContaining("recurs 'hourly'");
    assertThatThrownBy(
            () ->
                starts("<sessionSchedule><start>soon</start></sessionSchedule>", Optional.empty()))
        .hasMessageContaining("no readable start");
  }
}
