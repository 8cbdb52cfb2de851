package org.airguide.oma.unit;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.airguide.oma.model.Node;
import org.airguide.wire.Sdp;
import org.airguide.wire.Text;
import org.airguide.wire.xml.XmlElement;
import org.airguide.wire.xml.XmlWriter;

/** The metadata envelope of 3GPP TS 26.346, with its fragments embedded. */
public final class Envelope {
  private static final String NAMESPACE = "urn:3gpp:metadata:2005:MBMS:envelope";

  private Envelope() {}

  /** Passes on each item as a piece of its own. */
  public static void open(Piece envelope, XmlElement root, Unit.Pieces pieces) throws IOException {
    if (!root.name().equals("metadataEnvelope")) {
      pieces.skipped(envelope.transportId(), "its envelope's root is " + Text.excerpt(root.name()));
    }
    for (XmlElement item : root.children("item")) {
      Node about = new Node(item);
      String id = about.attribute("metadataURI").orElse("");
      Optional<XmlElement> embedded = item.child("metadataFragment");
      if (!embedded.isPresent()) {
        pieces.skipped(
            envelope.transportId(),
            "its envelope refers to " + Text.excerpt(id) + " but does not hold it");
        continue;
      }
      List<XmlElement> inner = embedded.get().children();
      // The text is already decoded, so a declaration in it would name the wrong encoding.
      String text =
          inner.isEmpty()
              ? embedded.get().text().replaceFirst("^\\s*(<\\?xml[^>]*>)?", "")
              : inner.get(0).toString();
      Piece piece =
          new Piece(
                  envelope.transportId(),
                  about.number("version").orElse(envelope.version()) & 0xFFFFFFFFL,
                  Sdp.startsLikeSdp(text) ? Piece.Body.SDP : Piece.Body.XML,
                  text.getBytes(UTF_8))
              .withIdentity(id, about.span("validFrom", "validUntil"));
      pieces.take(envelope.operation().map(piece::with).orElse(piece));
    }
  }

  /** Wraps a piece whose bytes are UTF-8. */
  public static Piece around(Piece piece) {
    XmlElement item =
        XmlElement.of(NAMESPACE, "item")
            .withAttribute("metadataURI", piece.id())
            .withAttribute("version", piece.version())
            .withAttribute(
                "contentType",
                piece.body() == Piece.Body.SDP ? "application/sdp" : "application/xml")
            .plus(
                XmlElement.of(NAMESPACE, "metadataFragment")
                    .withText(new String(piece.bytes(), UTF_8)));
    byte[] bytes = XmlWriter.document(XmlElement.of(NAMESPACE, "metadataEnvelope").plus(item));
    return new Piece(piece.transportId(), piece.version(), Piece.Body.ENVELOPE_3GPP, bytes)
        .withIdentity(piece.id(), piece.validity());
  }
}
