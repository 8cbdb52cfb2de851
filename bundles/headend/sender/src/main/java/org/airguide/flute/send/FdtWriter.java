package org.airguide.flute.send;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.airguide.base.lct.FdtSchema;
import org.airguide.base.time.NtpTime;
import org.airguide.base.xml.XmlElement;
import org.airguide.base.xml.XmlWriter;

/** Writes an FDT Instance (RFC 6726 3.4.2). */
final class FdtWriter {
  private static final String ATSC = "tag:atsc.org,2016:XMLSchemas/ATSC3/Delivery/ATSC-FDT/1.0/";

  private FdtWriter() {}

  /**
   * The FEC attributes that all files share go on the root, which shortens a long table.
   *
   * @param efdtVersion for ROUTE, whose table has no FEC attributes; else negative
   */
  static byte[] write(
      int fluteVersion,
      int efdtVersion,
      Instant expires,
      Map<String, String> more,
      Collection<OutgoingObject> files) {
    boolean flute = efdtVersion < 0;
    String namespace =
        flute && fluteVersion == 1
            ? "urn:IETF:metadata:2005:FLUTE:FDT"
            : "urn:ietf:params:xml:ns:fdt";
    Map<String, String> shared = new LinkedHashMap<>();
    files.stream()
        .filter(file -> flute)
        .findFirst()
        .ifPresent(file -> shared.putAll(file.coding.attributes()));
    for (OutgoingObject file : files) {
      shared.entrySet().retainAll(file.coding.attributes().entrySet());
    }
    List<XmlElement> children = new ArrayList<>();
    for (OutgoingObject file : files) {
      Map<String, String> attributes = new LinkedHashMap<>();
      attributes.put(FdtSchema.TOI, file.toi.toString());
      attributes.putAll(file.entry(flute).attributes());
      attributes.keySet().removeAll(shared.keySet());
      children.add(XmlElement.of(namespace, FdtSchema.FILE).withAttributes(attributes));
    }
    Map<String, String> root = new LinkedHashMap<>();
    root.put(FdtSchema.EXPIRES, Long.toString(NtpTime.seconds(expires)));
    root.putAll(shared);
    root.putAll(more);
    if (!flute) {
      root.put("{" + ATSC + "}efdtVersion", Integer.toString(efdtVersion));
    }
    return XmlWriter.document(
        XmlElement.of(namespace, FdtSchema.INSTANCE).withAttributes(root).withChildren(children));
  }
}
