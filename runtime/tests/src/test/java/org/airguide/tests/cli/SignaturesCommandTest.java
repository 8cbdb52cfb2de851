package org.airguide.tests.cli;

import static org.airguide.fixtures.Openssl.AUTHORITY;
import static org.airguide.fixtures.Openssl.EC;
import static org.airguide.fixtures.Openssl.SIGNER;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import org.airguide.api.bearer.Flow;
import org.airguide.api.bearer.Transmission;
import org.airguide.fixtures.Openssl;
import org.airguide.tests.AirguideProcess;
import org.airguide.writers.ip.PcapTransmitter;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Signed tables through the built bundles, which hold only a part of Bouncy Castle. */
class SignaturesCommandTest {
  private static final String ALERT =
      "<AEAT><AEA aeaId='%s' issuer='WXYZ' audience='public' aeaType='alert' priority='4'>"
          + "<Header><EventDesc lang='en'>%1$s</EventDesc></Header></AEA></AEAT>";
  private static final String CANCEL =
      "<AEAT><AEA aeaId='end' issuer='WXYZ' audience='public' aeaType='cancel' refAEAId='%s'/></AEAT>";

  @TempDir Path folder;

  @Test
  void aSignedAlertIsVerifiedAForgedOneIsDroppedAndCheckSaysSo() throws Exception {
    Openssl openssl = new Openssl(folder);
    openssl.issue("root", "", EC, 30, AUTHORITY);
    openssl.issue("issuing", "root", EC, 30, AUTHORITY);
    openssl.issue("station", "issuing", "rsa:2048", 30, SIGNER);
    byte[] forged = openssl.signedTable(4, ALERT.formatted("Forged"), "station", "-keyid -nocerts");
    forged[forged.length - 1] ^= 1;
    try (Transmission out = new PcapTransmitter().open(folder.resolve("air.pcap").toString())) {
      for (byte[] datagram :
          List.of(
              openssl.certificationData("station", "station", "issuing"),
              openssl.signedTable(1, "<SLT bsid='7'/>", "station", "-keyid -nocerts"),
              openssl.signedTable(4, ALERT.formatted("Flood"), "station", "-keyid -nocerts"),
              Openssl.table(4, CANCEL.formatted("Flood")),
              forged,
              Openssl.table(4, ALERT.formatted("Unsigned")),
              openssl.signedTable(4, CANCEL.formatted("Unsigned"), "station", ""))) {
        out.send(
            Flow.parse("udp://192.0.2.1@224.0.23.60:4937"),
            ByteBuffer.wrap(datagram),
            1000 * Instant.now().plusSeconds(60).toEpochMilli());
      }
    }
    AirguideProcess airguide = new AirguideProcess(folder);

    AirguideProcess.Result heard = airguide.run("notifications", "air.pcap", "--trust", "root.pem");
    assertThat(heard.assertStatus(0).out())
        .containsSubsequence(
            "Flood", ", verified", "Unsigned", ", not verified", "cancelled: Unsigned")
        .doesNotContain("Forged", "cancelled: Flood");
    assertThat(heard.err()).contains("atsc3.bad-signature", "notification.unverified-change");
    assertThat(airguide.run("check", "air.pcap", "--trust", "root.pem").assertStatus(1).out())
        .containsSubsequence(
            "broadcast stream 7, certificates of group 0: verified",
            "tables of group 0: verified (1 left out for a bad signature)",
            "signer CN=station",
            "ends   " + Instant.now().plusSeconds(30 * 86_400).toString().substring(0, 3));
  }
}
