package org.airguide.bench.alert;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.airguide.fixtures.Openssl;

/** Alerts that OpenSSL has signed, each anew, with RSA-3072 under an intermediate and a root. */
final class SignedTables {
  final byte[] certificationData;
  final List<byte[]> alerts = new ArrayList<>();

  SignedTables(Path folder) throws IOException {
    Openssl openssl = new Openssl(folder);
    openssl.issue("root", "", "rsa:4096", 2, Openssl.AUTHORITY);
    openssl.issue("issuing", "root", "rsa:4096", 2, Openssl.AUTHORITY);
    openssl.issue("station", "issuing", "rsa:3072", 2, Openssl.SIGNER);
    certificationData = openssl.certificationData("station", "station", "issuing");
    for (int number = 0; number < AlertReceiver.MOST_ALERTS; number++) {
      String table =
          "<AEAT><AEA aeaId='1' issuer='WXYZ' audience='public' aeaType='alert' priority='4'><Header>"
              + ("<EventDesc lang='en'>" + number + "</EventDesc>")
              + "<Location type='polygon'>36,-96 37,-96 37,-95 36,-95 36,-96</Location></Header>"
              + ("<AEAText lang='en'>" + Main.TEXT + "</AEAText></AEA></AEAT>");
      alerts.add(openssl.signedTable(4, table, "station", "-keyid -nocerts"));
    }
  }
}
