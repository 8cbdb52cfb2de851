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
import org.airguide.wire.MalformedException;
import org.airguide.wire.Text;
import org.airguide.wire.mime.Multipart;
import org.airguide.wire.mime.Part;
import org.airguide.wire.model.Tag;
import org.airguide.wire.xml.Values;
import org.airguide.wire.xml.XmlElement;
import org.airguide.wire.xml.XmlReader;

/** One file of a service announcement: a multipart bundle, or an envelope with fragments inside. */
final class AnnouncementFile {
  private static final String ENVELOPE = "metadataEnvelope";
  private static final Pattern NEEDED_TYPE =
      Pattern.compile("application/(sdp|mbms-(user-service|schedule|associated).*)");
  private static final Pattern MARK =
      Pattern.compile(
          "mbms-user-service-description|mbms-schedule|application/sdp|[<:]bundleDescription[\\s>]");
  private static final Pattern OF_ATSC = Pattern.compile("[<:]S-TSID[\\s>]|application/route-");

  /** The sound fragments that it carries, by URI. */
  final Map<String, Item> items = new LinkedHashMap<>();

  /** What its envelopes say of each URI. One may lack a part, and a part may lack one. */
  final Map<String, Tag> listed = new LinkedHashMap<>();

  /** Why each of the others cannot be used. */
  final Map<String, String> faults = new LinkedHashMap<>();

  AnnouncementFile(byte[] document) throws IOException {
    if (XmlReader.startsLikeXml(document)) {
      readEnvelope(document);
      return;
    }
    List<Part> parts = Multipart.read(() -> new ByteArrayInputStream(document)).parts();
    for (Part part : parts) {
      if (isEnvelope(part)) {
        readEnvelope(part.bytes());
      }
    }
    for (Part part : parts) {
      if (!isEnvelope(part)) {
        take(part.location(), part.headers().mediaType(), part.bytes());
      }
    }
  }

  /** Whether a document is one. ATSC 3.0 wraps its own signalling in the same way. */
  static boolean isOne(byte[] document) {
    String text = new String(document, ISO_8859_1);
    return (Multipart.startsLikeMultipart(document)
            || (XmlReader.rootOf(document).equals(ENVELOPE) && text.contains("metadataFragment")))
        && MARK.matcher(text).find()
        && !OF_ATSC.matcher(text).find();
  }

  static long versionOf(Tag item) {
    return item.number("version").orElse(0);
  }

  static Span validityOf(Tag item) {
    return new Span(
        item.value("validFrom").flatMap(Values::dateTime).orElse(null),
        item.value("validUntil").flatMap(Values::dateTime).orElse(null));
  }

  private static boolean isEnvelope(Part part) throws IOException {
    return part.headers().mediaType().equals("application/mbms-envelope+xml")
        || XmlReader.rootOf(part.bytes()).equals(ENVELOPE);
  }

  private void readEnvelope(byte[] xml) throws MalformedException {
    for (Tag item : new Tag(new XmlReader().document(xml)).all("item")) {
      String uri =
          item.value("metadataURI")
              .orElseThrow(
                  () -> new MalformedException("an item of its envelope has no metadataURI"));
      listed.put(uri, item);
      if (item.has("metadataFragment")) {
        // The text has been decoded already, whatever encoding it declares.
        String text =
            item.part("metadataFragment").text().trim().replaceFirst("^<\\?xml[^>]*>\\s*", "");
        take(uri, item.value("contentType").orElse(""), text.getBytes(UTF_8));
      }
    }
  }

  private void take(String uri, String type, byte[] bytes) {
    Optional<Item.Kind> kind = Item.Kind.of(bytes);
    Tag entry = listed.getOrDefault(uri, new Tag(XmlElement.of("", "item")));
    try {
      if (kind.isPresent()) {
        Item item = new Item(kind.get(), versionOf(entry), validityOf(entry), bytes);
        item.check();
        items.put(uri, item);
      } else if (NEEDED_TYPE.matcher(type).matches()) {
        throw new MalformedException("it is no " + Text.excerpt(type));
      }
    } catch (MalformedException e) {
      faults.put(uri, String.valueOf(e.getMessage()));
    }
  }
}
