package org.airguide.ipdc;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.airguide.api.bearer.Flow;
import org.airguide.api.delivery.Session;
import org.airguide.api.format.GuideFilter;
import org.airguide.base.bytes.ByteReader;
import org.airguide.base.bytes.ByteWriter;
import org.airguide.base.bytes.Compression;
import org.airguide.base.bytes.MalformedException;
import org.airguide.fixtures.Hex;
import org.airguide.ipdc.bootstrap.EsgAccessPoint;
import org.airguide.ipdc.container.EncapsulatedFragment;
import org.airguide.ipdc.container.EsgContainer;
import org.airguide.ipdc.container.EsgInitMessage;
import org.airguide.ipdc.container.SessionPartition;
import org.airguide.ipdc.container.Vluimsbf8;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Each binary structure, with its bytes written out from the tables of TS 102 471. */
class StructuresTest {
  /** 7.2.2, 7.3.1, 7.3.3, 6.3.1 and 7.4.5, with the fragments in another order than their ids. */
  private static final String CONTAINER =
      "04  01 00 000021 00001a  02 00 00003b 000008  03 00 000043 000002  e0 00 000045 000011"
          + "  ff 21  00 00000a fe 000007  01 000000 02 123456  e1 000009 00 123457"
          + "  01 00 7500 742f7000"
          + "  aaaa"
          // hasExtension 1, versionId f0, length 0 0011, three bits, hasExtension 0, padding.
          + "  0001 f8 0e 80 03 414243  99  0023 04 3c532f3e";

  @Test
  void aContainerGivesItsFragmentsAndStepsOverTheIndex() throws IOException {
    assertThat(piecesOf(Hex.bytes(CONTAINER)))
        .containsExactly(
            "1193046 v2 type -1 u t/p ABC", "1193047 of kind 225", "7 v254 type 35  text/xml <S/>");
    assertThat(piecesOf(Compression.GZIP.compress(Hex.bytes(CONTAINER)))).hasSize(3);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "000045 000011>000045 000012",
        "000045 000011>000020 000011",
        "000021 00001a>ffffff ffffff",
        "000021 00001a>000021 000019",
        "00 00000a fe>00 000011 fe",
        "00 00000a fe>00 000000 fe",
        "0023 04>0023 05",
        "03 414243>04 414243",
        "0001 f8>0008 f8",
        "742f7000>742f7070",
        "ff 21>ff 22",
        "04  01 00>00  01 00",
        "04  01 00>0f  01 00",
        "0023 04 3c532f3e>0023 ff ffffffff"
      })
  void aPointerOrLengthOutOfRangeIsRefused(String change) {
    String[] texts = change.split(">");
    assertThat(CONTAINER).contains(texts[0]);
    assertThatThrownBy(() -> piecesOf(Hex.bytes(CONTAINER.replace(texts[0], texts[1]))))
        .isInstanceOf(MalformedException.class);
  }

  /**
   * The pointer is exact, one too far as in table E.2, past reserved bytes, and after an
   * IndexingVersion.
   */
  @ParameterizedTest
  @ValueSource(strings = {"f2 7f 04 01", "f2 7f 05 01", "f2 7f 06 01 ffff", "f2 ff 05 09 01"})
  void theInitMessageGivesPrefixesAndPrivateTypes(String header) throws IOException {
    byte[] message = Hex.bytes(header + "  01 0d  01 0001 0003  0001 0005 8001  eeee");
    EsgInitMessage init =
        read(EsgBytes.container(
                Map.of(0xE200, message, 0x0200, Hex.bytes("01 6500 6e00 2f7800")), List.of()))
            .init()
            .orElseThrow();
    assertThat(init.encodingName()).isEqualTo("GZip");
    assertThat(init.prefixes).isEqualTo(Map.of("e", "n"));
    assertThat(init.fragmentTypes).isEqualTo(Map.of(0x8001, "/x"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "f3 7f 40 01 01 03 00 0000",
        "f3 7f 04 01 02 03 00 0000",
        "f3 7f 04 01 01 04 00 0000",
        "f3 7f 04 01 01 07 01 0001 0001 0000"
      })
  void aFaultyInitMessageIsRefused(String message) {
    assertThatThrownBy(() -> read(EsgBytes.init(message)).init())
        .isInstanceOf(MalformedException.class);
  }

  @Test
  void partitionsWithoutStartsBeginWhereTheLowerOneEnds() throws IOException {
    String head = " c0000201 e9fc0001 0fa0 ";
    String declaration =
        "02 7f  0001 0000 00  0000 0101 02  04 7f"
            + "00"
            + head
            + "0001 02 6d00 000c  01"
            + head
            + "0002 02 6d00 00a8  02"
            + head
            + "0003 02 7a00 0018  03"
            + head
            + "0004 02 7a00 00a8";
    assertThat(needed(declaration, null, Set.of())).containsExactly(1L, 2L, 3L, 4L);
    assertThat(needed(declaration, Duration.ofHours(12), Set.of())).containsExactly(1L, 3L);
    assertThat(needed(declaration, Duration.ofHours(13), Set.of())).containsExactly(1L, 2L, 3L);
    assertThat(needed(declaration, null, Set.of("m"))).containsExactly(1L, 2L);
    assertThat(needed(declaration, Duration.ofHours(1), Set.of("ma"))).containsExactly(3L);
  }

  @Test
  void overlappingPartitionsHaveStartsAndAnUnknownFieldLimitsNothing() throws IOException {
    String head = " 20010db8000000000000000000000001 ff0e0000000000000000000000000101 0fa0 ";
    String declaration =
        "02 ff  00f0 0206 01  0000 0101 02  02 ff  00"
            + head
            + "0001 01 02 0000 0030  01"
            + head
            + "0002 03 04 0018 00a8";
    assertThat(needed(declaration, Duration.ofHours(6), Set.of("x"))).containsExactly(1L);
    assertThat(needed(declaration, Duration.ofHours(30), Set.of())).containsExactly(1L, 2L);
    assertThat(partitions(declaration).get(0).session.flow())
        .isEqualTo(Flow.parse("udp://[2001:db8::1]@[ff0e::101]:4000"));
  }

  @Test
  void accessDescriptorsOfBothVersionsAreReadAndLaterAdditionsPassedOver() throws IOException {
    List<EsgAccessPoint> points =
        EsgAccessPoint.read(
            Hex.bytes(
                "0007"
                    + "01 11 bf 0d10 c0000201 e9fc0001 0fa0 0005 eeee"
                    + "03 02 eeee"
                    + "02 28 07 00 25 7f 00000000000000000000000000000000 ff0e0000000000000000000000000101 0fa1 ffff"
                    + "02 0a 08 01 07 72 02 6162 8001 63"
                    + "02 04 09 02 01 ee"
                    + "02 04 0a 01 01 f0"
                    + "02 04 0b 01 01 30"));
    assertThat(points)
        .map(
            point ->
                point.version
                    + " "
                    + point.id
                    + " "
                    + point.role
                    + " "
                    + point.session.map(Session::toString).orElse(point.urls.toString()))
        .containsExactly(
            "1 3344 MULTIPLE_STREAM udp://192.0.2.1@233.252.0.1:4000 TSI 5",
            "2 7 SINGLE_STREAM udp://[ff0e:0:0:0:0:0:0:101]:4001 TSI 65535",
            "2 8 COMPLEMENTARY [ab, c]",
            "2 11 REPAIR []");
    assertThatThrownBy(
            () -> EsgAccessPoint.read(Hex.bytes("0001 01 10 bf 0d10 c0000201 e9fc0001 0fa0 0005")))
        .isInstanceOf(MalformedException.class);
  }

  @Test
  void lengthsHaveSevenBitsToAByte() throws IOException {
    assertThat(Vluimsbf8.read(new ByteReader(Hex.bytes("81 80 05")))).isEqualTo(16_389);
    assertThat(Vluimsbf8.prefix(new ByteWriter(), new byte[16_389]).toByteArray())
        .startsWith(Hex.bytes("81 80 05 00"));
    assertThat(Vluimsbf8.prefix(new ByteWriter(), new byte[127]).toByteArray())
        .startsWith(Hex.bytes("7f 00"));
  }

  @Property(tries = 3000, seed = "8")
  void damageIsRefusedOrHarmless(
      @ForAll @IntRange(max = 85) int at,
      @ForAll byte value,
      @ForAll @IntRange(min = 60, max = 100) int length)
      throws IOException {
    byte[] bytes = Hex.bytes(CONTAINER);
    bytes[at] = value;
    try {
      EsgContainer container = read(Arrays.copyOf(bytes, length));
      container.init();
      container.partitions();
      AtomicInteger total = new AtomicInteger();
      container.forEach(1024, fragment -> total.addAndGet(fragment.bytes.length));
      assertThat(total.get()).isLessThan(length);
    } catch (MalformedException e) {
      assertThat(e).message().isNotBlank();
    }
  }

  private static List<Long> needed(String declaration, Duration horizon, Set<String> services)
      throws IOException {
    return partitions(declaration).stream()
        .filter(
            one -> one.isNeeded(new GuideFilter(horizon, services, Set.of(), Set.of(), true, true)))
        .map(one -> one.session.tsi().orElseThrow())
        .toList();
  }

  private static List<SessionPartition> partitions(String declaration) throws IOException {
    return read(EsgBytes.container(Map.of(0xE1FF, Hex.bytes(declaration)), List.of())).partitions();
  }

  private static EsgContainer read(byte[] bytes) throws IOException {
    return EsgContainer.read(() -> new ByteArrayInputStream(bytes));
  }

  private static List<String> piecesOf(byte[] bytes) throws IOException {
    List<String> seen = new ArrayList<>();
    read(bytes)
        .forEach(
            1024,
            new EsgContainer.Sink() {
              @Override
              public void take(EncapsulatedFragment fragment) throws IOException {
                seen.add(
                    "%d v%d type %d %s %s %s"
                        .formatted(
                            fragment.number,
                            fragment.version,
                            fragment.type,
                            fragment.uri,
                            fragment.mediaType,
                            new String(fragment.content(1024), UTF_8)));
              }

              @Override
              public void unknown(int number, int kind) {
                seen.add(number + " of kind " + kind);
              }
            });
    return seen;
  }
}
