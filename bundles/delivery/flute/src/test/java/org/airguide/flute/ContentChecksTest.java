package org.airguide.flute;

import static org.airguide.flute.AlcPackets.data;
import static org.airguide.flute.AlcPackets.file;
import static org.airguide.flute.AlcPackets.fileOf;
import static org.airguide.flute.AlcPackets.md5;
import static org.airguide.flute.AlcPackets.table;
import static org.airguide.flute.AlcPackets.utf8;
import static org.airguide.flute.AlcPackets.whole;
import static org.airguide.flute.AlcPackets.xml;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.airguide.api.delivery.ReceivedObject;
import org.airguide.base.bytes.Compression;
import org.airguide.fixtures.Hex;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Lengths, digests and encodings of whole objects. */
class ContentChecksTest {
  private static final String TEXT = "to be or not to be, to be or not to be, to be or not to be";
  private static final byte[] GZIP = Compression.GZIP.compress(utf8(TEXT));

  private final FluteRig rig =
      new FluteRig(builder -> builder.limits(Limits.DEFAULT.withInflatedBytes(1 << 20)));
  private final RecordingListener heard = rig.heard;

  /** "hello" as Python's zlib and gzip modules compress it. */
  @ParameterizedTest
  @CsvSource({
    "gzip, 1f8b0800000000000203cb48cdc9c9070086a6103605000000",
    "X-GZIP, 1f8b0800000000000203cb48cdc9c9070086a6103605000000",
    "deflate, 789ccb48cdc9c90700062c0215",
    "zlib, 789ccb48cdc9c90700062c0215",
    "deflate, cb48cdc9c90700",
    "identity, 68656c6c6f"
  })
  void undoesAContentEncoding(String name, String bytes) {
    String attributes = "Content-Encoding='" + name + "' Content-MD5='XUFAKrxLKna5cZ2REBfFkg=='";
    rig.send(table(0, file(1, "a", attributes)), whole(1, Hex.bytes(bytes)));
    assertThat(heard.texts()).containsExactly("a=hello");
  }

  @Test
  void findsTheLengthOnTheAirInEitherAttribute() {
    String root =
        "Content-Encoding='gzip' FEC-OTI-Encoding-Symbol-Length='99' FEC-OTI-Maximum-Source-Block-Length='1'";
    String both =
        "Content-Length='" + TEXT.length() + "' Transfer-Length='" + GZIP.length + "' " + md5(GZIP);
    rig.send(
        table(
            0,
            60,
            root,
            file(1, "a", both)
                + file(2, "b", "Content-Length='" + GZIP.length + "'")
                + file(3, "c", "Content-Length='" + TEXT.length() + "'")));
    rig.send(data(1, "", 0, 0, GZIP), data(2, "", 0, 0, GZIP), whole(3, GZIP));
    assertThat(heard.texts()).containsExactly("a=" + TEXT, "b=" + TEXT, "c=" + TEXT);
    assertThat(rig.codes()).isEmpty();
  }

  @Test
  void deliversTheTransferLengthWhenContentLengthDiffersWithNoEncoding() {
    rig.send(
        table(0, file(1, "a", "Content-Length='99' Transfer-Length='3'")), data(1, 0, 0, "one"));
    assertThat(heard.texts()).containsExactly("a=one");
    assertThat(rig.codes()).containsExactly("length-mismatch");
  }

  @ParameterizedTest
  @ValueSource(strings = {"Content-Length='99'", "Transfer-Length='99'"})
  void deliversNothingOfAnotherLengthThanWasDescribed(String attribute) {
    rig.send(table(0, file(1, "a", attribute)), whole(1, "one"));
    assertThat(heard.objects).isEmpty();
    assertThat(heard.losses).containsExactly("1 CORRUPT");
  }

  @Test
  void discardsADamagedObjectAndTakesTheNextRound() {
    rig.send(table(0, fileOf(1, "a", "12345678")), data(1, 0, 0, "1234"), data(1, 0, 1, "567X"));
    assertThat(heard.objects).isEmpty();
    rig.send(data(1, 0, 0, "1234"), data(1, 0, 1, "5678"));
    assertThat(heard.texts()).containsExactly("a=12345678");
    assertThat(heard.losses).containsExactly("1 CORRUPT");
    assertThat(rig.codes()).containsExactly("md5-mismatch");
  }

  @ParameterizedTest
  @CsvSource({
    "' XUFAKrxL Kna5cZ2REBfFkg== ', true",
    "XUFAKrxLKna5cZ2REBfFkg, true",
    "5d41402abc4b2a76b9719d911017c592, true",
    "not a digest!, false"
  })
  void readsADigestAsSendersWriteIt(String digest, boolean good) {
    rig.send(table(0, file(1, "a", "Content-MD5='" + digest + "'")), whole(1, "hello"));
    assertThat(heard.objects).hasSize(good ? 1 : 0);
  }

  @Test
  void deliversNoGzipThatIsCutShortOrOfUnknownEncoding() {
    rig.send(
        table(0, file(1, "a", "Content-Encoding='gzip'") + file(2, "b", "Content-Encoding='br'")));
    rig.send(whole(1, Arrays.copyOf(GZIP, GZIP.length - 1)), whole(2, "?"));
    assertThat(heard.objects).isEmpty();
    assertThat(heard.losses).containsExactly("2 REFUSED", "1 CORRUPT");
  }

  @Test
  void stopsAGzipBombAtTheLimitOrItsDeclaredLength() {
    byte[] bomb = Compression.GZIP.compress(new byte[20 << 20]);
    String files =
        file(1, "a", "")
            + file(2, "b", "Content-Length='100'")
            + file(3, "c", "Content-Length='9999999999'");
    rig.send(table(0, 60, "Content-Encoding='gzip'", files + file(4, "d", "")));
    rig.send(whole(1, bomb), whole(2, bomb), whole(3, bomb), whole(4, GZIP), whole(1, bomb));
    assertThat(heard.texts()).containsExactly("d=" + TEXT);
    assertThat(heard.losses).containsExactly("3 REFUSED", "1 REFUSED", "2 CORRUPT");
    assertThat(rig.findings.all().get(1).detail()).contains("limit of 1048576");
  }

  @Test
  void stopsAnFdtThatIsABomb() {
    rig.send(
        table(0, "c1030000", Compression.GZIP.compress(utf8(xml(60, "", "<x/>".repeat(1 << 20))))));
    assertThat(rig.findings.all()).singleElement().asString().contains("an FDT", "1048576");
  }

  @Test
  void lendsAnObjectOnlyForTheCall() throws IOException {
    List<ReceivedObject> kept = new ArrayList<>();
    rig.listen(kept::add);
    rig.send(table(0, fileOf(1, "a", "one")), whole(1, "one"));
    try (InputStream late = kept.get(0).open()) {
      assertThatThrownBy(late::read).hasMessageContaining("lent");
    }
  }
}
