package org.airguide.dvbh;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.airguide.api.bearer.Flow;
import org.airguide.api.finding.Findings;
import org.airguide.fixtures.Hex;
import org.airguide.fixtures.TestEnvironment;

/** Reads and damages transport streams for tests. */
public final class TransportStreams {
  public static final Flow FIRST = Flow.parse("udp://192.0.2.1@233.252.0.1:4000");
  public static final Flow SECOND = Flow.parse("udp://[2001:db8::1]@[ff15::2]:4000");
  public static final Instant START = Instant.parse("2030-05-01T12:00:00Z");

  private TransportStreams() {}

  public static List<byte[]> packets(byte[] stream) {
    return IntStream.range(0, stream.length / 188)
        .mapToObj(i -> Arrays.copyOfRange(stream, 188 * i, 188 * i + 188))
        .collect(Collectors.toList());
  }

  public static byte[] join(List<byte[]> parts) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    parts.forEach(out::writeBytes);
    return out.toByteArray();
  }

  /** The IP packets of a recording. */
  public static List<byte[]> unwrap(byte[] stream, Map<String, Object> settings, Findings findings)
      throws IOException {
    List<byte[]> packets = new ArrayList<>();
    new TransportStreamFormat(findings, settings)
        .unwrap(
            new ByteArrayInputStream(stream),
            "stream",
            (packet, micros) -> {
              byte[] copy = new byte[packet.remaining()];
              packet.get(copy);
              packets.add(copy);
            });
    return packets;
  }

  /** The number of each datagram of a recording. */
  public static List<Integer> numbers(byte[] stream, Findings findings) throws IOException {
    return unwrap(stream, Map.of(), findings).stream()
        .map(packet -> ByteBuffer.wrap(packet).getInt(packet[0] >> 4 == 4 ? 28 : 48))
        .toList();
  }

  public static List<Integer> upTo(int count) {
    return IntStream.range(0, count).boxed().toList();
  }

  static String sha256(byte[] bytes) {
    try {
      return Hex.of(MessageDigest.getInstance("SHA-256").digest(bytes));
    } catch (NoSuchAlgorithmException e) {
      throw new AssertionError(e);
    }
  }

  public static byte[] shared(String name) throws IOException {
    return Files.readAllBytes(TestEnvironment.shared("data/dvb/" + name));
  }

  /** Each match of a pattern in a shared text file, as its groups with spaces between. */
  static List<String> expected(String name, String pattern) throws IOException {
    return Pattern.compile(pattern)
        .matcher(new String(shared(name), UTF_8))
        .results()
        .map(
            found ->
                IntStream.rangeClosed(1, found.groupCount())
                    .mapToObj(found::group)
                    .collect(Collectors.joining(" ")))
        .toList();
  }
}
