package org.airguide.atsc3.signalling;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.airguide.atsc3.signature.SignedContent;
import org.airguide.base.bytes.BoundedStreams;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.mime.MimePart;
import org.airguide.base.mime.Multipart;
import org.airguide.base.xml.XmlElement;
import org.airguide.base.xml.XmlReader;

/** Finds the S-TSID in service layer signalling (A/331 7.1.6), by its root: part types mislead. */
public final class SlsPackage {
  private static final Pattern ROOT = Pattern.compile("<(\\w+:)?" + Stsid.ROOT + "[\\s>]");

  private SlsPackage() {}

  /** Whether a document is an S-TSID, or a package with one. */
  public static boolean mayHoldStsid(byte[] document) {
    return ROOT.matcher(new String(document, ISO_8859_1)).find();
  }

  /** What a signed package signs (RFC 8551 3.5.3), with its signature. */
  public static Optional<SignedContent> signed(byte[] document) throws IOException {
    if (XmlReader.startsLikeXml(document)) {
      return Optional.empty();
    }
    Multipart multipart = Multipart.read(() -> new ByteArrayInputStream(document), cut -> {});
    if (!multipart.isSigned()) {
      return Optional.empty();
    }
    byte[] signature = new byte[0];
    try {
      signature =
          multipart.signature().isPresent() ? multipart.signature().get().bytes() : signature;
    } catch (MalformedException damaged) {
      // It is then reported as a signature that cannot be checked.
    }
    try (InputStream in = multipart.openSigned()) {
      return Optional.of(new SignedContent(BoundedStreams.readAll(in), signature, true));
    }
  }

  /** The S-TSID of a package, or a bare one. */
  public static Optional<XmlElement> stsid(byte[] document) throws IOException {
    if (XmlReader.startsLikeXml(document)) {
      return bare(document);
    }
    List<MalformedException> cut = new ArrayList<>();
    Multipart multipart = Multipart.read(() -> new ByteArrayInputStream(document), cut::add);
    for (MimePart part : multipart.parts()) {
      Optional<XmlElement> found = bare(part.bytes());
      if (found.isPresent()) {
        return found;
      }
    }
    if (!cut.isEmpty()) {
      throw cut.get(0);
    }
    return Optional.empty();
  }

  private static Optional<XmlElement> bare(byte[] xml) throws MalformedException {
    return mayHoldStsid(xml)
        ? Optional.of(new XmlReader().document(xml)).filter(root -> root.name().equals(Stsid.ROOT))
        : Optional.empty();
  }
}
