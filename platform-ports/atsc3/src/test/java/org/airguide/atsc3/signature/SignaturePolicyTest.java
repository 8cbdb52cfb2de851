package org.airguide.atsc3.signature;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.airguide.fixtures.Openssl.AUTHORITY;
import static org.airguide.fixtures.Openssl.EC;
import static org.airguide.fixtures.Openssl.SIGNER;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.airguide.atsc3.Atsc3Bearer;
import org.airguide.atsc3.signalling.LlsDatagram;
import org.airguide.base.port.SignatureStatus.State;
import org.airguide.fixtures.Openssl;
import org.airguide.fixtures.RecordedFindings;
import org.airguide.fixtures.TestEnvironment;
import org.airguide.receiver.ReceiverClocks;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Real stations' signatures, with OpenSSL's results, and whole chains that OpenSSL makes. */
class SignaturePolicyTest {
  private static final String KEY_ID = "-keyid -nocerts";

  @TempDir Path folder;
  private final RecordedFindings findings = new RecordedFindings();
  private Optional<Instant> now = Optional.empty();
  private SignaturePolicy signatures = configured(Map.of());

  @Test
  void aRealTableHoldsOnceItsCertificatesAreHeardAndNoFlippedBitDoes() throws IOException {
    byte[] table =
        Files.readAllBytes(
            TestEnvironment.shared("data/oma/captures/lls/enensys-2020-11-05-signed.bin"));
    assertThat(check(table).reason).contains("has not been heard");
    assertThat(check(Openssl.table(6, text("signatures/enensys-2020-cdt.xml"))).signer)
        .contains("Signer CDT");
    SignatureCheck check = check(table);
    assertThat(check.signer).contains("Enensys Signal Signer SMT");
    assertThat(check.until).contains(Instant.parse("2022-09-19T17:26:10Z"));

    // From the first payload to its end, and then the signature's own value.
    for (int at :
        new int[] {6, 9, 100, 400, table.length - 613, table.length - 1, table.length - 300}) {
      byte[] flipped = table.clone();
      flipped[at] ^= 1;
      assertThat(admit(flipped)).as("byte %d", at).isFalse();
    }
    assertThat(findings.codes()).hasSize(7).containsOnly("atsc3.bad-signature");
  }

  @Test
  void realCertificationDataIsVerifiedAsFarAsItsChainGoes() throws IOException {
    String phoenix = text("signatures/phoenix-2019-cdt.xml");
    String enensys = text("signatures/enensys-2020-cdt.xml");
    signatures =
        configured(Map.of("trust", List.of(certificate(phoenix, 0), certificate(enensys, 1))));

    now = Optional.of(Instant.ofEpochSecond(1_574_200_000));
    assertThat(check(Openssl.table(6, phoenix)).state).isEqualTo(State.VERIFIED);
    assertThat(check(Openssl.table(6, phoenix.replace("\n", "\r\n"))).state)
        .isEqualTo(State.VERIFIED);
    assertThat(check(Openssl.table(6, phoenix.replace("PT168H", "PT169H"))).state)
        .isEqualTo(State.FAILED);
    now = Optional.of(Instant.parse("2020-11-05T20:00:00Z"));
    assertThat(check(Openssl.table(6, phoenix)).reason).endsWith("expired at 2020-02-04T19:40:56Z");
    assertThat(check(Openssl.table(6, enensys)).reason)
        .as("its intermediate is missing")
        .startsWith("no chain");
    assertThat(check(Openssl.table(6, enensys.replace("PT240H", "PT241H"))).state)
        .isEqualTo(State.FAILED);
  }

  @Test
  void aRealPackageHoldsAndAFlippedBitDoesNot() throws IOException {
    String signed = text("oma/captures/sls/signed-2020-11/239.1.120.120.49152.0-458826");
    check(Openssl.table(6, text("signatures/enensys-2020-cdt.xml")));
    check(Openssl.table(6, text("signatures/phoenix-2019-cdt.xml")));

    for (String form : List.of(signed, signed.replace("\n", "\r\n"))) {
      assertThat(signatures.admitPackage(form.getBytes(ISO_8859_1), "a", "sls")).isTrue();
      assertThat(signatures.statuses().get(0).signer).contains("Signal Signer");
      assertThat(
              signatures.admitPackage(
                  form.replace("BBD1", "BBD0").getBytes(ISO_8859_1), "a", "sls"))
          .isFalse();
    }
    assertThat(signatures.statuses().get(0).failures).isEqualTo(2);
  }

  @Test
  void aWholeChainVerifiesUntilOneOfItExpiresAndARepeatIsNotVerifiedAgain() throws IOException {
    Openssl openssl = chain();
    openssl.issue("rsa", "issuing", "rsa:2048", 30, SIGNER);
    byte[] table = openssl.signedTable(4, "<AEAT/>", "station", KEY_ID);
    byte[] certificates = openssl.certificationData("rsa", "station", "rsa", "issuing");
    assertThat(check(table).state).isEqualTo(State.UNVERIFIED);
    assertThat(check(certificates).state).isEqualTo(State.VERIFIED);
    assertThat(check(table).state).isEqualTo(State.VERIFIED);
    long verifications = signatures.verifier.verifications();
    for (int repeat = 0; repeat < 3; repeat++) {
      assertThat(List.of(check(table), check(certificates)))
          .allMatch(one -> one.state == State.VERIFIED);
    }
    assertThat(signatures.verifier.verifications()).isEqualTo(verifications);
    for (String options : List.of("-nocerts -md sha384", "-noattr -md sha512")) {
      assertThat(check(openssl.signedTable(4, "<AEAT/>", "rsa", options)).state)
          .isEqualTo(State.VERIFIED);
    }
    assertThat(check(openssl.signedTable(4, "<AEAT/>", "rsa", "-md sha1")).state)
        .isEqualTo(State.UNVERIFIED);

    Instant end = check(table).until.orElseThrow();
    assertThat(Duration.between(Instant.now(), end).toHours())
        .as("the issuer's")
        .isBetween(239L, 240L);
    now = Optional.of(end);
    assertThat(check(table).state).isEqualTo(State.VERIFIED);
    now = Optional.of(end.plusSeconds(1));
    assertThat(check(table).reason).startsWith("no chain of valid certificates");
    assertThat(admit(table)).isTrue();
  }

  @Test
  void noCertificateThatAnyoneCanMakeVerifiesOrBarsAnything() throws IOException {
    Openssl openssl = chain();
    byte[] genuine = openssl.signedTable(4, "<AEAT/>", "station", KEY_ID);
    check(openssl.certificationData("station", "station", "issuing"));
    openssl.issue("below", "station", EC, 30, SIGNER);
    openssl.issue("server", "issuing", EC, 30, "-addext extendedKeyUsage=serverAuth");
    openssl.issue("deeper", "issuing", EC, 30, AUTHORITY);
    openssl.issue("tooDeep", "deeper", EC, 30, SIGNER);
    // The same names and the same key identifier, under a root of its own.
    openssl.issue("root", "", EC, 30, AUTHORITY);
    openssl.issue("issuing", "root", EC, 30, AUTHORITY);
    openssl.issue("station", "issuing", EC, 30, SIGNER + " -addext subjectKeyIdentifier=0102");
    check(
        openssl.certificationData(
            "station", "root", "issuing", "station", "below", "server", "deeper", "tooDeep"));

    for (String signer : List.of("station", "below", "server", "tooDeep")) {
      SignatureCheck check = check(openssl.signedTable(4, "<AEAT/>", signer, KEY_ID));
      assertThat(check.signer).isEqualTo("CN=" + signer);
      assertThat(check.state).as(signer).isEqualTo(State.UNVERIFIED);
    }
    assertThat(check(genuine).state).isEqualTo(State.VERIFIED);
  }

  @Test
  void whatIsMalformedCostsOnlyItself() throws IOException {
    Openssl openssl = chain();
    Files.writeString(folder.resolve("broken.pem"), "MIIB/wYJKoZI");
    assertThat(check(openssl.certificationData("station", "broken", "station", "issuing")).state)
        .isEqualTo(State.VERIFIED);
    check(Openssl.table(6, "<CertificationData/>"));
    byte[] nested = HexFormat.of().parseHex("fe00000000ea60" + "3080".repeat(30_000));

    assertThat(check(nested).reason).endsWith("it is no CMS SignedData");
    assertThat(findings.codes()).containsExactly("atsc3.bad-certificate", "atsc3.bad-certificate");
  }

  @Test
  void aSettingMayDemandSignaturesAndEachStationHasItsState() throws IOException {
    Openssl openssl = chain();
    signatures =
        configured(
            Map.of("trust", folder.resolve("root.pem").toString(), "requireSignatures", true));
    byte[] sls = "Content-Type: application/route-s-tsid+xml\r\n\r\n<S-TSID/>".getBytes(UTF_8);

    assertThat(admit(openssl.certificationData("station", "station", "issuing"))).isTrue();
    assertThat(admit(openssl.signedTable(1, "<SLT bsid='7'/>", "station", KEY_ID))).isTrue();
    assertThat(admit(Openssl.table(1, "<SLT bsid='7'/>"))).isFalse();
    assertThat(signatures.admitPackage(openssl.sign(sls, "station", "-outform SMIME"), "a", "sls"))
        .isTrue();
    assertThat(admit(Openssl.table(1, "<SLT bsid='8'/>"))).isFalse();
    assertThat(signatures.admitPackage("<S-TSID/>".getBytes(UTF_8), "a", "sls")).isFalse();

    assertThat(signatures.statuses())
        .extracting(one -> one.station + " " + one.subject + " " + one.state)
        .containsExactly(
            "7 certificates of group 0 VERIFIED",
            "7 tables of group 0 VERIFIED",
            "7 packages on a VERIFIED",
            "8 tables of group 0 UNSIGNED",
            "8 packages on a UNSIGNED");
    assertThat(findings.codes()).containsOnly("atsc3.signature-required");
  }

  @Test
  void aWrongSettingIsNamedAndCostsNoAlert() throws IOException {
    for (Map<String, ?> wrong :
        List.of(
            Map.of("requireSignatures", true),
            Map.of("trust", folder + "/absent", "requireSignatures", true))) {
      signatures = configured(wrong);
      assertThat(admit(Openssl.table(4, "<AEAT/>"))).isTrue();
    }
    assertThat(findings.all().toString()).contains("needs trust", "absent: it cannot be opened");
  }

  private Openssl chain() throws IOException {
    Openssl openssl = new Openssl(folder);
    Path root = openssl.issue("root", "", EC, 30, AUTHORITY);
    openssl.issue("issuing", "root", EC, 10, AUTHORITY + ",pathlen:0");
    openssl.issue("station", "issuing", EC, 30, SIGNER + " -addext subjectKeyIdentifier=0102");
    signatures = configured(Map.of("trust", root.toString()));
    return openssl;
  }

  private SignaturePolicy configured(Map<String, ?> settings) {
    ReceiverClocks clocks = new ReceiverClocks(() -> 0);
    clocks.addHost(() -> now);
    return new SignaturePolicy(Atsc3Bearer.DECLARED.read(settings, findings), clocks, findings);
  }

  private SignatureCheck check(byte[] datagram) throws IOException {
    return signatures.check(new LlsDatagram(datagram), "lls");
  }

  private boolean admit(byte[] datagram) throws IOException {
    return signatures.admit(new LlsDatagram(datagram), check(datagram), "", "lls");
  }

  /** Saves one of a table's certificates as DER. */
  private String certificate(String table, int index) throws IOException {
    String text =
        Pattern.compile("<Certificates>([^<]*)")
            .matcher(table)
            .results()
            .toList()
            .get(index)
            .group(1);
    return Files.write(folder.resolve(index + ".der"), Base64.getDecoder().decode(text)).toString();
  }

  private static String text(String name) throws IOException {
    return Files.readString(TestEnvironment.shared("data/" + name), ISO_8859_1);
  }
}
