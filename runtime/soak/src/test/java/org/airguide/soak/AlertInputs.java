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
import org.airguide.atsc3.Atsc3Bearer;
import org.airguide.atsc3.signature.SignaturePolicy;
import org.airguide.base.bytes.ByteWriter;
import org.airguide.base.bytes.Compression;
import org.airguide.base.xml.XmlReader;
import org.airguide.fixtures.TestEnvironment;
import org.airguide.headend.EditionPublisher;
import org.airguide.headend.SendOptions;
import org.airguide.receiver.ReceiverClocks;
import org.airguide.writers.oma.OmaWriter;
import org.airguide.writers.signalling.Atsc3SignallingWriter;

/** Leads a fuzzer's bytes to the checks of signatures, and to the head-end's conversion of CAP. */
final class AlertInputs {
  private AlertInputs() {}

  /**
   * The seeds' own certificates are known and lead to the root, so that it gets to the arithmetic.
   */
  static void verify(byte[] input) throws Exception {
    String seeds =
        TestEnvironment.root().resolve("runtime/soak/src/test/resources/atscSignature") + "/";
    SignaturePolicy signatures =
        new SignaturePolicy(
            Atsc3Bearer.DECLARED.read(
                Map.of("trust", seeds + "seed-root.der"), FuzzTargets.FINDINGS),
            new ReceiverClocks(),
            FuzzTargets.FINDINGS);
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
      ValueExplorer.invoke(signatures, "admitPackage", input, "service", "input");
    }
  }

  static void send(byte[] input) throws IOException {
    Flow flow = Flow.parse("udp://233.252.0.1:4090");
    for (SendOptions options :
        List.of(
            new SendOptions("oma", flow).bearer(new Atsc3SignallingWriter(Map.of())),
            new SendOptions("oma", flow))) {
      try (EditionPublisher publisher =
          new EditionPublisher(
              new OmaWriter(), options, () -> Instant.parse("2030-05-01T12:00:00Z"))) {
        publisher.announce(input);
        publisher.announce(input);
      }
    }
  }

  private static byte[] certificationData(byte[] document) {
    return new ByteWriter()
        .u32(0x06000000)
        .bytes(Compression.GZIP.compress(document))
        .toByteArray();
  }

  private static void check(SignaturePolicy signatures, byte[] datagram) throws Exception {
    ValueExplorer.invoke(
        signatures,
        "check",
        ValueExplorer.make("atsc3.signalling.LlsDatagram", (Object) datagram),
        "input");
  }
}
