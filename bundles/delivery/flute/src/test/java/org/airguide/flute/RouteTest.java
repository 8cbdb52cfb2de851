package org.airguide.flute;

import static org.airguide.flute.AlcPackets.utf8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.airguide.api.delivery.RouteChannel;
import org.airguide.api.delivery.Session;
import org.airguide.base.bytes.ByteWriter;
import org.airguide.base.bytes.Compression;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** ROUTE, from packets put together by the figures of RFC 9223 and A/331. */
class RouteTest {
  private static final Session CHANNEL = Session.of(AlcPackets.FLOW.fromAnySource(), 1);

  private final FluteRig rig = new FluteRig();
  private final RecordingListener heard = rig.heard;

  /** A source packet of TSI 1 (RFC 9223 figures 2 and 3). */
  static byte[] source(long toi, int codepoint, String extensions, long offset, byte[] data) {
    byte[] packet =
        AlcPackets.lct(
            toi, codepoint, extensions, new ByteWriter().u32(offset).bytes(data).toByteArray());
    packet[0] = 0x12;
    return packet;
  }

  /** EXT_TOL of 24 bits (A/331 figure A.3.6). */
  static String tol(long length) {
    return String.format("c2 %06x", length);
  }

  private static byte[] piece(long toi, String extensions, long offset, String data) {
    return source(toi, 1, extensions, offset, utf8(data));
  }

  private static byte[] whole(long toi, int codepoint, byte[] content) {
    return source(toi, codepoint, tol(content.length), 0, content);
  }

  private static byte[] table(String root, String files) {
    return whole(0, 1, utf8(xml(root, files)));
  }

  private static String xml(String root, String files) {
    return "<FDT-Instance xmlns:a='urn:a' Expires='4294967295' "
        + root
        + ">"
        + files
        + "</FDT-Instance>";
  }

  @ParameterizedTest
  @ValueSource(strings = {"c2 00000a", "4302 00000000000a", "4004 00000000000a 0000 0003 00000000"})
  void takesTheLengthFromEachKindOfExtensionAndPiecesInAnyOrder(String length) {
    rig.send(
        piece(7, length, 7, "hij"),
        piece(7, "", 0, "abcd"),
        table("", AlcPackets.file(7, "a", "")));
    assertThat(heard.objects).isEmpty();
    rig.send(piece(7, "", 2, "cdefg"), piece(7, "", 0, "abcd"));
    assertThat(heard.texts()).containsExactly("a=abcdefghij");
    assertThat(rig.codes()).isEmpty();
  }

  @Test
  void takesTheLengthFromTheTableOrElseFromTheClosingPacket() {
    byte[] closing = piece(2, "", 2, "yz");
    closing[1] |= 1;
    rig.send(
        table("", AlcPackets.file(1, "a", "Transfer-Length='3'") + AlcPackets.file(2, "b", "")));
    rig.send(piece(1, "", 0, "one"), closing);
    assertThat(heard.texts()).containsExactly("a=one");
    rig.send(piece(2, "", 0, "wx"));
    assertThat(heard.texts()).containsExactly("a=one", "b=wxyz");
  }

  @Test
  void aStatedLengthOutranksTheCloseFlag() {
    byte[] closing = piece(1, tol(4), 0, "ab");
    closing[1] |= 1;
    rig.send(table("", AlcPackets.file(1, "a", "")), closing);
    assertThat(heard.objects).isEmpty();
  }

  @Test
  void readsTheTablesOfOlderHeadEnds() {
    String file = AlcPackets.file(1, "a", "");
    rig.send(
        whole(0, 0, utf8("<EFDT version='2'><FDTParameters>" + file + "</FDTParameters></EFDT>")));
    rig.send(whole(1, 0, utf8("one")));
    rig.send(whole(0, 0, utf8("<EFDT>" + xml("", AlcPackets.file(2, "b", "")) + "</EFDT>")));
    rig.send(whole(2, 0, utf8("two")));
    assertThat(heard.texts()).containsExactly("a=one", "b=two");
    assertThat(rig.codes()).isEmpty();
  }

  @Test
  void showsARepeatedTableOnceAndDeliversNewContentUnderAnOldToi() {
    byte[] first = table("a:efdtVersion='1'", AlcPackets.file(1, "a", "Transfer-Length='3'"));
    rig.send(first, whole(1, 1, utf8("one")), first, whole(1, 1, utf8("one")));
    rig.send(table("a:efdtVersion='2'", AlcPackets.file(1, "a", "Transfer-Length='3'")));
    rig.send(whole(1, 1, utf8("two")), whole(1, 1, utf8("two")));
    assertThat(heard.texts()).containsExactly("a=one", "a=two");
    assertThat(heard.tables).hasSize(2);
  }

  @ParameterizedTest
  @CsvSource({"myVideo$TOI%05d$.mps,myVideo00033.mps", "v$$$TOI$$$,v$33$", "$TOI%01d$-$TOI$,33-33"})
  void namesObjectsByTheFileTemplate(String template, String name) {
    rig.send(whole(33, 8, utf8("x")), whole(1, 5, utf8("i")));
    rig.receiver.declare(
        new RouteChannel(CHANNEL)
            .withFileTable(
                utf8(xml("a:fileTemplate='" + template + "'", AlcPackets.file(1, "init", "")))));
    rig.pass(1);
    assertThat(heard.texts()).containsExactlyInAnyOrder("init=i", name + "=x");
  }

  @Test
  void aTemplateWithoutAToiIsAFindingAndItsFilesStand() {
    rig.send(table("a:fileTemplate='same'", AlcPackets.file(1, "a", "")), whole(1, 1, utf8("x")));
    assertThat(heard.texts()).containsExactly("a=x");
    assertThat(rig.codes()).containsExactly("fdt-malformed");
  }

  @Test
  void aMalformedTableLeavesTheLastOneInForce() {
    rig.send(table("", AlcPackets.file(1, "a", "")), whole(0, 1, utf8("<FDT-Instance><File")));
    rig.send(whole(1, 1, utf8("x")));
    assertThat(heard.texts()).containsExactly("a=x");
    assertThat(rig.codes()).containsExactly("fdt-malformed");
  }

  @Test
  void unwrapsEntities() {
    rig.send(whole(1, 2, utf8("Content-Location: a\r\ncontent-length: 3\r\n\r\none")));
    rig.send(
        whole(
            2,
            9,
            utf8(
                "HTTP/1.1 200 OK\r\nContent-Location: b\r\nTransfer-Encoding: chunked\r\n\r\n2\r\ntw\r\n1;x=y\r\no\r\n0\r\n\r\n")));
    byte[] head = utf8("Content-Location: c\r\nContent-Encoding: gzip\r\n\r\n");
    rig.send(
        whole(
            3,
            2,
            new ByteWriter()
                .bytes(head)
                .bytes(Compression.GZIP.compress(utf8("three")))
                .toByteArray()));
    assertThat(heard.texts()).containsExactly("a=one", "b=two", "c=three");
    assertThat(rig.codes()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "Content-Length: 4,route-wrapping",
    "Content-Range: bytes 3-5/9,route-wrapping",
    "Transfer-Encoding: chunked,route-wrapping",
    "Content-Encoding: gzip,route-wrapping",
    "Content-MD5: AAAAAAAAAAAAAAAAAAAAAA==,md5-mismatch"
  })
  void deliversNoEntityThatBreaksItsOwnHeaders(String header, String code) {
    rig.send(whole(1, 2, utf8("Content-Location: a\r\n" + header + "\r\n\r\none")));
    assertThat(heard.objects).isEmpty();
    assertThat(rig.codes()).containsExactly(code);
  }

  @Test
  void unpacksPackagesSignedOrGzippedOrUnderADeclaredCodepoint() {
    String inner =
        "Content-Type: multipart/related; boundary=i\r\n\r\n--i\r\nContent-Location: a\r\n\r\none\r\n"
            + "--i\r\nContent-Location: b\r\nContent-Transfer-Encoding: base64\r\n\r\ndHdv\r\n--i--\r\n";
    String signed =
        "Content-Type: multipart/signed; boundary=o\r\n\r\n--o\r\n"
            + inner
            + "\r\n--o\r\nContent-Type: application/pkcs7-signature\r\n\r\nxx\r\n--o--";
    rig.receiver.declare(new RouteChannel(CHANNEL).withMode(130, RouteChannel.Mode.PACKAGE));
    rig.send(whole(1, 3, utf8(inner)), whole(2, 130, Compression.GZIP.compress(utf8(inner))));
    assertThat(rig.codes()).isEmpty();
    rig.send(whole(3, 4, utf8(signed)), whole(3, 4, utf8(signed)));
    assertThat(heard.texts()).containsExactly("a=one", "b=two", "a=one", "b=two", "a=one", "b=two");
    assertThat(rig.codes()).containsExactly("route-unverified");
  }

  @Test
  void aWildOffsetOrLengthCostsOnlyItsPacket() {
    rig.send(table("", AlcPackets.file(1, "a", "")), piece(1, "", 0, "ab"));
    rig.send(piece(1, "", 0xFFFF_FF00L, "zz"), piece(1, "4302 7fffffffffff", 2, "zz"));
    rig.send(
        piece(1, tol(6), 2, "cd"),
        piece(1, tol(5), 4, "z"),
        piece(1, "", 5, "zz"),
        piece(1, "", 4, "ef"));
    assertThat(heard.texts()).containsExactly("a=abcdef");
    assertThat(rig.codes()).containsExactly("limit", "route-bad-packet");
  }

  @Test
  void reportsWhatHadArrivedWhenTheSessionCloses() {
    byte[] close = AlcPackets.close();
    close[0] = 0x12;
    rig.send(table("", AlcPackets.file(1, "a", "")), piece(1, tol(9), 3, "def"), close);
    assertThat(heard.losses).containsExactly("1 INCOMPLETE");
    assertThat(rig.findings.all()).singleElement().asString().contains("3 of 9 bytes");
  }

  @Property(tries = 200, seed = "9223")
  void anyCutsInAnyOrderGiveTheObjectOnceItsLastByteIsIn(@ForAll long seed) {
    Random random = new Random(seed);
    byte[] content = AlcPackets.random(seed, 1 + random.nextInt(6000));
    BitSet sent = new BitSet();
    try (FluteRig own = new FluteRig()) {
      own.send(table("", AlcPackets.file(1, "a", "")));
      while (sent.cardinality() < content.length) {
        assertThat(own.heard.objects).isEmpty();
        int from = random.nextInt(4) == 0 ? sent.nextClearBit(0) : random.nextInt(content.length);
        int to = Math.min(content.length, from + 1 + random.nextInt(300));
        sent.set(from, to);
        own.send(source(1, 1, tol(content.length), from, Arrays.copyOfRange(content, from, to)));
      }
      assertThat(own.heard.only()).isEqualTo(content);
      assertThat(own.codes()).isEmpty();
    }
  }
}
