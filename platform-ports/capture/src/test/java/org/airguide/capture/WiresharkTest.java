package org.airguide.capture;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.airguide.api.bearer.Flow;
import org.airguide.fixtures.RecordedDatagrams;
import org.airguide.fixtures.RecordedFindings;
import org.airguide.fixtures.TestEnvironment;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Wireshark's tools are the outside reference. */
public class WiresharkTest {
  @TempDir Path folder;

  private static List<String> run(String program, String... arguments) throws Exception {
    List<String> command = new ArrayList<>(List.of(TestEnvironment.program(program)));
    command.addAll(List.of(arguments));
    Process process =
        new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.DISCARD).start();
    List<String> lines =
        new String(process.getInputStream().readAllBytes(), UTF_8).lines().toList();
    assertThat(process.waitFor()).isZero();
    return lines;
  }

  public static List<String> tshark(Path capture, String filter) throws Exception {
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
    Path original = TestEnvironment.shared("data/" + name);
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
}
