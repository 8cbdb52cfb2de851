package org.airguide.capture;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.airguide.api.bearer.Flow;
import org.airguide.api.bearer.Transmission;
import org.airguide.fixtures.Outside;
import org.airguide.fixtures.RecordedDatagrams;
import org.airguide.fixtures.RecordedFindings;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Wireshark's tools are the outside reference, for reading and for writing. */
class WiresharkTest {
  @TempDir Path folder;

  private static List<String> run(String program, String... arguments) throws Exception {
    List<String> command = new ArrayList<>(List.of(Outside.program(program)));
    command.addAll(List.of(arguments));
    Process process =
        new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.DISCARD).start();
    List<String> lines =
        new String(process.getInputStream().readAllBytes(), UTF_8).lines().toList();
    assertThat(process.waitFor()).isZero();
    return lines;
  }

  private static List<String> tshark(Path capture, String filter) throws Exception {
    String options =
        "-n -o ip.check_checksum:TRUE -o udp.check_checksum:TRUE -T fields -E occurrence=f"
            + " -e frame.time_epoch -e _ws.col.Source -e _ws.col.Destination -e udp.dstport"
            + " -e udp.payload";
    List<String> arguments = new ArrayList<>(List.of("-r", capture.toString(), "-Y", filter));
    arguments.addAll(List.of(options.split(" ")));
    return run("tshark", arguments.toArray(String[]::new)).stream()
        .map(line -> line.split("\t", -1))
        .map(
            field ->
                new BigDecimal(field[0]).movePointRight(6).longValue()
                    + " "
                    + new Flow(
                        Flow.address(field[1]), Flow.address(field[2]), Integer.parseInt(field[3]))
                    + " "
                    + field[4])
        .toList();
  }

  private static List<String> replay(Path capture) throws IOException {
    RecordedDatagrams datagrams = new RecordedDatagrams();
    try (InputStream in = Files.newInputStream(capture)) {
      new CaptureFormat(new RecordedFindings()).replay(in, "test", datagrams);
    }
    return datagrams.lines();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "flute/captures/mad-oma-guide.pcap",
        "flute/captures/rtlibflute-ipv6.pcap",
        "oma/captures/digicap-2019-01-22/1548126438.pcap",
        "oma/captures/lls/enensys-2020-11-05-signed.pcap"
      })
  void readsRealCapturesAsTsharkDoesInEveryFileFormat(String name) throws Exception {
    Path original = Outside.shared("data/" + name);
    List<String> expected = tshark(original, "udp && !icmp && !icmpv6");
    assertThat(replay(original)).isNotEmpty().isEqualTo(expected);
    Path from = original;
    for (String format : List.of("modpcap", "nsecpcap", "pcapng")) {
      Path converted = folder.resolve(format);
      run("editcap", "-F", format, from.toString(), converted.toString());
      assertThat(replay(converted)).as(format).isEqualTo(expected);
      from = converted;
    }
  }

  @Test
  void writesPacketsWhoseChecksumsTsharkAccepts() throws Exception {
    Path file = folder.resolve("out.pcap");
    RecordedDatagrams sent = new RecordedDatagrams();
    Random random = new Random(4);
    try (Transmission out = new PcapTransmitter().open(file.toString())) {
      for (String url :
          List.of("udp://10.0.0.1@239.255.0.1:40085", "udp://[fd00::2]@[ff3e::9]:40085")) {
        for (int length : new int[] {1, 2, 1399, 65507}) {
          byte[] payload = new byte[length];
          random.nextBytes(payload);
          long micros = 1_700_000_000_000_000L + length;
          out.send(Flow.parse(url), ByteBuffer.wrap(payload), micros);
          sent.advanceTo(micros);
          sent.accept(Flow.parse(url), ByteBuffer.wrap(payload));
        }
      }
    }
    String sound =
        "udp.checksum.status == 1 && ((ipv6 && eth.dst == 33:33:00:00:00:09)"
            + " || (ip.checksum.status == 1 && eth.dst == 01:00:5e:7f:00:01))";
    assertThat(tshark(file, sound)).isEqualTo(sent.lines());
  }
}
