package org.airguide.flute;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.airguide.flute.AlcPackets.NOW;
import static org.airguide.flute.AlcPackets.round;
import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.airguide.base.text.UntrustedText;
import org.airguide.fec.FecSchemes;
import org.airguide.fixtures.TestEnvironment;
import org.airguide.flute.send.FluteSender;
import org.airguide.flute.send.OutgoingFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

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

  /**
   * 150,000 bytes are 108 symbols in two blocks. Wireshark 4.0 does not know RFC 5510 (IDs 2 and
   * 5).
   */
  @ParameterizedTest
  @CsvSource({
    "1, 1 0 150000 1400 2 1 4 1 0x0000003b",
    "6, 6 150000 1400 2 1 4 1 0x0000003b",
    "129, '129 0,0 150000 1400 64 255 54 1 0x0000003b'"
  })
  void readsTheFecFieldsOfTheLastRepairSymbol(int encodingId, String expected) throws Exception {
    FluteSender sender =
        FluteSender.builder(1).fec(FecSchemes.byId(encodingId).orElseThrow(), 10).build();
    sender.add(OutgoingFile.of("a.bin", new byte[150_000]));
    assertThat(
            dissect(
                round(sender, NOW),
                "rmt-fec.encoding_id",
                "rmt-fec.instance_id",
                "rmt-fec.fti.transfer_length",
                "rmt-fec.fti.encoding_symbol_length",
                "rmt-fec.fti.max_source_block_length",
                "rmt-fec.fti.max_number_encoding_symbols",
                "rmt-fec.fti.num_blocks",
                "rmt-fec.fti.num_subblocks",
                "rmt-fec.fti.alignment",
                "rmt-fec.sbl",
                "rmt-fec.sbn",
                "rmt-fec.esi",
                "_ws.malformed"))
        .last()
        .isEqualTo(expected);
  }

  private List<String> dissect(List<byte[]> packets, String... fields) throws Exception {
    Path capture = folder.resolve("sent.pcap");
    PcapFile.write(capture, packets);
    List<String> command =
        new ArrayList<>(
            List.of(
                TestEnvironment.program("tshark"),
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
    return output.lines().map(UntrustedText::collapse).toList();
  }
}
