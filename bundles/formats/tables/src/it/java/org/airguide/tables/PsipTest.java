package org.airguide.tables;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static org.airguide.tables.Sections.ascii;
import static org.airguide.tables.Sections.join;
import static org.airguide.tables.Sections.loop;
import static org.airguide.tables.Sections.number;
import static org.airguide.tables.Sections.section;
import static org.airguide.tables.Sections.sized;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.airguide.api.guide.Viewer;
import org.airguide.api.model.Content;
import org.airguide.api.model.Rating;
import org.airguide.base.bytes.ByteWriter;
import org.airguide.fixtures.RecordedFindings;
import org.airguide.testkit.TestReceiver;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** No real ETT or CVCT is to hand. These have the layouts that TSDuck and Wireshark read. */
class PsipTest {
  /** Noon on 1 May 2030 in GPS time, which is 18 s ahead. */
  private static final long NOON = TestReceiver.NOON.getEpochSecond() - 315_964_800 + 18;

  private static final byte[] STT = section(0xCD, 0, 0, 0, 0, "00", number(4, NOON), "12 0000");
  private static final byte[] VCT = vct(0xC8, 0, channel("One", 7, 1, 0x51, 0x0002, 1));

  private final RecordedFindings findings = new RecordedFindings();
  @TempDir private Path folder;
  private TestReceiver receiver;
  private TunedMultiplex air;

  @BeforeEach
  void start() throws IOException {
    receiver = new TestReceiver(folder, findings);
    receiver.parts.add(TestReceiver.Part.PORTS);
    air = new TunedMultiplex(receiver.start(), "psip", 177);
  }

  @AfterEach
  void stop() throws IOException {
    receiver.close();
  }

  /** Takes table types and their PIDs in turn. */
  private static byte[] mgt(int version, int... tables) {
    ByteWriter out = new ByteWriter().u8(0).u16(tables.length / 2);
    for (int i = 0; i < tables.length; i += 2) {
      out.u16(tables[i]).u16(0xE000 | tables[i + 1]).u8(0xE0).u32(0).u16(0xF000);
    }
    return section(0xC7, 0, version, 0, 0, out.toByteArray(), "f000");
  }

  private static byte[] vct(int id, int version, byte[]... channels) {
    return section(
        id,
        0x51,
        version,
        0,
        0,
        "00",
        number(1, channels.length),
        join((Object[]) channels),
        "fc00");
  }

  private static byte[] channel(
      String name, int major, int minor, int stream, int flags, int source, Object... descriptors) {
    return join(
        Arrays.copyOf(name.getBytes(UTF_16BE), 14),
        number(3, 0xF00000 | major << 10 | minor),
        "04 00000000",
        number(2, stream),
        "0003",
        number(2, flags),
        number(2, source),
        loop(0xFC00, descriptors));
  }

  private static byte[] text(String text) {
    return join("01", ascii("eng"), "01 00 00", sized(ascii(text)));
  }

  private static byte[] event(int id, int start, byte[] title, Object... descriptors) {
    return join(
        number(2, 0xC000 | id),
        number(4, NOON + 60L * start),
        number(3, 0xD00000 | 1800),
        sized(title),
        loop(0xF000, descriptors));
  }

  private static byte[] eit(int version, byte[]... events) {
    return section(0xCB, 1, version, 0, 0, "00", number(1, events.length), join((Object[]) events));
  }

  private static byte[] ett(int version, int id, byte[] text) {
    return section(0xCC, 0, version, 0, 0, "00 0001", number(2, id), text);
  }

  private List<String> described() {
    return TunedMultiplex.programmes(receiver, "One").stream()
        .map(one -> one.content().orElseThrow())
        .map(one -> one.names() + ":" + one.descriptions())
        .toList();
  }

  @Test
  void aSoundForTheVisuallyImpairedIsAudioDescription() {
    air.send(mgt(0, 0x100, 0x1D00), VCT, STT);
    air.deliver();
    air.send(
        0x1D00,
        eit(
            0,
            event(1, 0, text("AC-3"), "8103 08 28 45"),
            event(2, 30, text("E-AC-3"), "cc03 80 d2 00"),
            event(3, 60, text("Main"), "8103 08 28 05", "cc03 80 c2 00", "8601 e0")));
    air.deliver();
    assertThat(TunedMultiplex.programmes(receiver, "One"))
        .map(one -> one.content().orElseThrow().flags().toString())
        .containsExactly("[AUDIO_DESCRIPTION]", "[AUDIO_DESCRIPTION]", "[]");
  }

  @Test
  void textsJoinTheirEventsWhicheverComesFirstAndOutliveARestart() throws IOException {
    byte[] guide = mgt(0, 0x100, 0x1D00, 0x200, 0x1E00, 4, 0x1E80);
    byte[] events = eit(0, event(1, 0, text("A")), event(2, 30, text("B")));
    air.send(guide, VCT, STT);
    assertThat(air.reader.pids()).containsOnly(0x1FFB, 0x1D00, 0x1E00, 0x1E80);
    air.send(0x1E00, ett(0, 1 << 2 | 2, text("First")));
    air.send(0x1E80, ett(0, 0, text("The channel")));
    air.deliver();
    air.send(0x1D00, events);
    air.deliver();
    assertThat(described()).containsExactly("A:First", "B:");
    assertThat(receiver.completeness().isComplete()).isFalse();
    air.send(0x1E00, ett(0, 2 << 2 | 2, text("Second")));
    air.deliver();
    assertThat(receiver.completeness().isComplete()).isTrue();

    air.close();
    receiver.restart();
    air = new TunedMultiplex(receiver, "psip", 177);
    String before = TunedMultiplex.storeState(folder);
    air.send(guide, VCT, STT);
    air.send(0x1D00, events);
    air.deliver();
    air.send(0x1E00, ett(0, 2 << 2 | 2, text("Second")));
    air.deliver();
    assertThat(TunedMultiplex.storeState(folder)).isEqualTo(before);
    assertThat(described()).containsExactly("A:First", "B:Second");
    assertThat(TunedMultiplex.listing(receiver, "One")).containsExactly("0 A", "30 B");
    assertThat(receiver.services().get(0).descriptions()).hasToString("The channel");
  }

  @Test
  void theTablesMoveUpEveryThreeHoursAndAnIdMayBeUsedAgain() {
    byte[] spanning = event(1, 170, text("B"));
    byte[] second = eit(0, spanning, event(2, 200, text("C")));
    air.send(mgt(0, 0x100, 0x1D00, 0x101, 0x1D01, 0x102, 0x1D02), VCT, STT);
    air.send(0x1D00, eit(0, event(2, 0, text("A")), spanning));
    air.send(0x1D01, second);
    air.send(0x1D02, eit(0, event(1, 400, text("D"))));
    air.deliver();
    assertThat(TunedMultiplex.listing(receiver, "One"))
        .containsExactly("0 A", "170 B", "200 C", "400 D");
    air.send(mgt(1, 0x100, 0x1D01), VCT);
    air.send(0x1D01, second);
    air.deliver();
    assertThat(TunedMultiplex.listing(receiver, "One")).containsExactly("170 B", "200 C");
  }

  @Test
  void eventsWaitForTheOffsetOfGpsTime() {
    air.send(mgt(0, 0x100, 0x1D00), VCT);
    air.send(0x1D00, eit(0, event(1, 0, text("A"))));
    air.deliver();
    assertThat(receiver.services()).isEmpty();
    air.deliver(STT);
    assertThat(TunedMultiplex.programmes(receiver, "One").get(0).start())
        .isEqualTo(TestReceiver.NOON);
  }

  @Test
  void aCableTableHasNumbersOfOnePartAndHiddenChannels() {
    byte[] named = channel("Short", 0x3F1, 5, 0x51, 0x2002, 1, "a0", sized(text("The long name")));
    byte[] inactive = channel("Off", 8, 1, 0x52, 0x1003, 2);
    air.deliver(
        mgt(0, 2, 0x1FFB),
        STT,
        vct(0xC9, 0, named, inactive, channel("Test", 9, 1, 0x51, 0x1202, 3)));
    assertThat(receiver.services())
        .map(
            one ->
                one.channel().orElseThrow()
                    + " "
                    + one.names()
                    + one.types()
                    + one.isScrambled().orElseThrow())
        .containsExactly("8.1 Off[RADIO]false", "1029 The long name[TV]true");
    assertThat(receiver.services())
        .map(
            one ->
                receiver
                    .ask(view -> view.tunings(one.key(), Viewer.ANYONE))
                    .get(0)
                    .transportStreamService()
                    .orElseThrow())
        .map(
            one ->
                one.deliverySystem()
                    + " "
                    + one.transportStreamId()
                    + " "
                    + one.frequency().orElse(0))
        .containsExactly("ATSC_CABLE 82 0", "ATSC_CABLE 81 177000000");
    air.deliver(vct(0xC9, 1, named));
    assertThat(receiver.services()).hasSize(1);
  }

  @Test
  void readsEachPlainModeAndReportsHuffmanText() {
    air.send(mgt(0, 0x100, 0x1D00), VCT, STT);
    air.send(
        0x1D00,
        eit(
            0,
            event(
                1,
                0,
                join(
                    "02",
                    ascii("rus"),
                    "02 0004 02 1430 003f 04 0020d55c",
                    ascii("spa"),
                    "01 0000 01 f1")),
            event(
                2,
                30,
                join("01", ascii("eng"), "01 01ff 02 a5c3"),
                "87",
                sized("c1 01 03 04f1 00f4 06f1 00"))));
    air.deliver();
    List<Content> contents =
        TunedMultiplex.programmes(receiver, "One").stream()
            .map(one -> one.content().orElseThrow())
            .toList();
    assertThat(contents.get(0).names().byLanguage()).isEqualTo(Map.of("ru", "Да 한", "es", "ñ"));
    assertThat(contents.get(1).names().byLanguage()).isEmpty();
    assertThat(contents.get(1).ratings())
        .singleElement()
        .returns("TV-14 V FV", Rating::label)
        .returns(14, Rating::level);
    assertThat(findings.codes()).containsExactly("tables.unreadable-text");
  }
}
