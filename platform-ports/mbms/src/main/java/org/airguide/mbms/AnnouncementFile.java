package org.airguide.mbms;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.airguide.api.model.Span;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.mime.MetadataEnvelope;
import org.airguide.base.mime.MimePart;
import org.airguide.base.mime.Multipart;
import org.airguide.base.model.LenientElement;
import org.airguide.base.text.UntrustedText;
import org.airguide.base.xml.XmlElement;
import org.airguide.base.xml.XmlReader;
import org.airguide.base.xml.XmlValues;

/** One file of a service announcement: a multipart bundle, or an envelope with fragments inside. */
final class AnnouncementFile {

  private static final Pattern NEEDED_TYPE =
      Pattern.compile("application/(sdp|mbms-(user-service|schedule|associated).*)");
  private static final Pattern MARK =
      Pattern.compile(
          "mbms-user-service-description|mbms-schedule|application/sdp|[<:]bundleDescription[\\s>]");
  private static final Pattern OF_ATSC = Pattern.compile("[<:]S-TSID[\\s>]|application/route-");

  /** The sound fragments that it carries, by URI. */
  final Map<String, MetadataFragment> fragments = new LinkedHashMap<>();

  /** What its envelopes say of each URI. One may lack a part, and a part may lack one. */
  final Map<String, LenientElement> listed = new LinkedHashMap<>();

  /** Why each of the others cannot be used. */
  final Map<String, String> faults = new LinkedHashMap<>();

  AnnouncementFile(byte[] document) throws IOException {
    if (XmlReader.startsLikeXml(document)) {
      readEnvelope(document);
      return;
    }
    List<MimePart> parts = Multipart.read(() -> new ByteArrayInputStream(document)).parts();
    for (MimePart part : parts) {
      if (isEnvelope(part)) {
        readEnvelope(part.bytes());
      }
    }
    for (MimePart part : parts) {
      if (!isEnvelope(part)) {
        take(part.location(), part.headers().mediaType(), part.bytes());
      }
    }
  }

  /** Whether a document is one. ATSC 3.0 wraps its own signalling in the same way. */
  static boolean isOne(byte[] document) {
    String text = new String(document, ISO_8859_1);
    return (Multipart.startsLikeMultipart(document)
            || (XmlReader.rootOf(document).equals(MetadataEnvelope.ROOT)
                && text.contains(MetadataEnvelope.FRAGMENT)))
        && MARK.matcher(text).find()
        && !OF_ATSC.matcher(text).find();
  }

  static long versionOf(LenientElement item) {
    return item.number("version").orElse(0);
  }

  static Span validityOf(LenientElement item) {
    return new Span(
        item.value("validFrom").flatMap(XmlValues::dateTime).orElse(null),
        item.value("validUntil").flatMap(XmlValues::dateTime).orElse(null));
  }

  private static boolean isEnvelope(MimePart part) throws IOException {
    return part.headers().mediaType().equals("application/mbms-envelope+xml")
        || XmlReader.rootOf(part.bytes()).equals(MetadataEnvelope.ROOT);
  }

  private void readEnvelope(byte[] xml) throws MalformedException {
    for (LenientElement item : new LenientElement(new XmlReader().document(xml)).all("item")) {
      String uri =
          item.value("metadataURI")
              .orElseThrow(
                  () -> new MalformedException("an item of its envelope has no metadataURI"));
      listed.put(uri, item);
      if (item.has(MetadataEnvelope.FRAGMENT)) {
        String text =
            MetadataEnvelope.embeddedIn(item.part(MetadataEnvelope.FRAGMENT).xml()).trim();
        take(uri, item.value("contentType").orElse(""), text.getBytes(UTF_8));
      }
    }
  }

  private void take(String uri, String type, byte[] bytes) {
    Optional<MetadataFragment.Kind> kind = MetadataFragment.Kind.of(bytes);
    LenientElement entry = listed.getOrDefault(uri, new LenientElement(XmlElement.of("", "item")));
    try {
      if (kind.isPresent()) {
        MetadataFragment fragment =
            new MetadataFragment(kind.get(), versionOf(entry), validityOf(entry), bytes);
        fragment.check();
        fragments.put(uri, fragment);
      } else if (NEEDED_TYPE.matcher(type).matches()) {
        throw new MalformedException("it is no " + UntrustedText.excerpt(type));
      }
    } catch (MalformedException e) {
      faults.put(uri, String.valueOf(e.getMessage()));
    }
  }
}
