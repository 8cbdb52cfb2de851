package org.airguide.mbms;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.math.BigInteger;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.airguide.api.bearer.Flow;
import org.airguide.api.delivery.FileEntry;
import org.airguide.api.delivery.ObjectAddress;
import org.airguide.api.delivery.Session;
import org.airguide.base.carousel.CarouselRounds;
import org.airguide.base.carousel.ContentConflict;
import org.airguide.fixtures.RecordedFindings;
import org.airguide.mbms.driver.Tmgi;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The rules of envelopes, on announcements whose fragments lie inside their envelope. */
class AnnouncementMetadataTest {
  private static final Instant NOON = Instant.parse("2030-05-01T12:00:00Z");

  private static final Session SESSION = Session.of(Flow.parse("udp://233.252.0.1:4000"), 1);

  private final CarouselRounds rounds = new CarouselRounds((session, object) -> {});
  private int toi;
  private final RecordedFindings findings = new RecordedFindings();
  private final AnnouncementMetadata metadata = new AnnouncementMetadata();
  private Optional<Instant> now = Optional.of(NOON);

  private static String sdp(int port) {
    return "v=0\nc=IN IP4 233.252.0.1/1\nm=application " + port + " FLUTE/UDP 0\na=flute-tsi:1\n";
  }

  private static String item(String uri, String attributes, String fragment) {
    return "<item metadataURI='%s' contentType='application/sdp' %s><metadataFragment><![CDATA[%s]]></metadataFragment></item>"
        .formatted(uri, attributes, fragment);
  }

  private void take(String... items) throws IOException {
    byte[] envelope =
        ("<metadataEnvelope>" + String.join("", items) + "</metadataEnvelope>").getBytes(UTF_8);
    FileEntry entry = new FileEntry(BigInteger.valueOf(++toi), Map.of());
    ContentConflict conflict = rounds.contest(ObjectAddress.inSession(SESSION, entry));
    metadata.take("file", new AnnouncementFile(envelope), conflict, now, 1000, findings, "test");
  }

  private String held(String uri) {
    return metadata
        .find(uri, MetadataFragment.Kind.SDP)
        .map(fragment -> fragment.text() + "\n")
        .orElse("");
  }

  @Test
  void aLowerVersionAndAMalformedOneLeaveTheLastGoodOneInForce() throws IOException {
    take(item("a", "version='2'", sdp(2)));
    take(item("a", "version='1'", sdp(1)));
    take(item("a", "version='3'", "v=0\ns=no media"));
    take(item("a", "version='4'", "garbage"));

    assertThat(held("a")).isEqualTo(sdp(2));
    assertThat(findings.codes())
        .containsExactly("mbms.version", "mbms.bad-fragment", "mbms.bad-fragment");
  }

  @Test
  void aChangeUnderTheSameVersionIsTakenWithAFinding() throws IOException {
    take(item("a", "version='1'", sdp(1)));
    take(item("a", "version='1'", sdp(1)));
    take(item("a", "version='1'", sdp(2)));

    assertThat(held("a")).isEqualTo(sdp(2));
    assertThat(findings.codes()).containsExactly("mbms.version");
  }

  @Test
  void aVersionThatIsValidLaterWaits() throws IOException {
    take(item("a", "version='1'", sdp(1)));
    take(item("a", "version='2' validFrom='2030-05-01T13:00:00Z'", sdp(2)));

    assertThat(metadata.advance(Optional.of(NOON.plusSeconds(3599)))).isFalse();
    assertThat(held("a")).isEqualTo(sdp(1));
    assertThat(metadata.advance(Optional.of(NOON.plusSeconds(3600)))).isTrue();
    assertThat(held("a")).isEqualTo(sdp(2));
  }

  @Test
  void anEnvelopeAloneChangesTheValidityAndAnExpiredVersionGivesWayToAny() throws IOException {
    take(item("a", "version='9'", sdp(9)));
    take("<item metadataURI='a' version='9' validUntil='2030-05-01T12:30:00Z'/>");
    take(item("a", "version='1'", sdp(1)));
    assertThat(held("a")).isEqualTo(sdp(9));

    now = Optional.of(NOON.plusSeconds(3600));
    take(item("a", "version='1'", sdp(1)));
    assertThat(held("a")).isEqualTo(sdp(1));
  }

  @Test
  void whatANewIssueLeavesOutIsWithdrawn() throws IOException {
    take(item("a", "version='1'", sdp(1)), item("b", "version='1'", sdp(2)));
    take(item("b", "version='1'", sdp(2)));

    assertThat(held("a") + held("b")).isEqualTo(sdp(2));
  }

  @Test
  void aFragmentPastTheRoomIsRefusedAlone() throws IOException {
    take(
        item("a", "version='1'", sdp(1) + "a=x:" + "y".repeat(1000)),
        item("b", "version='1'", sdp(2)));

    assertThat(held("a") + held("b")).isEqualTo(sdp(2));
    assertThat(findings.codes()).containsExactly("mbms.limit");
  }

  @Property(tries = 200, seed = "26346")
  void theHighestVersionHeardIsHeldInAnyOrder(@ForAll long seed) throws IOException {
    take();
    int highest = 0;
    for (int version : new Random(seed).ints(12, 1, 20).toArray()) {
      take(item("a", "version='" + version + "'", sdp(version)));
      highest = Math.max(highest, version);

      assertThat(held("a")).isEqualTo(sdp(highest));
    }
  }

  @ParameterizedTest
  @CsvSource({"269087077, 16, 901-56", "0x123456130062, 1193046, 310-260"})
  void aTmgiNamesItsServiceAndNetwork(long value, int service, String network) {
    assertThat(new Tmgi(value).serviceId()).isEqualTo(service);
    assertThat(new Tmgi(value).network()).isEqualTo(network);
  }
}
