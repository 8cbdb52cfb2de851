package org.airguide.flute;

import static org.airguide.flute.AlcPackets.FLOW;
import static org.airguide.flute.AlcPackets.NOW;
import static org.airguide.flute.AlcPackets.close;
import static org.airguide.flute.AlcPackets.lct;
import static org.airguide.flute.AlcPackets.random;
import static org.airguide.flute.AlcPackets.round;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.lang.reflect.Proxy;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.airguide.fec.Coding;
import org.airguide.fec.FecScheme;
import org.airguide.fec.FecSchemes;
import org.airguide.fixtures.Hex;
import org.airguide.fixtures.TestEnvironment;
import org.airguide.flute.send.FluteSender;
import org.airguide.flute.send.LossyChannel;
import org.airguide.flute.send.OutgoingFile;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Reception that needs repair symbols. */
class RepairTest {
  private static final byte[] FILE = random(3, 300_001);

  @TempDir Path folder;

  static Stream<Named<FecScheme>> schemes() {
    return Stream.concat(
            FecSchemes.all().stream().filter(scheme -> scheme.encodingId() != 0),
            Stream.of(FecSchemes.raptor(10_000), FecSchemes.raptorQ(10_000)))
        .map(scheme -> Named.of(scheme.name(), scheme));
  }

  static Stream<String> objectVectors() throws IOException {
    String all = Files.readString(TestEnvironment.shared("data/fec/raptorq-rfc6330-objects.txt"));
    return Arrays.stream(all.substring(all.indexOf("case ")).split("\n\n"));
  }

  @ParameterizedTest
  @MethodSource("schemes")
  void comesOutOfATunnelWithTheFileInOneRound(FecScheme scheme) {
    FluteRig rig = new FluteRig();
    LossyChannel channel = new LossyChannel(1, rig.receiver).loss(0.05).tunnel(60, 50);
    round(sender(scheme, 70), NOW).forEach(packet -> channel.accept(FLOW, ByteBuffer.wrap(packet)));
    assertThat(rig.heard.only()).isEqualTo(FILE);
    assertThat(rig.codes()).isEmpty();
  }

  /** Neither run has enough alone, and no symbol comes twice. */
  @ParameterizedTest
  @MethodSource("schemes")
  void keepsRepairSymbolsAcrossARestart(FecScheme scheme) throws IOException {
    FluteSender sender = sender(scheme, 70);
    List<byte[]> first = repairsOf(round(sender, NOW));
    List<byte[]> second = repairsOf(round(sender, NOW));
    assertThat(RestartTest.run(folder, rig -> rig.send(first)).heard.objects).isEmpty();
    assertThat(RestartTest.run(folder.resolve("other"), rig -> rig.send(second)).heard.objects)
        .isEmpty();
    assertThat(RestartTest.run(folder, rig -> rig.send(second)).heard.only()).isEqualTo(FILE);
  }

  /** The symbols are those of two other RaptorQ libraries, with padding, blocks and sub-blocks. */
  @ParameterizedTest(name = "{index}")
  @MethodSource("objectVectors")
  void receivesAndSendsTheSymbolsOfOtherImplementations(String vector) throws Exception {
    Map<String, String> fields = new HashMap<>();
    List<String[]> symbols = new ArrayList<>();
    for (String line : vector.lines().toList()) {
      String[] words = line.split(" ");
      if (words[0].equals("symbol")) {
        symbols.add(words);
      } else {
        fields.put(words[0], words[1]);
      }
    }
    FluteRig rig = new FluteRig();
    List<String> packets = new ArrayList<>();
    for (String[] symbol : symbols) {
      int esi = Integer.parseInt(symbol[2]);
      String payload = String.format("%02x%06x%s", Integer.parseInt(symbol[1]), esi, symbol[3]);
      byte[] packet = lct(1, 6, "4004" + fields.get("oti") + "0000", Hex.bytes(payload));
      packets.add(Hex.of(packet));
      if (esi >= 3) {
        rig.send(packet);
      }
    }
    rig.send(close());
    byte[] file = rig.heard.only();
    assertThat(Hex.of(MessageDigest.getInstance("SHA-256").digest(file)))
        .isEqualTo(fields.get("source-sha256"));

    Coding coding = FecSchemes.byId(6).orElseThrow().read(Hex.bytes(fields.get("oti")));
    FluteSender sender = FluteSender.builder(1).fec(always(coding), 1).withoutFileTable().build();
    sender.add(OutgoingFile.of("a", file));
    List<byte[]> sent = round(sender, NOW);
    assertThat(sent.size()).isGreaterThan((int) coding.layout().symbols());
    // The sender may leave out the padding at the end.
    assertThat(sent)
        .allMatch(packet -> packets.stream().anyMatch(theirs -> theirs.startsWith(Hex.of(packet))));
  }

  @Test
  void deliversNothingThatADamagedRepairSymbolHasSpoilt() {
    FluteRig rig = new FluteRig();
    List<byte[]> packets = repairsOf(round(sender(FecSchemes.byId(5).orElseThrow(), 100), NOW));
    packets.get(10)[500] ^= 1;
    rig.send(packets);
    assertThat(rig.heard.objects).isEmpty();
    assertThat(rig.heard.losses).containsExactly("1 CORRUPT");
  }

  private static FluteSender sender(FecScheme scheme, int repairPercent) {
    FluteSender sender = FluteSender.builder(1).fec(scheme, repairPercent).interleave(4).build();
    sender.add(OutgoingFile.of("a", FILE));
    return sender;
  }

  /** The FDT, and of the file its repair symbols alone. */
  private static List<byte[]> repairsOf(List<byte[]> round) {
    List<byte[]> table = round.stream().filter(packet -> packet[15] == 0).toList();
    return Stream.concat(
            table.stream(), round.stream().skip(table.size() + (FILE.length + 1399) / 1400))
        .toList();
  }

  private static FecScheme always(Coding coding) {
    return (FecScheme)
        Proxy.newProxyInstance(
            FecScheme.class.getClassLoader(),
            new Class<?>[] {FecScheme.class},
            (proxy, method, arguments) -> coding);
  }
}
