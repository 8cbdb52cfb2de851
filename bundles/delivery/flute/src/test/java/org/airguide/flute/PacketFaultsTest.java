package org.airguide.flute;

import static org.airguide.flute.AlcPackets.FLOW;
import static org.airguide.flute.AlcPackets.NOW;
import static org.airguide.flute.AlcPackets.NTP_NOW;
import static org.airguide.flute.AlcPackets.close;
import static org.airguide.flute.AlcPackets.data;
import static org.airguide.flute.AlcPackets.file;
import static org.airguide.flute.AlcPackets.fileOf;
import static org.airguide.flute.AlcPackets.fti;
import static org.airguide.flute.AlcPackets.lct;
import static org.airguide.flute.AlcPackets.table;
import static org.airguide.flute.AlcPackets.utf8;
import static org.airguide.flute.AlcPackets.whole;
import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.airguide.api.bearer.Flow;
import org.airguide.api.delivery.FileEntry;
import org.airguide.api.delivery.Session;
import org.airguide.api.delivery.SessionRequest;
import org.airguide.fixtures.Hex;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Headers and symbols that are unusual or wrong. */
class PacketFaultsTest {
  private final FluteRig rig = new FluteRig();
  private final RecordingListener heard = rig.heard;

  /** Each header has the flags C, S, O and H of RFC 5651 5.1, and last RFC 3451's T and R. */
  @ParameterizedTest
  @CsvSource({
    "1010 0700 00000000 fffe fffd, 65534, fffd",
    "10a0 0800 00000000 fffffffe fffffffd, 4294967294, fffffffd",
    "10b0 0900 00000000 fffffffffffe fffffffffffd, 281474976710654, fffffffffffd",
    "10c0 0900 00000000 00000001 fffffffffffffffd, 1, fffffffffffffffd",
    "1050 0900 00000000 0001 ff0000000000000000fd, 1, ff0000000000000000fd",
    "10e0 0a00 00000000 00000001 ff00000000000000000000fd, 1, ff00000000000000000000fd",
    "10f0 0b00 00000000 000000000001 ffffffffffffffffffffffffffff, 1, ffffffffffffffffffffffffffff",
    "1c10 0a00 00000000 00000000 00000000 00000000 0001 0002, 1, 2",
    "101c 0900 00000000 0001 0002 11111111 22222222, 1, 2",
    "1080 0700 00000000 00000009, 9, 0"
  })
  void readsEveryWidthOfTsiAndToi(String header, long tsi, String toi) {
    RecordingListener plain = new RecordingListener();
    rig.subscription.close();
    FileEntry entry = new FileEntry(new BigInteger(toi, 16), Map.of("Content-Location", "a"));
    rig.receiver.subscribe(SessionRequest.alc(Session.of(FLOW, tsi), List.of(entry)), plain);
    rig.send(Hex.bytes(header + fti(2, 2, 1) + "00000000 6f6b"));
    assertThat(plain.texts()).containsExactly("a=ok");
    assertThat(plain.objects.get(0).address().entry().toi()).isEqualTo(entry.toi());
  }

  @Test
  void stepsOverUnknownExtensions() {
    rig.send(table(0, fileOf(1, "a", "one")));
    rig.send(
        data(
            1,
            "0001 0000  0102 aaaa bbbbbbbb  7f01 0000  80 ffffff  ff 000000",
            0,
            0,
            utf8("one")));
    assertThat(heard.texts()).containsExactly("a=one");
    assertThat(rig.codes()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "10a0 0500 00000000 00000001 00000001 0500 0000 00000000 626164, extension 5 has a length of 0",
    "10a0 0500 00000000 00000001 00000001 0502 0000 00000000 626164, extension 5 has a length of 8",
    "20a0 0400 00000000 00000001 00000001 00000000 626164, version is 2",
    "10a0 0300 00000000 00000001 00000001 00000000 626164, header length of 12",
    "10a0 ff00 00000000 00000001 00000001 00000000 626164, header length of 1020",
    "10a0 04, cut short"
  })
  void discardsABadHeaderAndSaysWhy(String packet, String why) {
    rig.send(table(0, fileOf(1, "a", "one")), Hex.bytes(packet), data(1, 0, 0, "one"));
    assertThat(heard.texts()).containsExactly("a=one");
    assertThat(rig.findings.all()).singleElement().asString().contains(why, "flute.bad-header");
  }

  /** 18 bytes are 5 symbols, which RFC 5052 9.1 puts in blocks of 3 and 2. */
  @Test
  void takesSeveralSymbolsInAPacketAndAShortLastOne() {
    rig.send(table(0, fileOf(1, "a", "aaaabbbbccccddddee")));
    rig.send(data(1, 1, 0, "ddddee"), data(1, 0, 1, "bbbbcccc"), data(1, 0, 0, "aaaabbbb"));
    assertThat(heard.texts()).containsExactly("a=aaaabbbbccccddddee");
    assertThat(rig.codes()).isEmpty();
  }

  @Test
  void takesALastSymbolThatIsPadded() {
    rig.send(table(0, fileOf(1, "a", "ab")), data(1, 0, 0, "ab\0\0"));
    assertThat(heard.texts()).containsExactly("a=ab");
  }

  @Test
  void discardsSymbolsThatAreOutOfRangeOrCutShort() {
    rig.send(table(0, file(1, "a", "Content-Length='18'")));
    rig.send(data(1, 2, 0, "XXXX"), data(1, 0xFFFF, 0xFFFF, "XXXX"), data(1, 1, 2, "XXXX"));
    rig.send(
        data(1, 0, 2, "XXXXXXXX"),
        data(1, 0, 0, "XXX"),
        data(1, 1, 1, "X"),
        lct(1, 0, "", new byte[3]));
    rig.send(data(1, 0, 0, "aaaabbbbcccc"), data(1, 1, 0, "ddddee"));
    assertThat(heard.texts()).containsExactly("a=aaaabbbbccccddddee");
    assertThat(rig.findings.codes()).hasSize(7).containsOnly("flute.bad-symbol");
  }

  @Test
  void keepsTwoSourcesOnOneGroupApart() {
    Flow other = Flow.parse("udp://10.0.0.2@239.0.0.1:4000");
    RecordingListener choosy = new RecordingListener();
    rig.receiver.subscribe(SessionRequest.flute(Session.of(other, 1)), choosy);
    rig.send(table(0, file(1, "mine", "Content-Length='8'")), data(1, 0, 0, "1111"));
    for (byte[] packet :
        List.of(
            table(0, file(1, "theirs", "Content-Length='8'")),
            data(1, 0, 1, "bbbb"),
            data(1, 0, 0, "aaaa"))) {
      rig.receiver.accept(other, ByteBuffer.wrap(packet));
    }
    rig.send(data(1, 0, 1, "2222"));
    assertThat(heard.texts()).containsExactly("theirs=aaaabbbb", "mine=11112222");
    assertThat(choosy.texts()).containsExactly("theirs=aaaabbbb");
  }

  @Test
  void refusesAnUnknownSchemeByNameAndOnce() {
    rig.send(
        table(
            0,
            file(1, "ldpc", "Content-Length='4' FEC-OTI-FEC-Encoding-ID='3'")
                + fileOf(2, "b", "two")));
    rig.send(lct(1, 3, "", new byte[8]), lct(1, 3, "", new byte[8]), data(2, 0, 0, "two"), close());
    assertThat(heard.texts()).containsExactly("b=two");
    assertThat(heard.losses).containsExactly("1 REFUSED");
    assertThat(rig.findings.all()).singleElement().asString().contains("ID 3 (LDPC-Staircase)");
  }

  @Test
  void refusesParametersThatMeanNothingUntilGoodOnesCome() {
    rig.send(
        table(0, fileOf(1, "a", "one")), data(1, fti(3, 0, 1), 0, 0, utf8("one")), whole(1, "one"));
    assertThat(rig.findings.all()).singleElement().asString().contains("symbol length is 0");
    assertThat(heard.texts()).containsExactly("a=one");
  }

  @Test
  void prefersExtFtiToTheFdt() {
    rig.send(table(0, fileOf(1, "a", "123456")));
    rig.send(data(1, fti(6, 3, 1), 1, 0, utf8("456")), data(1, fti(6, 3, 1), 0, 0, utf8("123")));
    assertThat(heard.texts()).containsExactly("a=123456");
  }

  @Test
  void losesNoObjectToOneDamagedExtFti() {
    rig.send(
        data(1, fti(12, 4, 3), 0, 0, utf8("aaaabbbb")), data(1, fti(13, 4, 3), 0, 0, utf8("XXXX")));
    rig.send(data(1, fti(12, 4, 3), 0, 2, utf8("cccc")), close());
    assertThat(heard.texts()).containsExactly("-=aaaabbbbcccc");
  }

  @Test
  void seesNewContentInPlainAlcByItsExtFti() {
    rig.receiver.subscribe(SessionRequest.alc(Session.of(FLOW, 1), List.of()), heard);
    rig.send(
        whole(1, "one"), whole(1, "one"), whole(1, "three"), lct(2, 0, fti(0, 4, 1), new byte[0]));
    assertThat(heard.texts()).containsExactly("-=one", "-=three", "-=");
  }

  @Test
  void seesNewContentUnderADescriptionFromOtherSignalling() {
    FileEntry entry = new FileEntry(BigInteger.ONE, Map.of("Content-Location", "a"));
    rig.receiver.subscribe(SessionRequest.alc(Session.of(FLOW, 1), List.of(entry)), heard);
    rig.send(whole(1, "one"), whole(1, "three"), whole(1, "three"), close(), whole(1, "seven"));
    assertThat(heard.texts()).containsExactly("a=one", "a=three", "a=seven");
  }

  @Test
  void readsADirectBufferAndLeavesItAsItWas() {
    byte[] packet = whole(1, "one");
    ByteBuffer buffer =
        ByteBuffer.allocateDirect(99).put(7, packet).position(7).limit(7 + packet.length);
    rig.send(table(0, fileOf(1, "a", "one")));
    rig.receiver.accept(FLOW, buffer);
    assertThat(heard.texts()).containsExactly("a=one");
    assertThat(List.of(buffer.position(), buffer.remaining())).containsExactly(7, packet.length);
  }

  @Test
  void keepsARoutePacketOutOfAFluteSessionAtItsAddress() {
    byte[] packet = whole(1, "two");
    packet[0] |= 2;
    rig.send(table(0, fileOf(1, "a", "one")), packet, whole(1, "one"));
    assertThat(heard.texts()).containsExactly("a=one");
    assertThat(rig.findings.all()).isEmpty();
  }

  @Test
  void passesOnTheSendersClock() {
    List<Instant> times = new ArrayList<>();
    FluteRig timed = new FluteRig(builder -> builder.senderTime(times::add));
    timed.send(data(1, String.format("0203 c000 %08x 80000000", NTP_NOW), 0, 0, utf8("x")));
    timed.send(data(1, "0202 2000 0000003c", 0, 0, utf8("x")));
    assertThat(times).containsExactly(NOW);
  }
}
