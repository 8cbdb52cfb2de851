package org.airguide.flute;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.airguide.flute.Packets.NOW;
import static org.airguide.flute.Packets.round;
import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.airguide.fixtures.Outside;
import org.airguide.flute.send.FluteSender;
import org.airguide.flute.send.OutgoingFile;
import org.airguide.wire.Text;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Wireshark's dissectors read the sender's fields as they were meant. */
class WiresharkTest {
  @TempDir Path folder;

  @Test
  void readsTheHeadersAndTheTable() throws Exception {
    FluteSender sender =
        FluteSender.builder(0x1234_5678_9ABCL)
            .version(2)
            .blockSymbols(2)
            .firstInstanceId(77)
            .withTime()
            .build();
    sender.put(BigInteger.valueOf(70_000), OutgoingFile.of("a.bin", new byte[3000]));
    List<byte[]> packets = round(sender, NOW);
    sender.closeSession();
    packets.add(Arrays.copyOf(sender.datagram().array(), sender.datagram().remaining()));
    assertThat(
            dissect(
                packets,
                "rmt-lct.version",
                "rmt-lct.tsi64",
                "rmt-lct.toi64",
                "rmt-lct.flute_version",
                "rmt-lct.fdt_instance_id",
                "rmt-fec.sbn",
                "rmt-fec.esi",
                "rmt-lct.flags.close_session",
                "_ws.expert"))
        .containsExactly(
            "1 20015998343868 0 2 77 0 0x00000000 0",
            "1 20015998343868 70000 0 0x00000000 0",
            "1 20015998343868 70000 0 0x00000001 0",
            "1 20015998343868 70000 1 0x00000000 0",
            "1 20015998343868 1");
    assertThat(
            dissect(
                    packets,
                    "rmt-fec.encoding_id",
                    "rmt-fec.fti.transfer_length",
                    "rmt-fec.fti.encoding_symbol_length",
                    "rmt-fec.fti.max_source_block_length")
                .get(1))
        .isEqualTo("0 3000 1400 2");
    assertThat(dissect(packets, "xml.attribute").get(0))
        .contains("TOI=\"70000\"", "Content-Location=\"a.bin\"");
  }

  private List<String> dissect(List<byte[]> packets, String... fields) throws Exception {
    Path capture = folder.resolve("sent.pcap");
    Pcap.write(capture, packets);
    List<String> command =
        new ArrayList<>(
            List.of(
                Outside.program("tshark"),
                "-n",
                "-r",
                capture.toString(),
                "-d",
                "udp.port==4000,alc",
                "-T",
                "fields"));
    Arrays.stream(fields).forEach(field -> command.addAll(List.of("-e", field)));
    Path errors = folder.resolve("errors");
    Process tshark = new ProcessBuilder(command).redirectError(errors.toFile()).start();
    String output = new String(tshark.getInputStream().readAllBytes(), UTF_8);
    assertThat(tshark.waitFor()).as(Files.readString(errors)).isZero();
    return output.lines().map(Text::collapse).toList();
  }
}
