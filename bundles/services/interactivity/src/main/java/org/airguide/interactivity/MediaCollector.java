package org.airguide.interactivity;

import static java.util.stream.Collectors.toList;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.airguide.api.delivery.FileEntry;
import org.airguide.api.delivery.ObjectAddress;
import org.airguide.api.delivery.ObjectListener;
import org.airguide.api.delivery.ReceivedObject;
import org.airguide.api.finding.Findings;
import org.airguide.api.host.Capabilities;
import org.airguide.api.http.Response;
import org.airguide.base.bytes.BoundedStreams;
import org.airguide.base.bytes.Compression;
import org.airguide.base.mime.MimePart;
import org.airguide.base.mime.Multipart;
import org.airguide.base.xml.XmlReader;

/**
 * Brings the documents and media of one origin into the library, from sessions and from servers.
 */
final class MediaCollector implements ObjectListener {
  private final String origin;
  private final MediaDocumentStore documents;
  private final Supplier<Capabilities> device;
  private final Findings findings;
  private final Runnable changed;

  /** The groups that are wanted. In a recording, all are. */
  volatile Predicate<MediaDocument> wanted = any -> true;

  MediaCollector(
      String origin,
      MediaDocumentStore documents,
      Supplier<Capabilities> device,
      Findings findings,
      Runnable changed) {
    this.origin = origin;
    this.documents = documents;
    this.device = device;
    this.findings = findings;
    this.changed = changed;
  }

  Stream<MediaObjectSet> awaited() {
    return documents().flatMap(document -> document.awaited(device.get()));
  }

  @Override
  public boolean wants(ObjectAddress object) {
    return mayBeDocument(object) || awaited().anyMatch(set -> isAt(set, object.entry()));
  }

  @Override
  public void received(ReceivedObject object) throws IOException {
    ObjectAddress address = object.address();
    if (!takeMedia(set -> isAt(set, address.entry()), object::open, address.toString())
        && mayBeDocument(address)) {
      takeDocument(
          object::open,
          address.toString(),
          address.entry().contentType().orElse("").contains("imd"));
    }
  }

  /** An answer is multipart/mixed, with documents and their files in any order, or one document. */
  void take(Response response) throws IOException {
    String type = response.header("Content-Type").orElse("");
    String where = response.address().toString();
    if (!type.toLowerCase(Locale.ROOT).startsWith("multipart/")) {
      takeDocument(response::body, where, true);
      return;
    }
    List<MimePart> parts = Multipart.read(type, response::body).parts();
    for (MimePart part : parts) {
      takeDocument(part::open, where, false);
    }
    // A set that is refused makes way for the next, which may have come before it.
    for (boolean again = true; again; ) {
      again = false;
      for (MimePart part : parts) {
        again |= takeMedia(set -> set.location.equals(part.location()), part::open, where);
      }
    }
  }

  void takeDocument(MimePart.Source source, String where, boolean expected) {
    boolean known = expected;
    try (InputStream raw = source.open();
        BufferedInputStream in = Compression.gunzipIfNeeded(raw)) {
      known |= XmlReader.rootOf(BoundedStreams.peek(in, 4096)).equalsIgnoreCase(MediaDocument.ROOT);
      if (known
          && documents.add(
              origin,
              BoundedStreams.readAll(
                  BoundedStreams.limited(in, MediaDocument.MAX_BYTES, "a document")),
              where,
              wanted)) {
        changed.run();
      }
    } catch (IOException e) {
      if (known) {
        findings.report(InteractivityFinding.BAD_DOCUMENT, where, "left out: " + e.getMessage());
      }
    }
  }

  private boolean takeMedia(Predicate<MediaObjectSet> isThis, MimePart.Source source, String where)
      throws IOException {
    boolean taken = false;
    for (MediaDocument document : documents().collect(toList())) {
      for (MediaObjectSet set : document.awaited(device.get()).filter(isThis).collect(toList())) {
        try (InputStream in = source.open()) {
          documents.fill(document, set, in, where);
        }
        taken = true;
        changed.run();
      }
    }
    return taken;
  }

  private Stream<MediaDocument> documents() {
    return documents.all().stream()
        .filter(document -> document.key.origin().equals(origin) && wanted.test(document));
  }

  private boolean mayBeDocument(ObjectAddress object) {
    String type =
        object
            .entry()
            .contentType()
            .orElse("")
            .toLowerCase(Locale.ROOT)
            .replaceFirst("(?s)\\s*;.*", "");
    return type.contains("imd")
        || type.endsWith("/xml")
        || (type.isEmpty() && !(origin.isEmpty() && object.session().isPresent()));
  }

  private static boolean isAt(MediaObjectSet set, FileEntry entry) {
    return entry
        .location()
        .map(set.location::equals)
        .orElse(set.file.map(FileEntry::toi).equals(Optional.of(entry.toi())));
  }
}
