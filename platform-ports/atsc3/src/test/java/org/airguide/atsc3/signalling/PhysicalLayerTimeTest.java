package org.airguide.atsc3.signalling;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.airguide.base.bytes.Compression;
import org.airguide.base.bytes.MalformedException;
import org.airguide.fixtures.RecordedFindings;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The expected times are from {@code date -u -d @SECONDS}. */
class PhysicalLayerTimeTest {
  private final List<Instant> times = new ArrayList<>();
  private final PhysicalLayerTime time = new PhysicalLayerTime(times::add, new RecordedFindings());

  private void take(String xml) throws MalformedException {
    time.take(
        new LlsDatagram.Table(
            LlsDatagram.SYSTEM_TIME, 1, Compression.GZIP.compress(xml.getBytes(UTF_8))));
  }

  @Test
  void takesTodaysLeapSecondsUntilTheStationGivesItsOwn() throws MalformedException {
    time.heard(1_800_000_037, 250_000_000);
    take("<SystemTime currentUtcOffset='38' utcLocalOffset='-PT5H'/>");
    time.heard(1_800_000_037, 0);
    assertThat(times)
        .map(Instant::toString)
        .containsExactly("2027-01-15T08:00:00.250Z", "2027-01-15T07:59:59Z");
  }

  @Test
  void goesOnPast2038WithADriversSignedIntAndPast2106() throws MalformedException {
    time.heard(Integer.MIN_VALUE + 37, 0);
    take("<SystemTime currentUtcOffset='37' ptpPrepend='1'/>");
    time.heard(37, 0);
    assertThat(times)
        .map(Instant::toString)
        .containsExactly("2038-01-19T03:14:08Z", "2106-02-07T06:28:16Z");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "<SystemTime/>",
        "<SystemTime currentUtcOffset='40000'/>",
        "<SystemTime currentUtcOffset='1' ptpPrepend='65536'/>",
        "<SLT currentUtcOffset='1'/>",
        "<SystemTime currentUtcOffset='1'"
      })
  void aBadTableLeavesTheLastInForce(String xml) throws MalformedException {
    take("<SystemTime currentUtcOffset='0'/>");
    assertThatThrownBy(() -> take(xml)).isInstanceOf(MalformedException.class);
    time.heard(1_800_000_000, 0);
    assertThat(times).containsExactly(Instant.parse("2027-01-15T08:00:00Z"));
  }
}
