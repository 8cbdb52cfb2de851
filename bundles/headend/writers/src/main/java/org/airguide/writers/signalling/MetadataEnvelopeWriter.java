package org.airguide.writers.signalling;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.airguide.base.mime.MetadataEnvelope;
import org.airguide.base.xml.XmlElement;
import org.airguide.base.xml.XmlWriter;
import org.airguide.headend.server.MultipartWriter;

/** Writes metadata fragments as one document, under a 3GPP metadata envelope (TS 26.346 11.1). */
public final class MetadataEnvelopeWriter {
  private final long version;
  private final List<Consumer<MultipartWriter>> fragments = new ArrayList<>();
  private XmlElement envelope = MetadataEnvelope.EMPTY;

  /** Takes the version of every fragment. */
  public MetadataEnvelopeWriter(long version) {
    this.version = version;
  }

  public MetadataEnvelopeWriter add(String type, String uri, byte[] fragment) {
    envelope = envelope.plus(MetadataEnvelope.item(uri, version, type));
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
