package org.airguide.atsc3.alp;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.Set;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.airguide.api.bearer.Flow;
import org.airguide.base.bytes.ByteReader;
import org.airguide.base.bytes.ByteWriter;
import org.airguide.base.ip.IpWriter;
import org.airguide.fixtures.Hex;
import org.airguide.fixtures.RecordedFindings;
import org.airguide.fixtures.TestEnvironment;
import org.junit.jupiter.api.Test;

class AlpStreamTest {
  private static final Flow FLOW = Flow.parse("udp://192.0.2.1@233.252.0.1:4000");

  private final RecordedFindings findings = new RecordedFindings();
  private final List<String> passed = new ArrayList<>();

  private static byte[] packet(Random random, int length) throws IOException {
    byte[] payload = new byte[length];
    random.nextBytes(payload);
    ByteBuffer packet = new IpWriter().write(FLOW, ByteBuffer.wrap(payload));
    return new ByteReader(packet).bytes(packet.remaining());
  }

  private void push(byte[] stream, Random random) {
    AlpStream alp =
        new AlpStream(findings, "test", ip -> passed.add(Hex.of(ip)), (type, table) -> {});
    for (int at = 0, step; at < stream.length; at += step) {
      step = Math.min(1 + random.nextInt(3000), stream.length - at);
      alp.push(ByteBuffer.wrap(stream, at, step));
    }
    alp.finish();
  }

  /** The headers follow tables 5.1, 5.5 and 5.6 of A/330, and not our writer. */
  @Property(tries = 200, seed = "330")
  void findsSingleSegmentedAndConcatenatedPacketsHoweverTheBytesAreCut(@ForAll long seed)
      throws IOException {
    Random random = new Random(seed);
    ByteWriter stream = new ByteWriter();
    List<String> sent = new ArrayList<>();
    for (int i = 0; i < 60; i++) {
      byte[] one = packet(random, 40 + random.nextInt(900));
      sent.add(Hex.of(one));
      switch (random.nextInt(3)) {
        case 0 -> stream.u16(one.length).bytes(one);
        case 1 -> {
          int cut = 20 + random.nextInt(one.length - 20);
          stream.u16(0x1000 | cut).u8(0).bytes(one, 0, cut);
          stream.u16(0x1000 | one.length - cut).u8(0x0C).bytes(one, cut, one.length - cut);
        }
        default -> {
          byte[] two = packet(random, random.nextInt(900));
          sent.add(Hex.of(two));
          stream.u16(0x1800 | one.length + two.length).u8(0).u16(one.length << 4);
          stream.bytes(one).bytes(two);
        }
      }
    }
    passed.clear();

    push(stream.toByteArray(), random);

    assertThat(passed).isEqualTo(sent);
    assertThat(findings.all()).isEmpty();
  }

  @Property(tries = 100, seed = "332")
  void zerosBetweenPacketsAreNoDamage(@ForAll long seed) throws IOException {
    Random random = new Random(seed);
    ByteWriter stream = new ByteWriter();
    for (int i = 0; i < 10; i++) {
      byte[] one = packet(random, random.nextInt(900));
      stream.u16(one.length).bytes(one).bytes(new byte[random.nextInt(40)]);
    }
    passed.clear();
    push(stream.toByteArray(), random);
    assertThat(passed).hasSize(10);
    assertThat(findings.all()).isEmpty();
  }

  @Property(tries = 1000, seed = "331")
  void lostBytesCostOnlyThePacketThatTheyWereIn(@ForAll long seed) throws IOException {
    Random random = new Random(seed);
    ByteWriter stream = new ByteWriter();
    List<String> whole = new ArrayList<>();
    for (int i = 0; i < 20; i++) {
      byte[] one = packet(random, 100 + random.nextInt(1300));
      if (i == 0) {
        stream.bytes(one, 1, one.length - 1);
      } else if (i == 9) {
        stream.u16(one.length).bytes(one, 0, random.nextInt(one.length - 8));
      } else {
        stream.u16(one.length).bytes(one);
        whole.add(Hex.of(one));
      }
    }
    passed.clear();
    findings.clear();

    push(stream.toByteArray(), random);

    assertThat(passed).isEqualTo(whole);
    assertThat(findings.codes()).contains("atsc3.lost-sync");
  }

  @Test
  void theLinkMapGivesEachFlowsPipes() throws IOException {
    LinkMap map =
        LinkMap.read(
            new ByteReader(
                Hex.bytes(
                    "07 03 01 0a000001 e9fc0002 0001 0fa0 ff 11 22"
                        + "0f 02 0a000001 e9fc0003 0001 0fa0 bf 11 0a000001 e9fc0001 0001 0fa0 3f")));

    assertThat(map.pipesOf(Set.of(FLOW))).containsExactly(3);
    assertThat(map.pipesOf(Set.of(FLOW, Flow.parse("udp://233.252.0.2:4000"))))
        .containsExactly(0, 3);
    assertThat(map.pipesOf(Set.of(Flow.parse("udp://233.252.0.2:4001")))).isEmpty();
  }

  @Test
  void takesNoOtherRecordingForItsOwn() throws IOException {
    AlpFormat format = new AlpFormat(findings);
    for (String other : List.of("dvb/mpe/mpe-demo.ts", "oma/sets/digicap-2020-11-17/sgdd_1220")) {
      byte[] head =
          Arrays.copyOf(Files.readAllBytes(TestEnvironment.shared("data/" + other)), 2048);

      assertThat(format.resembles(head) || format.recognises(head)).as(other).isFalse();
    }
  }
}
