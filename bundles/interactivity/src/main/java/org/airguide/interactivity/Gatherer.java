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
import org.airguide.wire.Compression;
import org.airguide.wire.Streams;
import org.airguide.wire.mime.Multipart;
import org.airguide.wire.mime.Part;
import org.airguide.wire.xml.XmlReader;

/**
 * Brings the documents and media of one origin into the library, from sessions and from servers.
 */
final class Gatherer implements ObjectListener {
  private final String origin;
  private final Library library;
  private final Supplier<Capabilities> device;
  private final Findings findings;
  private final Runnable changed;

  /** The groups that are wanted. In a recording, all are. */
  volatile Predicate<Document> wanted = any -> true;

  Gatherer(
      String origin,
      Library library,
      Supplier<Capabilities> device,
      Findings findings,
      Runnable changed) {
    this.origin = origin;
    this.library = library;
    this.device = device;
    this.findings = findings;
    this.changed = changed;
  }

  Stream<MediaSet> awaited() {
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
    List<Part> parts = Multipart.read(type, response::body).parts();
    for (Part part : parts) {
      takeDocument(part::open, where, false);
    }
    // A set that is refused makes way for the next, which may have come before it.
    for (boolean again = true; again; ) {
      again = false;
      for (Part part : parts) {
        again |= takeMedia(set -> set.location.equals(part.location()), part::open, where);
      }
    }
  }

  void takeDocument(Part.Source source, String where, boolean expected) {
    boolean known = expected;
    try (InputStream raw = source.open();
        BufferedInputStream in = Compression.gunzipIfNeeded(raw)) {
      known |= XmlReader.rootOf(Streams.peek(in, 4096)).equalsIgnoreCase(Document.ROOT);
      if (known
          && library.add(
              origin,
              Streams.readAll(Streams.limited(in, Document.MAX_BYTES, "a document")),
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

  private boolean takeMedia(Predicate<MediaSet> isThis, Part.Source source, String where)
      throws IOException {
    boolean taken = false;
    for (Document document : documents().collect(toList())) {
      for (MediaSet set : document.awaited(device.get()).filter(isThis).collect(toList())) {
        try (InputStream in = source.open()) {
          library.fill(document, set, in, where);
        }
        taken = true;
        changed.run();
      }
    }
    return taken;
  }

  private Stream<Document> documents() {
    return library.all().stream()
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

  private static boolean isAt(MediaSet set, FileEntry entry) {
    return entry
        .location()
        .map(set.location::equals)
        .orElse(set.file.map(FileEntry::toi).equals(Optional.of(entry.toi())));
  }
}
