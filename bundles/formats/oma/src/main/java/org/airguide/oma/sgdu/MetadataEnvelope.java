package org.airguide.oma.sgdu;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.airguide.base.text.Sdp;
import org.airguide.base.text.UntrustedText;
import org.airguide.base.xml.XmlElement;
import org.airguide.base.xml.XmlWriter;
import org.airguide.oma.element.DialectElement;

/** The metadata envelope of 3GPP TS 26.346, with its fragments embedded. */
public final class MetadataEnvelope {
  private static final String NAMESPACE = "urn:3gpp:metadata:2005:MBMS:envelope";

  private MetadataEnvelope() {}

  /** Passes on each item as a piece of its own. */
  public static void open(SgduEntry envelope, XmlElement root, Sgdu.Entries entries)
      throws IOException {
    if (!root.name().equals("metadataEnvelope")) {
      entries.skipped(
          envelope.transportId(), "its envelope's root is " + UntrustedText.excerpt(root.name()));
    }
    for (XmlElement item : root.children("item")) {
      DialectElement about = new DialectElement(item);
      String id = about.attribute("metadataURI").orElse("");
      Optional<XmlElement> embedded = item.child("metadataFragment");
      if (!embedded.isPresent()) {
        entries.skipped(
            envelope.transportId(),
            "its envelope refers to " + UntrustedText.excerpt(id) + " but does not hold it");
        continue;
      }
      List<XmlElement> inner = embedded.get().children();
      // The text is already decoded, so a declaration in it would name the wrong encoding.
      String text =
          inner.isEmpty()
              ? embedded.get().text().replaceFirst("^\\s*(<\\?xml[^>]*>)?", "")
              : inner.get(0).toString();
      SgduEntry entry =
          new SgduEntry(
                  envelope.transportId(),
                  about.number("version").orElse(envelope.version()) & 0xFFFFFFFFL,
                  Sdp.startsLikeSdp(text) ? SgduEntry.Body.SDP : SgduEntry.Body.XML,
                  text.getBytes(UTF_8))
              .withIdentity(id, about.span("validFrom", "validUntil"));
      entries.take(envelope.operation().map(entry::with).orElse(entry));
    }
  }

  /** Wraps a piece whose bytes are UTF-8. */
  public static SgduEntry around(SgduEntry entry) {
    XmlElement item =
        XmlElement.of(NAMESPACE, "item")
            .withAttribute("metadataURI", entry.id())
            .withAttribute("version", entry.version())
            .withAttribute(
                "contentType",
                entry.body() == SgduEntry.Body.SDP ? "application/sdp" : "application/xml")
            .plus(
                XmlElement.of(NAMESPACE, "metadataFragment")
                    .withText(new String(entry.bytes(), UTF_8)));
    byte[] bytes = XmlWriter.document(XmlElement.of(NAMESPACE, "metadataEnvelope").plus(item));
    return new SgduEntry(entry.transportId(), entry.version(), SgduEntry.Body.ENVELOPE_3GPP, bytes)
        .withIdentity(entry.id(), entry.validity());
  }
}
