package org.airguide.atsc3;

import java.io.IOException;
import java.io.InputStream;
import java.util.Collections;
import java.util.Locale;
import org.airguide.api.delivery.ObjectAddress;
import org.airguide.api.delivery.ObjectListener;
import org.airguide.api.delivery.ReceivedObject;
import org.airguide.api.finding.Findings;
import org.airguide.wire.MalformedException;
import org.airguide.wire.Streams;
import org.airguide.wire.port.Publications;
import org.airguide.wire.xml.XmlElement;
import org.airguide.wire.xml.XmlReader;

/**
 * Reads the service lists among saved files, as XML or as a datagram, so that a folder's guide has
 * tunings too. Only files with "slt" in their names are opened.
 */
final class SavedServiceLists implements ObjectListener {
  private final Publications published;
  private final Findings findings;

  SavedServiceLists(Publications published, Findings findings) {
    this.published = published;
    this.findings = findings;
  }

  @Override
  public boolean wants(ObjectAddress object) {
    return !object.session().isPresent()
        && object.entry().location().orElse("").toLowerCase(Locale.ROOT).contains("slt");
  }

  @Override
  public void received(ReceivedObject object) throws IOException {
    try (InputStream in = object.open()) {
      byte[] bytes = Streams.readUpTo(in, 2 * ServiceList.MAX_BYTES);
      if (XmlReader.rootOf(bytes).equalsIgnoreCase("SLT")) {
        take(new XmlReader().document(bytes), object.address());
      } else if (Lls.looksLikeLls(bytes)) {
        for (Lls.Table table : new Lls(bytes).tables) {
          if (table.id == Lls.SLT) {
            take(table.xml(), object.address());
          }
        }
      }
    } catch (MalformedException e) {
      findings.report(AtscFinding.SLT, object.address().toString(), "left out: " + e.getMessage());
    }
  }

  private void take(XmlElement xml, ObjectAddress file) throws MalformedException {
    ServiceList list = new ServiceList(xml);
    list.faults.forEach(fault -> findings.report(AtscFinding.SLT, file.toString(), fault));
    list.announce(published, file.place(), Collections.singleton(file.place()));
  }
}
