package org.airguide.oma.fragment;

import org.airguide.api.format.FragmentRecord;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.xml.XmlElement;
import org.airguide.oma.element.OmaDialect;

/** How a fragment's bytes are read. The numbers are stored, as each record's context. */
public enum FragmentEncoding {
  PUBLISHED_XML(0),
  DRAFT_XML(1),
  SDP(2),
  USD(3),
  ADP(4);

  private final int context;

  FragmentEncoding(int context) {
    this.context = context;
  }

  public static FragmentEncoding of(FragmentRecord record) throws MalformedException {
    for (FragmentEncoding encoding : values()) {
      if (encoding.context == record.context()) {
        return encoding;
      }
    }
    throw new MalformedException(
        "its encoding " + record.context() + " is unknown to this release");
  }

  /** The encoding of an XML document that came in a unit of some dialect. */
  public static FragmentEncoding of(XmlElement root, OmaDialect ofUnit) {
    switch (root.name()) {
      case "bundleDescription":
      case "userServiceDescription":
        return USD;
      case "associatedProcedureDescription":
        return ADP;
      default:
        return OmaDialect.of(root, ofUnit) == OmaDialect.DRAFT ? DRAFT_XML : PUBLISHED_XML;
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
