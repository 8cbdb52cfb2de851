package org.airguide.flute;

import static org.airguide.flute.AlcPackets.NTP_NOW;
import static org.airguide.flute.AlcPackets.SMALL;
import static org.airguide.flute.AlcPackets.close;
import static org.airguide.flute.AlcPackets.data;
import static org.airguide.flute.AlcPackets.extFdt;
import static org.airguide.flute.AlcPackets.file;
import static org.airguide.flute.AlcPackets.fileOf;
import static org.airguide.flute.AlcPackets.fti;
import static org.airguide.flute.AlcPackets.table;
import static org.airguide.flute.AlcPackets.utf8;
import static org.airguide.flute.AlcPackets.whole;
import static org.airguide.flute.AlcPackets.xml;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.math.BigInteger;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.airguide.api.delivery.ObjectAddress;
import org.airguide.api.delivery.ReceivedObject;
import org.airguide.base.bytes.Compression;
import org.airguide.base.carousel.FdtInstance;
import org.airguide.base.carousel.RoundListener;
import org.airguide.flute.send.FluteSender;
import org.airguide.flute.send.OutgoingFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What FDT Instances do to reception, over time. */
class FdtTest {
  private final FluteRig rig = new FluteRig();
  private final RecordingListener heard = rig.heard;

  @Test
  void deliversAnEmptyFileThatHasNoPackets() {
    rig.send(table(0, fileOf(1, "empty", "")), table(1, fileOf(1, "empty", "")));
    assertThat(heard.texts()).containsExactly("empty=");
    assertThat(rig.codes()).isEmpty();
  }

  /** The larger is past what is kept parsed, and is streamed again. */
  @ParameterizedTest
  @ValueSource(ints = {3, 3000})
  void aListenerThatCountsRoundsIsHandedEveryFile(int count) throws IOException {
    List<String> shown = new ArrayList<>();
    rig.listen(
        new RoundListener() {
          @Override
          public void fdtInstance(FdtInstance table) throws IOException {
            table.forEachFile(
                file -> shown.add(file.entry().toi() + " " + file.entry().location().get()));
          }

          @Override
          public boolean counts(ObjectAddress object) {
            return true;
          }

          @Override
          public void received(ReceivedObject object) {}

          @Override
          public void cameRound(ObjectAddress object, long millis) {}

          @Override
          public void listed(int[] objects, long millis) {}
        });
    FluteSender sender = FluteSender.builder(1).build();
    List<String> sent = new ArrayList<>();
    for (int n = 1; n <= count; n++) {
      sender.put(BigInteger.valueOf(n), OutgoingFile.of("file" + n, utf8("x")));
      sent.add(n + " file" + n);
    }
    while (sender.next(rig.now())) {
      rig.receiver.accept(AlcPackets.FLOW, sender.datagram());
    }
    assertThat(shown).containsExactlyElementsOf(sent);
  }

  @Test
  void takesAnFdtWithNoFiles() {
    rig.send(table(0, ""), table(1, fileOf(1, "a", "one")), table(2, ""), data(1, 0, 0, "one"));
    assertThat(heard.texts()).containsExactly("a=one");
    assertThat(heard.tables).hasSize(3);
    assertThat(rig.codes()).isEmpty();
  }

  @Test
  void holdsDataUntilItsFdtWithOrWithoutExtFti() {
    rig.send(data(1, 0, 1, "5678"), data(1, 0, 1, "5678"), data(1, 0, 0, "1234"), whole(2, "two"));
    assertThat(heard.objects).isEmpty();
    rig.send(table(0, fileOf(1, "a", "12345678") + fileOf(2, "b", "two")));
    assertThat(heard.texts()).containsExactly("a=12345678", "b=two");
  }

  @Test
  void deliversAnUndescribedObjectWhenItsSessionCloses() {
    rig.send(whole(1, "one"), data(2, fti(8, 4, 2), 0, 0, utf8("half")), close(), close());
    assertThat(heard.texts()).containsExactly("-=one");
    assertThat(heard.losses).containsExactly("2 INCOMPLETE");
  }

  @Test
  void waitsForTheLastDataPacketsThatAnnounceAClose() {
    byte[] first = data(1, fti(8, 4, 2), 0, 0, utf8("1234"));
    byte[] second = data(1, fti(8, 4, 2), 0, 1, utf8("5678"));
    first[1] |= 2;
    second[1] |= 2;
    rig.send(first);
    rig.pass(1);
    rig.send(second);
    rig.pass(2);
    assertThat(heard.texts()).containsExactly("-=12345678");
  }

  @Test
  void losesNoProgressToAForgedClose() {
    rig.send(
        table(0, fileOf(1, "a", "12345678")),
        data(1, 0, 0, "1234"),
        close(),
        data(1, 0, 1, "5678"));
    assertThat(heard.texts()).containsExactly("a=12345678");
  }

  @Test
  void deliversAndShowsEachThingOnceHoweverOftenItComesRound() {
    for (int round = 0; round < 3; round++) {
      rig.send(table(0, fileOf(1, "a", "one")), data(1, 0, 0, "one"));
    }
    assertThat(heard.texts()).containsExactly("a=one");
    assertThat(heard.tables).containsExactly("0 " + xml(3600, SMALL, fileOf(1, "a", "one")));
  }

  @Test
  void receivesNewContentUnderAToiThatIsReused() {
    rig.send(table(0, fileOf(1, "a", "old")), data(1, 0, 0, "old"));
    rig.send(table(1, fileOf(1, "a", "new")), data(1, 0, 0, "new"));
    assertThat(heard.texts()).containsExactly("a=old", "a=new");
    assertThat(rig.codes()).containsExactly("toi-reused");
  }

  @Test
  void followsASenderThatRestartsWithInstanceZero() {
    byte[] first = table(0, fileOf(1, "a", "one"));
    rig.send(first, data(1, 0, 0, "one"), table(0, fileOf(1, "b", "two")), data(1, 0, 0, "two"));
    rig.send(table(7, fileOf(1, "c", "six")), data(1, 0, 0, "six"));
    rig.send(table(0, fileOf(1, "b", "two")), data(1, 0, 0, "two"));
    assertThat(heard.texts()).containsExactly("a=one", "b=two", "c=six", "b=two");
    assertThat(rig.codes()).containsExactly("fdt-id-reused", "toi-reused");
  }

  @Test
  void doesNotMixTheHalvesOfTwoInstancesWithOneId() {
    List<byte[]> before = split(0, xml(10, SMALL, fileOf(1, "a", "one")));
    List<byte[]> after = split(0, xml(20, SMALL, fileOf(1, "b", "two")));
    rig.send(before.get(0), before.get(2));
    rig.send(after);
    rig.send(data(1, 0, 0, "two"));
    assertThat(heard.texts()).containsExactly("b=two");
  }

  @Test
  void followsInstanceIdsAcrossTheirWrap() {
    rig.send(table(0xFFFFF, fileOf(1, "a", "one")), data(1, 0, 0, "one"));
    rig.send(table(0, fileOf(2, "a", "two")), data(2, 0, 0, "two"));
    assertThat(heard.texts()).containsExactly("a=one", "a=two");
  }

  @Test
  void keepsNoSymbolOfAnObjectThatIsReplacedInFlight() {
    rig.send(table(0, file(1, "old", "Content-Length='8'")), data(1, 0, 0, "oooo"));
    rig.send(
        table(1, file(1, "new", "Content-Length='8'")),
        data(1, 0, 1, "NNNN"),
        data(1, 0, 0, "nnnn"));
    assertThat(heard.texts()).containsExactly("new=nnnnNNNN");
    assertThat(heard.losses).containsExactly("1 INCOMPLETE");
  }

  @Test
  void goesOnWithAnObjectThatALaterInstanceLeavesOutOrAugments() {
    rig.send(table(0, fileOf(1, "a", "12345678")), data(1, 0, 0, "1234"), table(1, ""));
    rig.send(table(2, file(1, "a", "Content-Type='text/plain'")), data(1, 0, 1, "5678"));
    assertThat(heard.texts()).containsExactly("a=12345678");
    assertThat(heard.objects.get(0).address().entry().attributes())
        .containsKeys("Content-Type", "Content-MD5");
  }

  @Test
  void holdsAnObjectWhoseFdtExpiresInFlightUntilTheNextFdt() {
    String file = fileOf(1, "a", "12345678");
    rig.send(table(0, 10, SMALL, file), data(1, 0, 0, "1234"));
    rig.pass(10);
    assertThat(heard.losses).isEmpty();
    rig.pass(1);
    rig.send(data(1, 0, 1, "5678"));
    assertThat(heard.losses).containsExactly("1 INCOMPLETE");
    assertThat(heard.objects).isEmpty();
    rig.send(table(1, 60, SMALL, file));
    assertThat(heard.texts()).containsExactly("a=12345678");
  }

  @Test
  void trustsAToiAcrossAnExpiryOnlyWithADigest() {
    String files = fileOf(1, "sure", "one") + file(2, "unsure", "Content-Length='3'");
    rig.send(table(0, 10, SMALL, files), data(1, 0, 0, "one"), data(2, 0, 0, "old"));
    rig.pass(60);
    rig.send(table(1, 99, SMALL, files), data(1, 0, 0, "one"), data(2, 0, 0, "new"));
    assertThat(heard.texts()).containsExactly("sure=one", "unsure=old", "unsure=new");
  }

  @ParameterizedTest
  @ValueSource(strings = {"expiry", "close", "restart"})
  void repeatsAFileWithoutADigestOnlyIfItHasChanged(String cause) {
    String file = file(1, "a", "Content-Length='8'");
    List<String> contents = List.of("aaaabbbb", "aaaabbbb", "aaaacccc", "aaaacccc");
    for (int i = 0; i < contents.size(); i++) {
      rig.send(table(cause.equals("restart") ? 0 : i, 60 * i + 30, SMALL, file));
      rig.send(data(1, 0, 0, contents.get(i).substring(0, 4)));
      if (i < 3) {
        rig.send(data(1, 0, 1, contents.get(i).substring(4)));
      }
      rig.pass(cause.equals("expiry") ? 60 : 1);
      if (cause.equals("close")) {
        rig.send(close());
      }
    }
    assertThat(heard.texts()).containsExactly("a=aaaabbbb", "a=aaaacccc");
    assertThat(heard.losses).isEmpty();
  }

  @Test
  void startsAFileWithoutADigestAgainWhenASymbolChanges() {
    rig.send(table(0, file(1, "a", "Content-Length='12'")), data(1, 0, 0, "aaaabbbb"));
    rig.send(data(1, 0, 0, "AAAA"), data(1, 0, 2, "CCCC"), data(1, 0, 1, "BBBB"));
    assertThat(heard.texts()).containsExactly("a=AAAABBBBCCCC");
  }

  @Test
  void usesNoExpiredFdtUnlessTheTimeIsUnknown() {
    byte[] stale = table(0, -1, SMALL, fileOf(1, "a", "one"));
    rig.send(stale, stale, data(1, 0, 0, "one"));
    assertThat(heard.objects).isEmpty();
    assertThat(rig.findings.codes()).containsExactly("flute.fdt-expired");
    rig.receiver.advance(1, Optional.empty());
    rig.send(stale);
    assertThat(heard.texts()).containsExactly("a=one");
  }

  /** The example of RFC 6726 3.3. */
  @Test
  void readsAnExpiryBeyondTheNtpEra() {
    rig.receiver.advance(0, Optional.of(Instant.parse("2036-02-07T00:00:00Z")));
    rig.send(
        table(0, 149_504 - NTP_NOW, SMALL, fileOf(1, "a", "one") + fileOf(2, "b", "two")),
        data(1, 0, 0, "one"));
    rig.receiver.advance(1000, Optional.of(Instant.parse("2036-02-09T00:00:01Z")));
    rig.send(data(2, 0, 0, "two"));
    assertThat(heard.texts()).containsExactly("a=one");
  }

  @Test
  void inheritsAttributesThatAFileDoesNotOverride() {
    String root = SMALL + " Content-Type='text/plain' Content-Encoding='gzip' Complete='true'";
    String own =
        "Content-Type='image/png' Content-Encoding='' FEC-OTI-Encoding-Symbol-Length='5' Content-Length='5'";
    rig.send(table(0, 60, root, file(1, "a", "") + file(2, "b", own)));
    rig.send(whole(1, Compression.GZIP.compress(utf8("one"))), data(2, 0, 0, "12345"));
    assertThat(heard.texts()).containsExactly("a=one", "b=12345");
    assertThat(heard.objects)
        .extracting(item -> item.address().entry().contentType().orElseThrow())
        .containsExactly("text/plain", "image/png");
    assertThat(heard.objects.get(0).address().entry().attributes())
        .doesNotContainKeys("Expires", "Complete");
  }

  @ParameterizedTest
  @CsvSource({"1, ZLIB", "2, DEFLATE", "3, GZIP"})
  void inflatesAnFdt(int cenc, Compression compression) {
    String xml = xml(60, SMALL, fileOf(1, "a", "one"));
    rig.send(
        table(0, "c1 0" + cenc + " 0000", compression.compress(utf8(xml))), data(1, 0, 0, "one"));
    assertThat(heard.texts()).containsExactly("a=one");
    assertThat(heard.tables).containsExactly("0 " + xml);
  }

  @Test
  void skipsOnlyTheBadEntriesOfAnFdt() {
    String bad =
        "<File Content-Location='none'/>"
            + file(0, "zero", "")
            + file("-1", "minus", "")
            + file("x", "x", "")
            + file(BigInteger.ONE.shiftLeft(112), "wide", "")
            + file(3, "l".repeat(9000), "")
            + "<Other><File TOI='1'/></Other>";
    rig.send(table(0, bad + fileOf(" 1 ", "a?x&y", "one")), data(1, 0, 0, "one"));
    assertThat(heard.texts()).containsExactly("a?x&y=one");
    assertThat(rig.codes()).containsExactly("fdt-bad-entry", "fdt-repaired");
    assertThat(rig.findings.all()).hasSize(7);
  }

  @Test
  void keepsTheEntriesBeforeTheDamageInAnFdt() {
    rig.send(table(0, fileOf(1, "a", "one") + "<File TOI='2"), data(1, 0, 0, "one"));
    rig.send(table(1, "", utf8("<html/>")), table(2, "c1 09 0000", utf8("?")));
    assertThat(heard.texts()).containsExactly("a=one");
    assertThat(rig.findings.codes()).hasSize(3).containsOnly("flute.fdt-malformed");
  }

  private static List<byte[]> split(int id, String xml) {
    int length = xml.length() / 3 + 1;
    return IntStream.range(0, 3)
        .mapToObj(
            i ->
                data(
                    0,
                    extFdt(id) + fti(xml.length(), length, 3),
                    0,
                    i,
                    utf8(xml.substring(i * length, Math.min(xml.length(), (i + 1) * length)))))
        .toList();
  }
}
