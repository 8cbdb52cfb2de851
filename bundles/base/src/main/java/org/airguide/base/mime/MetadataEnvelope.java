package org.airguide.base.mime;

import org.airguide.base.xml.XmlElement;

/** The syntax of the 3GPP metadata envelope (TS 26.346 11.1), which MBMS, ATSC and OMA use. */
public final class MetadataEnvelope {
  public static final String ROOT = "metadataEnvelope";
  public static final String FRAGMENT = "metadataFragment";

  private static final String NAMESPACE = "urn:3gpp:metadata:2005:MBMS:envelope";

  /** An envelope with no item yet. */
  public static final XmlElement EMPTY = XmlElement.of(NAMESPACE, ROOT);

  private MetadataEnvelope() {}

  /** An item that refers to its fragment. */
  public static XmlElement item(String uri, long version, String type) {
    return XmlElement.of(NAMESPACE, "item")
        .withAttribute("metadataURI", uri)
        .withAttribute("version", version)
        .withAttribute("contentType", type);
  }

  /** The element in which an item embeds its fragment. */
  public static XmlElement embed(String fragment) {
    return XmlElement.of(NAMESPACE, FRAGMENT).withText(fragment);
  }

  /** The fragment in such an element, as escaped text or as an element of its own. */
  public static String embeddedIn(XmlElement element) {
    // The text is already decoded, so a declaration in it would name the wrong encoding.
    return element.children().isEmpty()
        ? element.text().replaceFirst("^\\s*(<\\?xml[^>]*>)?", "")
        : element.children().get(0).toString();
  }
}
