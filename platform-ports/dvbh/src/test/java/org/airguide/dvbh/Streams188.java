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
import java.util.Random;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.airguide.api.bearer.Flow;
import org.airguide.api.finding.Findings;
import org.airguide.dvbh.send.MultiplexSettings;
import org.airguide.dvbh.send.Multiplexer;
import org.airguide.fixtures.Hex;
import org.airguide.fixtures.Outside;

/** Makes and damages transport streams for tests. */
final class Streams188 {
  static final Flow FIRST = Flow.parse("udp://192.0.2.1@233.252.0.1:4000");
  static final Flow SECOND = Flow.parse("udp://[2001:db8::1]@[ff15::2]:4000");
  static final Instant START = Instant.parse("2030-05-01T12:00:00Z");

  private Streams188() {}

  /** Datagram i has the number i at its start, and goes to each flow in turn, 100 a second. */
  static byte[] multiplex(Map<String, ?> settings, int datagrams, Flow... flows)
      throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    Random random = new Random(1);
    try (Multiplexer multiplexer = new Multiplexer(out, new MultiplexSettings(settings))) {
      for (int i = 0; i < datagrams; i++) {
        byte[] payload = new byte[4 + random.nextInt(1400)];
        random.nextBytes(payload);
        multiplexer.send(
            flows[i % flows.length],
            ByteBuffer.wrap(payload).putInt(0, i),
            START.toEpochMilli() * 1000 + 10_000L * i);
      }
    }
    return out.toByteArray();
  }

  static List<byte[]> packets(byte[] stream) {
    return IntStream.range(0, stream.length / 188)
        .mapToObj(i -> Arrays.copyOfRange(stream, 188 * i, 188 * i + 188))
        .collect(Collectors.toList());
  }

  static byte[] join(List<byte[]> parts) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    parts.forEach(out::writeBytes);
    return out.toByteArray();
  }

  /** The IP packets of a recording. */
  static List<byte[]> unwrap(byte[] stream, Map<String, Object> settings, Findings findings)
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
  static List<Integer> numbers(byte[] stream, Findings findings) throws IOException {
    return unwrap(stream, Map.of(), findings).stream()
        .map(packet -> ByteBuffer.wrap(packet).getInt(packet[0] >> 4 == 4 ? 28 : 48))
        .toList();
  }

  static List<Integer> upTo(int count) {
    return IntStream.range(0, count).boxed().toList();
  }

  static String sha256(byte[] bytes) {
    try {
      return Hex.of(MessageDigest.getInstance("SHA-256").digest(bytes));
    } catch (NoSuchAlgorithmException e) {
      throw new AssertionError(e);
    }
  }

  static byte[] shared(String name) throws IOException {
    return Files.readAllBytes(Outside.shared("data/dvb/" + name));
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
