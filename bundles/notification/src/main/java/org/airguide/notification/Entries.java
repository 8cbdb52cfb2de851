package org.airguide.notification;

import static java.util.Collections.emptyList;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.airguide.api.time.ReceiverClock;
import org.jspecify.annotations.Nullable;

/**
 * The ids that have been heard, as many as there is room for, and which of them are still to be
 * recorded. The {@link Register}'s lock guards it.
 */
final class Entries {
  /** How long one stuck listener can keep a message from being recorded. */
  private static final long PATIENCE_MILLIS = 30_000;

  private final ReceiverClock clock;
  private final Map<Long, List<Entry>> byId = new HashMap<>();

  /** The ids that are remembered, the one heard longest ago first. */
  private final Set<Entry> knownAlerts = new LinkedHashSet<>();

  private final Set<Entry> knownOthers = new LinkedHashSet<>();
  private final Set<Entry> changed = new LinkedHashSet<>();
  private final Set<Entry> recorded = new HashSet<>();
  private final Set<String> forgotten = new HashSet<>();

  Entries(ReceiverClock clock) {
    this.clock = clock;
  }

  /** Takes one that was stored, unless it has been heard since. */
  boolean adopt(Entry entry) {
    Optional<Entry> twin =
        entriesOf(entry.id).stream().filter(one -> one.origin.equals(entry.origin)).findAny();
    recorded.add(twin.orElse(entry));
    if (!twin.isPresent()) {
      byId.computeIfAbsent(entry.id, any -> new ArrayList<>(1)).add(entry);
      remember(entry, entry.urgent);
    }
    return !twin.isPresent();
  }

  void change(Entry entry) {
    changed.add(entry);
  }

  List<Entry> entriesOf(long id) {
    return byId.getOrDefault(id, emptyList());
  }

  /**
   * An id means something only within its origin, but a message with none may be anyone's, and the
   * very same words are the same message wherever they come from.
   */
  @Nullable Entry find(Message message, long digest) {
    String origin = message.key().origin();
    Entry loose = null;
    Entry same = null;
    for (Entry entry : entriesOf(Entry.idOf(message, message.body.id))) {
      if (entry.scope.equals(origin) || entry.origin.equals(origin)) {
        if (!origin.isEmpty() || entry.knows(digest)) {
          return entry;
        }
        loose = entry;
      } else if (entry.knows(digest)
          && (origin.isEmpty() || (message.isForUser() && !message.body.cancels))) {
        same = entry;
      } else if (loose == null && (origin.isEmpty() || entry.scope.isEmpty())) {
        loose = entry;
      }
    }
    return same != null ? same : loose;
  }

  Entry enter(String origin, long id) {
    Entry entry = new Entry(origin, id);
    byId.computeIfAbsent(id, any -> new ArrayList<>(1)).add(entry);
    return entry;
  }

  void remember(Entry entry, boolean urgent) {
    (entry.urgent ? knownAlerts : knownOthers).remove(entry);
    entry.urgent = urgent;
    Set<Entry> known = urgent ? knownAlerts : knownOthers;
    known.add(entry);
    if (known.size() > (urgent ? 1024 : 4096)) {
      Entry oldest = known.stream().filter(one -> one.message == null).findFirst().orElse(entry);
      known.remove(oldest);
      changed.remove(oldest);
      byId.computeIfPresent(
          oldest.id, (id, all) -> all.remove(oldest) && all.isEmpty() ? null : all);
      if (recorded.remove(oldest)) {
        forgotten.add(oldest.name());
      }
    }
  }

  /** Marks a change that listeners are about to hear of. */
  void touch(Entry entry) {
    entry.changedAt = clock.elapsedMillis();
    changed.add(entry);
  }

  /** Says that the shelf holds nothing of what is here. */
  void markUnrecorded() {
    recorded.clear();
    forgotten.clear();
    changed.addAll(knownAlerts);
    changed.addAll(knownOthers);
  }

  boolean hasUrgentChanges() {
    return changed.stream().anyMatch(entry -> entry.urgent);
  }

  /**
   * Gives what to store by name, with no bytes for a removal, as far as listeners have heard it.
   */
  Map<String, byte[]> takeChanges() {
    Map<String, byte[]> changes = new LinkedHashMap<>();
    forgotten.forEach(name -> changes.put(name, new byte[0]));
    forgotten.clear();
    long now = clock.elapsedMillis();
    for (Iterator<Entry> next = changed.iterator(); next.hasNext(); ) {
      Entry entry = next.next();
      if (entry.awaited.get() == 0 || now - entry.changedAt >= PATIENCE_MILLIS) {
        changes.put(entry.name(), entry.write());
        recorded.add(entry);
        next.remove();
      }
    }
    return changes;
  }

  /** Takes back changes that could not be stored. */
  void putBack(Map<String, byte[]> changes) {
    changes.forEach(
        (name, bytes) -> {
          if (bytes.length == 0 && forgotten.size() < 4096) {
            forgotten.add(name);
          }
        });
    recorded.stream().filter(entry -> changes.containsKey(entry.name())).forEach(changed::add);
  }
}
