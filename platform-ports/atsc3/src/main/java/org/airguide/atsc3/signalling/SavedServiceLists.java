package org.airguide.atsc3.signalling;

import java.io.IOException;
import java.io.InputStream;
import java.util.Collections;
import java.util.Locale;
import org.airguide.api.delivery.ObjectAddress;
import org.airguide.api.delivery.ObjectListener;
import org.airguide.api.delivery.ReceivedObject;
import org.airguide.api.finding.Findings;
import org.airguide.atsc3.AtscFinding;
import org.airguide.base.bytes.BoundedStreams;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.port.EntryPointPublisher;
import org.airguide.base.xml.XmlElement;
import org.airguide.base.xml.XmlReader;

/**
 * Reads the service lists among saved files, as XML or as a datagram, so that a folder's guide has
 * tunings too. Only files with "slt" in their names are opened.
 */
final class SavedServiceLists implements ObjectListener {
  private final EntryPointPublisher published;
  private final Findings findings;

  SavedServiceLists(EntryPointPublisher published, Findings findings) {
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
      byte[] bytes = BoundedStreams.readUpTo(in, 2 * ServiceListTable.MAX_BYTES);
      if (XmlReader.rootOf(bytes).equalsIgnoreCase("SLT")) {
        take(new XmlReader().document(bytes), object.address());
      } else if (LlsDatagram.looksLikeLls(bytes)) {
        for (LlsDatagram.Table table : new LlsDatagram(bytes).tables) {
          if (table.id == LlsDatagram.SLT) {
            take(table.xml(), object.address());
          }
        }
      }
    } catch (MalformedException e) {
      findings.report(AtscFinding.SLT, object.address().toString(), "left out: " + e.getMessage());
    }
  }

  private void take(XmlElement xml, ObjectAddress file) throws MalformedException {
    ServiceListTable table = new ServiceListTable(xml);
    table.faults.forEach(fault -> findings.report(AtscFinding.SLT, file.toString(), fault));
    table.announce(published, file.place(), Collections.singleton(file.place()));
  }
}
