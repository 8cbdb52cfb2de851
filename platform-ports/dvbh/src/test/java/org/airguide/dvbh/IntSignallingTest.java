package org.airguide.dvbh;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.airguide.api.bearer.Flow;
import org.airguide.base.si.Section;
import org.airguide.dvbh.si.IntTable;
import org.airguide.dvbh.si.Multiplex;
import org.airguide.dvbh.si.Pmt;
import org.airguide.dvbh.ts.StreamErrorCounts;
import org.airguide.fixtures.Hex;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The bytes are written out from tables 12, 13, 27, 32, 33 and 40 of EN 301 192. */
class IntSignallingTest {
  private static final String SLICED = "7703 b9 09 00";

  private final Multiplex multiplex = new Multiplex(new StreamErrorCounts());

  /** Stream 1 of network 7 has one service. Its tags 1 and 2 are of type 0x90, and 3 is plain. */
  @BeforeEach
  void onAir() {
    table(0x00, 1, 0, 0, "0001 e100");
    program("90 e201 f003 520101  90 e202 f003 520102  0d e203 f003 520103");
  }

  private void program(String components) {
    table(0x02, 1, 0, 0, "ffff f000" + components);
  }

  private void table(int id, int extension, int number, int last, String body) {
    byte[] section = Section.write(id, extension, 0, number, last, Hex.bytes(body));
    multiplex.take(section, section.length);
  }

  private void notification(int number, int last, String platform, String entries) {
    table(0x4C, 0x0101, number, last, "000001 00" + loop(platform) + entries);
  }

  private static String loop(String descriptors) {
    return "%04x".formatted(0xF000 | Hex.bytes(descriptors).length) + descriptors;
  }

  private static String entry(int group, String operational) {
    return loop("0f05 e9fc00%02x 20".formatted(group)) + loop(operational);
  }

  private static String location(int tag) {
    return "1309 0007 0007 0001 0001 %02x".formatted(tag);
  }

  /** The PID of each of a group's places, and whether it is time sliced. */
  private List<String> routes(int group) {
    IntTable platform = multiplex.platforms().get(0);
    return platform.placesOf(Flow.parse("udp://233.252.0." + group + ":4000")).stream()
        .map(
            place ->
                Integer.toHexString(multiplex.pidOf(place).orElseThrow())
                    + (multiplex.slicingOf(platform, place).timeSliced ? " sliced" : ""))
        .toList();
  }

  @Test
  void anEntryWithNoLocationTakesThePlatforms() {
    notification(0, 2, "", entry(1, "") + entry(2, location(2)));
    notification(1, 2, location(1), entry(3, SLICED));
    notification(2, 2, location(1), entry(4, "1508 0007 01 0001 0001 00"));

    assertThat(routes(1)).containsExactly("201");
    assertThat(routes(2)).containsExactly("202");
    assertThat(routes(3)).containsExactly("201 sliced");
    assertThat(routes(4)).as("it is in a generic stream").isEmpty();
  }

  @Test
  void aDescriptorInAnEntryCoversThePlacesAfterIt() {
    notification(
        0, 0, "", entry(1, location(3) + SLICED + location(1)) + entry(2, location(2) + SLICED));

    assertThat(routes(1)).containsExactly("203", "201 sliced");
    assertThat(routes(2)).as("it can mean nothing else").containsExactly("202 sliced");
  }

  @ParameterizedTest
  @CsvSource({
    "the NIT, 0x40, 0007, 201 sliced",
    "a NIT with a namesake of the stream, 0x41, 0008, 201",
    "a BAT, 0x4A, 0007, 201"
  })
  void theNitsDescriptorHoldsOnlyForItsOwnStreamsOfType90(
      String kind, int tableId, String network, String route) {
    table(tableId, 7, 0, 0, loop(SLICED) + loop("0001" + network + loop("")));
    notification(0, 0, "", entry(1, location(1) + location(3)));

    assertThat(routes(1)).containsExactly(route, "203");
  }

  @Test
  void aComponentIsKnownByItsBroadcastIdOrItsType() {
    program(
        ("0d e201" + loop("520101"))
            + ("90 e202" + loop("520102"))
            + ("81 e203" + loop("6602 0005"))
            + ("0d e204" + loop("6608 000b 05 000001 01 e0  6602 000a"))
            + ("0d e205" + loop("6602 0006"))
            + ("90 e206" + loop("")));

    assertThat(multiplex.components(Pmt.MPE_BROADCAST))
        .extracting(one -> one.pid)
        .containsExactly(0x201, 0x202, 0x203);
    assertThat(multiplex.components(Pmt.INT_BROADCAST))
        .extracting(one -> one.pid)
        .containsExactly(0x204);
  }
}
