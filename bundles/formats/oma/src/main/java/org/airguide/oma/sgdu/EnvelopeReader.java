package org.airguide.oma.sgdu;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.util.Optional;
import org.airguide.base.mime.MetadataEnvelope;
import org.airguide.base.text.Sdp;
import org.airguide.base.text.UntrustedText;
import org.airguide.base.xml.XmlElement;
import org.airguide.oma.element.DialectElement;

/** Reads an entry that is a 3GPP metadata envelope, with its fragments embedded. */
final class EnvelopeReader {
  private EnvelopeReader() {}

  /** Passes on each item as an entry of its own. */
  static void open(SgduEntry envelope, XmlElement root, Sgdu.Entries entries) throws IOException {
    if (!root.name().equals(MetadataEnvelope.ROOT)) {
      entries.skipped(
          envelope.transportId(), "its envelope's root is " + UntrustedText.excerpt(root.name()));
    }
    for (XmlElement item : root.children("item")) {
      DialectElement about = new DialectElement(item);
      String id = about.attribute("metadataURI").orElse("");
      Optional<XmlElement> embedded = item.child(MetadataEnvelope.FRAGMENT);
      if (!embedded.isPresent()) {
        entries.skipped(
            envelope.transportId(),
            "its envelope refers to " + UntrustedText.excerpt(id) + " but does not hold it");
        continue;
      }
      String text = MetadataEnvelope.embeddedIn(embedded.get());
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
}
