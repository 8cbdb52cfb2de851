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
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.bytes.SerialNumbers;
import org.airguide.base.text.UntrustedText;
import org.airguide.store.GuideStore;
import org.airguide.store.message.MessageTable;

/**
 * The documents that have arrived, and their media. They outlast a restart. Any thread may call it.
 */
final class MediaDocumentStore {
  private static final int MAX_DOCUMENTS = 128;
  private static final int MAX_BYTES = 256 * 1024;
  private static final int MAX_FILES = 4096;

  final MessageTable media;
  private final MessageTable table;
  private final InteractivitySettings settings;
  private final ReceiverClock clock;
  private final Findings findings;

  /** The oldest first. Readers take no lock, so that a packet thread never waits for the flash. */
  private final List<MediaDocument> documents = new CopyOnWriteArrayList<>();

  MediaDocumentStore(
      GuideStore store, InteractivitySettings settings, ReceiverClock clock, Findings findings) {
    this.table = store.table("interactivity");
    this.media = store.table("interactivity-media");
    this.settings = settings;
    this.clock = clock;
    this.findings = findings;
    try {
      for (MessageTable.Item item : table.items()) {
        try {
          MediaDocument document =
              new MediaDocument(item.note, table.get(item.name).orElse(new byte[0]), fault -> {});
          document.arrivedAt = clock.elapsedMillis();
          documents.add(document);
        } catch (MalformedException e) {
          report(e);
          table.remove(item.name);
        }
      }
      survey();
    } catch (IOException e) {
      report(e);
    }
  }

  List<MediaDocument> all() {
    return documents;
  }

  /**
   * The highest of a group that has begun, unless that has expired. A lower one does not return.
   */
  Optional<MediaDocument> current(Interactivity fragment, Optional<Instant> now) {
    return documents.stream()
        .filter(document -> document.belongsTo(fragment) && document.hasBegun(now))
        .reduce((one, later) -> later.position >= one.position ? later : one)
        .filter(document -> !document.hasExpired(now));
  }

  /** Tells whether it is new. */
  synchronized boolean add(
      String origin, byte[] bytes, String where, Predicate<MediaDocument> wanted) {
    List<String> faults = new ArrayList<>();
    try {
      MediaDocument document = new MediaDocument(origin, bytes, faults::add);
      Optional<MediaDocument> held =
          documents.stream().filter(one -> one.key.equals(document.key)).findAny();
      if (!wanted.test(document)
          || (held.isPresent()
              && !SerialNumbers.isAfter(document.version, held.get().version, 32))) {
        return false;
      }
      faults.forEach(fault -> findings.report(InteractivityFinding.BAD_DOCUMENT, where, fault));
      document.arrivedAt = clock.elapsedMillis();
      documents.add(document);
      List<MediaDocument> gone = new ArrayList<>();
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
  synchronized void fill(MediaDocument document, MediaObjectSet set, InputStream in, String where) {
    try {
      if (documents.contains(document) && set.state == MediaObjectSet.State.AWAITED) {
        set.unpack(in, media, document.prefixOf(set), settings.maxSet);
        set.state = MediaObjectSet.State.READY;
        if (media.trim(MAX_FILES, settings.maxMedia) > 0) {
          findings.report(
              InteractivityFinding.LIMIT,
              where,
              "older media made room, past the limit of " + settings.maxMedia + " bytes");
          survey();
        }
      }
    } catch (IOException e) {
      set.state = MediaObjectSet.State.REFUSED;
      findings.report(
          e instanceof MalformedException
              ? InteractivityFinding.BAD_MEDIA
              : InteractivityFinding.NOT_KEPT,
          where,
          "left out: " + e.getMessage());
    }
  }

  private MediaDocument makeRoom(String where) {
    Optional<Instant> now = clock.confirmedNow();
    MediaDocument evicted =
        Collections.min(documents, Comparator.comparing(one -> !one.hasExpired(now)));
    documents.remove(evicted);
    if (!evicted.hasExpired(now)) {
      findings.report(
          InteractivityFinding.LIMIT,
          where,
          UntrustedText.excerpt(evicted.key.id())
              + " made room, past the limit of documents or their bytes");
    }
    return evicted;
  }

  private void keep(MediaDocument document, byte[] bytes, List<MediaDocument> gone) {
    try {
      table.atomically(
          () -> {
            for (MediaDocument old : gone) {
              table.remove(old.name());
              media.removeAll(old.name());
            }
            table.put(document.name(), document.key.origin(), bytes);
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
    for (MediaDocument document : documents) {
      document
          .sets()
          .forEach(
              set -> {
                if (set.objects.keySet().stream()
                    .allMatch(path -> stored.contains(document.prefixOf(set) + path))) {
                  set.state = MediaObjectSet.State.READY;
                } else if (set.state == MediaObjectSet.State.READY) {
                  set.state = MediaObjectSet.State.REFUSED;
                }
              });
    }
  }

  private void report(IOException cause) {
    findings.report(InteractivityFinding.NOT_KEPT, "the store", String.valueOf(cause.getMessage()));
  }
}
