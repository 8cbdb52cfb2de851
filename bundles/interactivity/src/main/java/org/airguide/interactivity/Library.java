package org.airguide.interactivity;

import static java.util.stream.Collectors.toSet;

import java.io.IOException;
import java.io.InputStream;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Predicate;
import org.airguide.api.finding.Findings;
import org.airguide.api.model.Interactivity;
import org.airguide.api.time.ReceiverClock;
import org.airguide.store.Shelf;
import org.airguide.store.Store;
import org.airguide.wire.MalformedException;
import org.airguide.wire.Serial;
import org.airguide.wire.Text;

/**
 * The documents that have arrived, and their media. They outlast a restart. Any thread may call it.
 */
final class Library {
  private static final int MAX_DOCUMENTS = 128;
  private static final int MAX_BYTES = 256 * 1024;
  private static final int MAX_FILES = 4096;

  final Shelf media;
  private final Shelf shelf;
  private final InteractivitySettings settings;
  private final ReceiverClock clock;
  private final Findings findings;

  /** The oldest first. Readers take no lock, so that a packet thread never waits for the flash. */
  private final List<Document> documents = new CopyOnWriteArrayList<>();

  Library(Store store, InteractivitySettings settings, ReceiverClock clock, Findings findings) {
    this.shelf = store.shelf("interactivity");
    this.media = store.shelf("interactivity-media");
    this.settings = settings;
    this.clock = clock;
    this.findings = findings;
    try {
      for (Shelf.Item item : shelf.items()) {
        try {
          Document document =
              new Document(item.note, shelf.get(item.name).orElse(new byte[0]), fault -> {});
          document.arrivedAt = clock.elapsedMillis();
          documents.add(document);
        } catch (MalformedException e) {
          report(e);
          shelf.remove(item.name);
        }
      }
      survey();
    } catch (IOException e) {
      report(e);
    }
  }

  List<Document> all() {
    return documents;
  }

  /**
   * The highest of a group that has begun, unless that has expired. A lower one does not return.
   */
  Optional<Document> current(Interactivity fragment, Optional<Instant> now) {
    return documents.stream()
        .filter(document -> document.belongsTo(fragment) && document.hasBegun(now))
        .reduce((one, later) -> later.position >= one.position ? later : one)
        .filter(document -> !document.hasExpired(now));
  }

  /** Tells whether it is new. */
  synchronized boolean add(String origin, byte[] bytes, String where, Predicate<Document> wanted) {
    List<String> faults = new ArrayList<>();
    try {
      Document document = new Document(origin, bytes, faults::add);
      Optional<Document> held =
          documents.stream().filter(one -> one.key.equals(document.key)).findAny();
      if (!wanted.test(document)
          || (held.isPresent() && !Serial.isAfter(document.version, held.get().version, 32))) {
        return false;
      }
      faults.forEach(fault -> findings.report(InteractivityFinding.BAD_DOCUMENT, where, fault));
      document.arrivedAt = clock.elapsedMillis();
      documents.add(document);
      List<Document> gone = new ArrayList<>();
      held.filter(documents::remove).ifPresent(gone::add);
      while (documents.size() > MAX_DOCUMENTS
          || documents.stream().mapToInt(one -> one.size).sum() > MAX_BYTES) {
        gone.add(makeRoom(where));
      }
      keep(document, bytes, gone);
      return true;
    } catch (MalformedException e) {
      findings.report(InteractivityFinding.BAD_DOCUMENT, where, "left out: " + e.getMessage());
      return false;
    }
  }

  /** Stores a set's file. One that is wrong is refused, so that the next alternative is taken. */
  synchronized void fill(Document document, MediaSet set, InputStream in, String where) {
    try {
      if (documents.contains(document) && set.state == MediaSet.State.AWAITED) {
        set.unpack(in, media, document.prefixOf(set), settings.maxSet);
        set.state = MediaSet.State.READY;
        if (media.trim(MAX_FILES, settings.maxMedia) > 0) {
          findings.report(
              InteractivityFinding.LIMIT,
              where,
              "older media made room, past the limit of " + settings.maxMedia + " bytes");
          survey();
        }
      }
    } catch (IOException e) {
      set.state = MediaSet.State.REFUSED;
      findings.report(
          e instanceof MalformedException
              ? InteractivityFinding.BAD_MEDIA
              : InteractivityFinding.NOT_KEPT,
          where,
          "left out: " + e.getMessage());
    }
  }

  private Document makeRoom(String where) {
    Optional<Instant> now = clock.confirmedNow();
    Document victim = Collections.min(documents, Comparator.comparing(one -> !one.hasExpired(now)));
    documents.remove(victim);
    if (!victim.hasExpired(now)) {
      findings.report(
          InteractivityFinding.LIMIT,
          where,
          Text.excerpt(victim.key.id()) + " made room, past the limit of documents or their bytes");
    }
    return victim;
  }

  private void keep(Document document, byte[] bytes, List<Document> gone) {
    try {
      shelf.atomically(
          () -> {
            for (Document old : gone) {
              shelf.remove(old.name());
              media.removeAll(old.name());
            }
            shelf.put(document.name(), document.key.origin(), bytes);
          });
    } catch (IOException e) {
      report(e);
    }
  }

  /**
   * A set that has had to make room is not fetched again in this run, or two could take turns for
   * ever.
   */
  private void survey() throws IOException {
    Set<String> stored = media.items().stream().map(item -> item.name).collect(toSet());
    for (Document document : documents) {
      document
          .sets()
          .forEach(
              set -> {
                if (set.objects.keySet().stream()
                    .allMatch(path -> stored.contains(document.prefixOf(set) + path))) {
                  set.state = MediaSet.State.READY;
                } else if (set.state == MediaSet.State.READY) {
                  set.state = MediaSet.State.REFUSED;
                }
              });
    }
  }

  private void report(IOException cause) {
    findings.report(InteractivityFinding.NOT_KEPT, "the store", String.valueOf(cause.getMessage()));
  }
}
