package org.airguide.wire.mime;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.airguide.wire.xml.XmlElement;
import org.airguide.wire.xml.XmlWriter;

/** Writes metadata fragments as one document, under a 3GPP metadata envelope (TS 26.346 11.1). */
public final class EnvelopeWriter {
  private static final String NAMESPACE = "urn:3gpp:metadata:2005:MBMS:envelope";

  private final long version;
  private final List<Consumer<MultipartWriter>> fragments = new ArrayList<>();
  private XmlElement envelope = XmlElement.of(NAMESPACE, "metadataEnvelope");

  /** Takes the version of every fragment. */
  public EnvelopeWriter(long version) {
    this.version = version;
  }

  public EnvelopeWriter add(String type, String uri, byte[] fragment) {
    envelope =
        envelope.plus(
            XmlElement.of(NAMESPACE, "item")
                .withAttribute("metadataURI", uri)
                .withAttribute("version", version)
                .withAttribute("contentType", type));
    fragments.add(out -> out.add(type, uri, fragment));
    return this;
  }

  public byte[] document() {
    MultipartWriter out = new MultipartWriter("related");
    out.add("application/mbms-envelope+xml", "envelope.xml", XmlWriter.document(envelope));
    fragments.forEach(fragment -> fragment.accept(out));
    return out.document();
  }
}
