package org.airguide.writers.signalling;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.airguide.base.xml.XmlElement;
import org.airguide.base.xml.XmlWriter;
import org.airguide.headend.server.MultipartWriter;

/** Writes metadata fragments as one document, under a 3GPP metadata envelope (TS 26.346 11.1). */
public final class MetadataEnvelopeWriter {
  private static final String NAMESPACE = "urn:3gpp:metadata:2005:MBMS:envelope";

  private final long version;
  private final List<Consumer<MultipartWriter>> fragments = new ArrayList<>();
  private XmlElement envelope = XmlElement.of(NAMESPACE, "metadataEnvelope");

  /** Takes the version of every fragment. */
  public MetadataEnvelopeWriter(long version) {
    this.version = version;
  }

  public MetadataEnvelopeWriter add(String type, String uri, byte[] fragment) {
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
