package org.airguide.atsc3;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.Optional;
import java.util.regex.Pattern;
import org.airguide.wire.MalformedException;
import org.airguide.wire.mime.Multipart;
import org.airguide.wire.mime.Part;
import org.airguide.wire.xml.XmlElement;
import org.airguide.wire.xml.XmlReader;

/** Finds the S-TSID in service layer signalling (A/331 7.1.6), by its root: part types mislead. */
final class SlsPackage {
  private static final Pattern ROOT = Pattern.compile("<(\\w+:)?" + Stsid.ROOT + "[\\s>]");

  private SlsPackage() {}

  /** Whether a document is an S-TSID, or a package with one. */
  static boolean mayHoldStsid(byte[] document) {
    return ROOT.matcher(new String(document, ISO_8859_1)).find();
  }

  /**
   * The S-TSID of a package, or a bare one.
   *
   * @param signed is run if the package has a signature
   */
  static Optional<XmlElement> stsid(byte[] document, Runnable signed) throws IOException {
    if (XmlReader.startsLikeXml(document)) {
      return bare(document);
    }
    Multipart multipart = Multipart.read(() -> new ByteArrayInputStream(document));
    if (multipart.isSigned()) {
      signed.run();
    }
    for (Part part : multipart.parts()) {
      Optional<XmlElement> found = bare(part.bytes());
      if (found.isPresent()) {
        return found;
      }
    }
    return Optional.empty();
  }

  private static Optional<XmlElement> bare(byte[] xml) throws MalformedException {
    return mayHoldStsid(xml)
        ? Optional.of(new XmlReader().document(xml)).filter(root -> root.name().equals(Stsid.ROOT))
        : Optional.empty();
  }
}
