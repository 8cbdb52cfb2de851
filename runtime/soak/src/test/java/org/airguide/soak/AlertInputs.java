package org.airguide.soak;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import org.airguide.api.bearer.Flow;
import org.airguide.atsc3.Atsc3Signaller;
import org.airguide.atsc3.Signatures;
import org.airguide.fixtures.Outside;
import org.airguide.headend.Choices;
import org.airguide.headend.Station;
import org.airguide.oma.send.OmaWriter;
import org.airguide.receiver.Clocks;
import org.airguide.wire.ByteWriter;
import org.airguide.wire.Compression;
import org.airguide.wire.xml.XmlReader;

/** Leads a fuzzer's bytes to the checks of signatures, and to the head-end's conversion of CAP. */
final class AlertInputs {
  private AlertInputs() {}

  /**
   * The seeds' own certificates are known and lead to the root, so that it gets to the arithmetic.
   */
  static void verify(byte[] input) throws Exception {
    String seeds = Outside.root().resolve("runtime/soak/src/test/resources/atscSignature") + "/";
    Signatures signatures =
        new Signatures(Map.of("trust", seeds + "seed-root.der"), new Clocks(), Parsers.FINDINGS);
    String certificates = Files.readString(Path.of(seeds + "seed-certificates.xml"));
    check(signatures, certificationData(certificates.getBytes(UTF_8)));
    if (XmlReader.startsLikeXml(input)) {
      check(signatures, certificationData(input));
    } else if (input.length > 0 && input[0] == 0x30) {
      String text = Base64.getEncoder().encodeToString(input);
      for (String element : List.of("Certificates", "CMSSignedData")) {
        String start = "<" + element + ">";
        check(
            signatures,
            certificationData(
                certificates.replaceFirst(start + "[^<]*", start + text).getBytes(UTF_8)));
      }
    } else if (input.length > 0 && input[0] < ' ') {
      check(signatures, input);
    } else {
      Explorer.invoke(signatures, "admitPackage", input, "service", "input");
    }
  }

  static void send(byte[] input) throws IOException {
    Flow flow = Flow.parse("udp://233.252.0.1:4090");
    for (Choices choices :
        List.of(
            new Choices("oma", flow).bearer(new Atsc3Signaller(Map.of())),
            new Choices("oma", flow))) {
      try (Station station =
          new Station(new OmaWriter(), choices, () -> Instant.parse("2030-05-01T12:00:00Z"))) {
        station.announce(input);
        station.announce(input);
      }
    }
  }

  private static byte[] certificationData(byte[] document) {
    return new ByteWriter()
        .u32(0x06000000)
        .bytes(Compression.GZIP.compress(document))
        .toByteArray();
  }

  private static void check(Signatures signatures, byte[] datagram) throws Exception {
    Explorer.invoke(signatures, "check", Explorer.make("atsc3.Lls", (Object) datagram), "input");
  }
}
