package org.airguide.interaction;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.airguide.api.http.WebAddress;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.text.UntrustedText;
import org.airguide.base.xml.XmlElement;
import org.airguide.base.xml.XmlReader;
import org.airguide.base.xml.XmlValues;

/** The {@code postFileRepair} of an associated delivery procedure (3GPP TS 26.346 9.5.1). */
final class RepairProcedure {
  private static final int MAX_SERVERS = 16;
  private static final long LONGEST_SECONDS = 7 * 86_400;

  /** Empty if the procedure has no file repair. */
  final List<WebAddress> servers = new ArrayList<>();

  private final long offsetMillis;
  private final long periodMillis;

  RepairProcedure(byte[] xml) throws MalformedException {
    XmlElement root = new XmlReader().document(xml);
    if (!root.name().equalsIgnoreCase("associatedProcedureDescription")) {
      throw new MalformedException("its root element is " + UntrustedText.excerpt(root.name()));
    }
    XmlElement repair = root.child("postFileRepair").orElse(XmlElement.of("", ""));
    offsetMillis = millis(repair, "offsetTime");
    periodMillis = millis(repair, "randomTimePeriod");
    for (XmlElement server : repair.children()) {
      // Early releases of the standard have the second spelling.
      if (server.name().matches("serv(ice|er)URI") && servers.size() < MAX_SERVERS) {
        try {
          servers.add(WebAddress.fromAir(server.text()));
        } catch (IllegalArgumentException e) {
          throw new MalformedException(UntrustedText.excerpt(String.valueOf(e.getMessage())), e);
        }
      }
    }
  }

  /** The wait after the end of the transmission (9.3.4). */
  long backOffMillis(Random random) {
    return offsetMillis + (long) (random.nextDouble() * periodMillis);
  }

  private static long millis(XmlElement repair, String name) throws MalformedException {
    long seconds = XmlValues.unsigned(repair.attribute(name).orElse("0").trim()).orElse(-1);
    if (seconds < 0) {
      throw new MalformedException(name + " is no number of seconds");
    }
    return 1000 * Math.min(seconds, LONGEST_SECONDS);
  }
}
