package org.airguide.flute;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.airguide.api.bearer.Flow;
import org.airguide.api.delivery.RouteChannel;
import org.airguide.api.delivery.Session;
import org.airguide.base.bytes.ByteWriter;
import org.airguide.fec.BlockEncoder;
import org.airguide.fec.FecException;
import org.airguide.fec.FecSchemes;
import org.airguide.fixtures.Hex;
import org.airguide.flute.send.FluteSender;
import org.airguide.flute.send.OutgoingFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** RaptorQ repair flows. The transport objects are laid out here, by RFC 9223 5.6 and 5.7. */
class RouteRepairTest {
  private static final int T = 16;
  private static final Flow GROUP = AlcPackets.FLOW.fromAnySource();

  /** RFC 6330 3.3: F unknown, T = 16, one block, one sub-block, alignment 4. */
  private static final byte[] OTI = Hex.bytes("0000000000 00 0010 01 0001 04");

  private final FluteRig rig = new FluteRig();

  private static byte[] transportObject(byte[] content) {
    int size = (content.length + 4 + T - 1) / T * T;
    return ByteBuffer.allocate(size).put(content).putInt(size - 4, content.length).array();
  }

  /** Repair packets on TSI 9. */
  private static List<byte[]> repair(long toi, byte[] superObject, int count) throws FecException {
    int k = superObject.length / T;
    BlockEncoder encoder =
        FecSchemes.raptorQ(1 << 20).plan(superObject.length, T, k, 0).encoder(k, superObject);
    List<byte[]> packets = new ArrayList<>();
    for (int esi = k; esi < k + count; esi++) {
      byte[] symbol = new byte[T];
      encoder.repair(esi, symbol, 0);
      byte[] packet =
          AlcPackets.lct(toi, 0, "", new ByteWriter().u32(esi).bytes(symbol).toByteArray());
      packet[11] = 9;
      packets.add(packet);
    }
    return packets;
  }

  /** Sends an object in pieces of 25 bytes, which straddle symbols, but for some pieces. */
  private void sendBut(long toi, byte[] content, boolean withLength, Set<Integer> lost) {
    for (int at = 0; at < content.length; at += 25) {
      byte[] data = Arrays.copyOfRange(content, at, Math.min(content.length, at + 25));
      if (!lost.contains(at / 25)) {
        rig.send(
            RouteTest.source(toi, 1, withLength ? RouteTest.tol(content.length) : "", at, data));
      }
    }
  }

  private void declare(RouteChannel.Protected... parts) {
    String table = "<FDT-Instance fileTemplate='f$TOI$'/>";
    rig.receiver.declare(
        new RouteChannel(Session.of(GROUP, 1)).withFileTable(AlcPackets.utf8(table)));
    rig.receiver.declare(new RouteChannel(Session.of(GROUP, 9)).withRepair(OTI, List.of(parts)));
  }

  private static RouteChannel.Protected part(int factor, int offset, int symbols) {
    return new RouteChannel.Protected(Session.of(GROUP, 1), factor, offset, symbols);
  }

  @ParameterizedTest
  @ValueSource(ints = {300, 301, 303, 304})
  void repairsAnObjectWhereverItsLengthFieldFalls(int length) throws FecException {
    byte[] content = AlcPackets.random(length, length);
    declare(part(1, 0, 0));
    sendBut(20, content, true, Set.of(2, 7));
    assertThat(rig.heard.objects).isEmpty();
    rig.send(repair(20, transportObject(content), 8));
    assertThat(rig.heard.only()).isEqualTo(content);
    assertThat(rig.codes()).isEmpty();
  }

  @Test
  void learnsALengthThatNoPacketGaveFromTheRepairedTrailer() throws FecException {
    byte[] content = AlcPackets.random(1, 290);
    declare(part(1, 1, 19));
    sendBut(21, content, false, Set.of(11));
    rig.send(repair(20, transportObject(content), 5));
    assertThat(rig.heard.only()).isEqualTo(content);
  }

  @Test
  void usesADeliveredObjectToRepairItsNeighbourInASuperObject() throws FecException {
    byte[] first = AlcPackets.random(1, 400);
    byte[] second = AlcPackets.random(2, 130);
    declare(part(2, 0, 0), part(2, 1, 0));
    sendBut(20, first, true, Set.of());
    sendBut(21, second, true, Set.of(1));
    byte[] both =
        new ByteWriter().bytes(transportObject(first)).bytes(transportObject(second)).toByteArray();
    rig.send(repair(10, both, 5));
    assertThat(rig.heard.objects)
        .extracting(RecordingListener.Item::location)
        .containsExactly("f20", "f21");
    assertThat(rig.heard.objects.get(1).bytes()).isEqualTo(second);
  }

  @Test
  void repairSymbolsOfOtherContentGiveAFindingAndNoObject() throws FecException {
    declare(part(1, 0, 19));
    sendBut(20, AlcPackets.random(1, 290), false, Set.of(11));
    rig.send(repair(20, AlcPackets.random(2, 19 * T), 4));
    assertThat(rig.heard.objects).isEmpty();
    assertThat(rig.codes()).containsExactly("route-repair");
  }

  @Property(tries = 40, seed = "6330")
  void ourSendersFilesSurviveLossInOneRound(@ForAll long seed) {
    Random random = new Random(seed);
    FluteSender sender =
        FluteSender.builder(1)
            .route()
            .symbolLength(400)
            .fec(FecSchemes.byId(6).orElseThrow(), 60)
            .build();
    List<String> sent = new ArrayList<>();
    for (int i = 0; i < 3; i++) {
      byte[] content = AlcPackets.random(seed + i, 12_000 + random.nextInt(9000));
      sender.add(OutgoingFile.of("f" + i, content));
      sent.add(Hex.of(content));
    }
    try (FluteRig own = new FluteRig()) {
      own.receiver.declare(
          new RouteChannel(Session.of(GROUP, 1)).withRepair(new byte[0], List.of(part(1, 0, 0))));
      List<byte[]> round = AlcPackets.round(sender, own.now());
      int phase = random.nextInt(5);
      IntStream.range(0, round.size())
          .filter(i -> i % 5 != phase)
          .forEach(i -> own.send(round.get(i)));
      assertThat(own.heard.objects.stream().map(item -> Hex.of(item.bytes())))
          .containsExactlyElementsOf(sent);
    }
  }

  @Property(tries = 60, seed = "331")
  void damagedPacketsNeverThrowAndACleanRoundStillDelivers(@ForAll long seed) {
    Random random = new Random(seed);
    byte[] content = AlcPackets.random(seed, 5000);
    FluteSender sender =
        FluteSender.builder(1)
            .route()
            .symbolLength(200)
            .fec(FecSchemes.byId(6).orElseThrow(), 30)
            .build();
    sender.add(OutgoingFile.of("f", content));
    try (FluteRig own = new FluteRig()) {
      own.receiver.declare(
          new RouteChannel(Session.of(GROUP, 1)).withRepair(OTI, List.of(part(1, 0, 0))));
      for (byte[] packet : AlcPackets.round(sender, own.now())) {
        if (random.nextInt(3) == 0) {
          packet[random.nextInt(Math.min(36, packet.length))] ^= (byte) (1 << random.nextInt(8));
        }
        own.send(packet);
      }
      for (int round = 0; round < 3; round++) {
        own.send(AlcPackets.round(sender, own.now()));
      }
      assertThat(own.heard.objects.stream().filter(item -> item.location().equals("f")))
          .isNotEmpty()
          .allMatch(item -> Arrays.equals(item.bytes(), content));
    }
  }
}
