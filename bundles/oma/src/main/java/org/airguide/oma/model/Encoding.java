package org.airguide.oma.model;

import org.airguide.api.format.FragmentRecord;
import org.airguide.wire.MalformedException;
import org.airguide.wire.xml.XmlElement;

/** How a fragment's bytes are read. The numbers are stored, as each record's context. */
public enum Encoding {
  PUBLISHED_XML(0),
  DRAFT_XML(1),
  SDP(2),
  USD(3),
  ADP(4);

  private final int context;

  Encoding(int context) {
    this.context = context;
  }

  public static Encoding of(FragmentRecord record) throws MalformedException {
    for (Encoding encoding : values()) {
      if (encoding.context == record.context()) {
        return encoding;
      }
    }
    throw new MalformedException(
        "its encoding " + record.context() + " is unknown to this release");
  }

  /** The encoding of an XML document that came in a unit of some dialect. */
  public static Encoding of(XmlElement root, Dialect ofUnit) {
    switch (root.name()) {
      case "bundleDescription":
      case "userServiceDescription":
        return USD;
      case "associatedProcedureDescription":
        return ADP;
      default:
        return Dialect.of(root, ofUnit) == Dialect.DRAFT ? DRAFT_XML : PUBLISHED_XML;
    }
  }

  public int context() {
    return context;
  }

  /** Whether the fragment carries its own id, version and validity. */
  public boolean isGuideXml() {
    return this == PUBLISHED_XML || this == DRAFT_XML;
  }
}
