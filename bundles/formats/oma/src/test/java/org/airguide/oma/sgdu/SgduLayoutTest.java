package org.airguide.oma.sgdu;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.airguide.base.bytes.MalformedException;
import org.airguide.fixtures.Hex;
import org.junit.jupiter.api.Test;

class SgduLayoutTest {
  private static final String A = " 3c612f3e ";
  private static final String SDP = " 763d30 ";

  private static List<String> read(byte[] bytes, Set<SgduLayout> layouts) throws IOException {
    List<String> read = new ArrayList<>();
    SgduLayout.open(new BufferedInputStream(new ByteArrayInputStream(bytes)), layouts, 100)
        .orElseThrow(() -> new MalformedException("no layout"))
        .read(
            new Sgdu.Entries() {
              @Override
              public void take(SgduEntry entry) {
                read.add(
                    describe(entry)
                        + (entry.id().isEmpty() ? "" : " " + entry.id() + " " + entry.validity()));
              }

              @Override
              public void skipped(long transportId, String cause) {
                read.add(transportId + " skipped: " + cause);
              }
            });
    return read;
  }

  private static List<String> read(String hex) throws IOException {
    return read(Hex.bytes(hex), EnumSet.allOf(SgduLayout.class));
  }

  private static String describe(SgduEntry entry) {
    return "%d v%d %s %s%s"
        .formatted(
            entry.transportId(),
            entry.version(),
            entry.body(),
            new String(entry.bytes(), UTF_8),
            entry.operation().map(one -> " " + one).orElse(""));
  }

  @Test
  void readsThePublishedLayoutWithReservedBitsSetAndAnExtension() throws IOException {
    assertThat(
            read(
                "00000018 ffff 000003 00000001 fffffffe 00000000 00000002 00000007 00000006 00000003 00000000 00000015"
                    + " 00 01"
                    + A
                    + " 01 83aa7e81 00000000 7300"
                    + " 763d30 00"
                    + " 80 0000"
                    + " 81 00000000 aabb"))
        .containsExactly(
            "1 v4294967294 XML <a/>",
            "2 v7 SDP v=0\0 s 1970-01-01T00:00:01Z/..",
            "3 skipped: its encoding 128 is unknown");
  }

  @Test
  void readsBothDraftLayouts() throws IOException {
    assertThat(
            read(
                "0000 0002 00000001 00000005 0000 00000002 00000006 000a 00000000 0001"
                    + A
                    + "00000000 0000"
                    + SDP))
        .containsExactly("1 v5 XML <a/>", "2 v6 SDP v=0");
    assertThat(
            read(
                "0000 0002 00000001 00000005 00000003 0000 00000002 00000006 00000001 000c 00000000 00000001"
                    + A
                    + "00000000 00000001"))
        .containsExactly("1 v5 XML <a/> CHANGE_PARTS", "2 v6 XML  DELETE");
  }

  @Test
  void aDraftOffsetMayPointAtTheFragmentItself() throws IOException {
    assertThat(
            read(
                "0000 0003 00000001 00000000 0006 00000002 00000000 000e 00000003 00000000 0018 00000000 0001"
                    + A
                    + "00000001"
                    + A
                    + "00000000 0000"
                    + SDP))
        .containsExactly("1 v0 XML <a/>", "2 v0 ENVELOPE_3GPP <a/>", "3 v0 SDP v=0");
  }

  @Test
  void writesWhatTheTablesSay() {
    List<SgduEntry> one =
        List.of(
            new SgduEntry(1, 5, SgduEntry.Body.XML, "<a/>".getBytes(UTF_8))
                .withType(2)
                .with(UpdateOperation.ADD_PARTS));
    assertThat(SgduLayout.PUBLISHED.write(one))
        .isEqualTo(Hex.bytes("00000000 0000 000001 00000001 00000005 00000000 00 02" + A));
    assertThat(SgduLayout.DRAFT.write(one))
        .isEqualTo(Hex.bytes("0000 0001 00000001 00000005 0000 00000000 0001" + A));
    assertThat(SgduLayout.UPDATES.write(one))
        .isEqualTo(Hex.bytes("0000 0001 00000001 00000005 00000002 0000 00000000 00000001" + A));
  }

  @Test
  void aForcedLayoutTakesNoOther() {
    byte[] draft = Hex.bytes("0000 0001 00000001 00000005 0000 00000000 0001" + A);
    assertThatThrownBy(() -> read(draft, EnumSet.of(SgduLayout.PUBLISHED, SgduLayout.UPDATES)))
        .hasMessage("no layout");
  }

  @Test
  void anOversizedFragmentCostsOnlyItselfButACutCostsTheUnit() throws IOException {
    String header = "00000000 0000 000002 00000001 00000000 00000000 00000002 00000000 000000c8";
    assertThat(read(header + "00".repeat(200) + "0000" + A))
        .containsExactly("1 skipped: past the limit of 100 bytes for a fragment", "2 v0 XML <a/>");
    assertThatThrownBy(() -> read(header + "00".repeat(150))).hasMessageContaining("cut short");
  }

  @Property(seed = "3", tries = 2000)
  void eachLayoutIsToldFromTheOthers(@ForAll long seed, @ForAll SgduLayout layout)
      throws IOException {
    List<SgduEntry> entries = pieces(new Random(seed), layout);
    assertThat(read(layout.write(entries), EnumSet.allOf(SgduLayout.class)))
        .isEqualTo(entries.stream().map(SgduLayoutTest::describe).toList());
  }

  @Property(seed = "4", tries = 5000)
  void damageIsNeverAnUncheckedException(@ForAll long seed, @ForAll SgduLayout layout)
      throws IOException {
    Random random = new Random(seed);
    byte[] bytes = layout.write(pieces(random, layout));
    bytes[random.nextInt(bytes.length)] = (byte) random.nextInt();
    try {
      assertThat(
              read(
                      Arrays.copyOf(bytes, bytes.length - random.nextInt(3)),
                      EnumSet.allOf(SgduLayout.class))
                  .size())
          .isLessThanOrEqualTo(bytes.length / 10);
    } catch (MalformedException e) {
      assertThat(e).hasMessageMatching("no layout|it is cut short.*");
    }
  }

  private static List<SgduEntry> pieces(Random random, SgduLayout layout) {
    List<SgduEntry> entries = new ArrayList<>();
    for (int left = random.nextInt(5); left >= 0; left--) {
      SgduEntry entry =
          new SgduEntry(
              number(random),
              number(random),
              SgduEntry.Body.XML,
              ("<a>" + "x".repeat(random.nextInt(60)) + "</a>").getBytes(UTF_8));
      entries.add(
          layout == SgduLayout.UPDATES
              ? entry.with(UpdateOperation.of(random.nextInt(6)).orElseThrow())
              : entry);
    }
    return entries;
  }

  /** Small numbers are what could pass for another layout's fields. */
  private static long number(Random random) {
    return random.nextBoolean() ? random.nextInt(3) : random.nextInt() & 0xFFFFFFFFL;
  }
}
