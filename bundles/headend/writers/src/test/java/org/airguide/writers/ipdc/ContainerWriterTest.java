package org.airguide.writers.ipdc;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Size;
import org.airguide.api.bearer.Flow;
import org.airguide.api.delivery.Session;
import org.airguide.fixtures.Hex;
import org.airguide.ipdc.bootstrap.EsgAccessPoint;
import org.airguide.ipdc.container.EncapsulatedFragment;
import org.airguide.ipdc.container.EsgContainer;
import org.airguide.ipdc.container.EsgInitMessage;
import org.airguide.ipdc.container.SessionPartition;
import org.junit.jupiter.api.Test;

class ContainerWriterTest {

  @Test
  void theWriterGivesTheBytesOfTheTables() {
    assertThat(
            ContainerWriter.of(
                List.of(
                    EncapsulatedFragment.auxiliary(9, 2, "u", "t/p", new byte[] {0x41}),
                    EncapsulatedFragment.xml(7, 254, 0x23, "<S/>".getBytes(UTF_8)))))
        .isEqualTo(
            Hex.bytes(
                "03  01 00 000019 000012  02 00 00002b 000010  e0 00 00003b 00000c"
                    + "  ff 21  00 000000 fe 000007  01 000007 02 000009  01 6964656e7469747900 7500 742f7000  0023 04 3c532f3e  0001 00 01 41"));
    Session session = Session.of(Flow.parse("udp://192.0.2.1@233.252.0.1:4000"), 5);
    assertThat(
            ContainerWriter.init(
                new EsgInitMessage(0xF2, Map.of("e", "n")),
                List.of(SessionPartition.ofServices(session, "a", "m")),
                List.of()))
        .isEqualTo(
            Hex.bytes(
                "03  02 00 000019 000005  e1 ff 00001e 00001b  e2 00 000039 00000d  01 6500 6e00"
                    + "  01 ff 0001 0000 00  01 7f  00 c0000201 e9fc0001 0fa0 0005 04 6100 6d00  f2 7f 04 01  01 07 01 0001 0003 0000"));
    assertThat(
            EsgAccessPoint.write(
                List.of(
                    EsgAccessPoint.onAir(1, 3344, true, session),
                    EsgAccessPoint.onAir(2, 7, false, session),
                    EsgAccessPoint.onWeb(8, EsgAccessPoint.Role.INTERACTIVE, List.of("ab")))))
        .isEqualTo(
            Hex.bytes(
                "0003  01 0f bf 0d10 c0000201 e9fc0001 0fa0 0005  02 10 07 00 0d 3f c0000201 e9fc0001 0fa0 0005  02 07 08 01 04 b1 02 6162"));
  }

  @Property(tries = 100, seed = "8")
  void whatIsWrittenIsRead(@ForAll @Size(max = 20) List<@Size(max = 300) byte[]> bodies)
      throws IOException {
    List<EncapsulatedFragment> fragments =
        IntStream.range(0, bodies.size())
            .mapToObj(
                i ->
                    i % 3 == 0
                        ? EncapsulatedFragment.auxiliary(i, i, "ü" + i, "a/b", bodies.get(i))
                        : EncapsulatedFragment.xml(i, 255 - i, 0x21, bodies.get(i)))
            .toList();
    List<EncapsulatedFragment> back = new ArrayList<>();
    read(ContainerWriter.of(fragments)).forEach(1024, back::add);
    assertThat(back).usingRecursiveComparison().isEqualTo(fragments);
  }

  private static EsgContainer read(byte[] bytes) throws IOException {
    return EsgContainer.read(() -> new ByteArrayInputStream(bytes));
  }
}
