package org.airguide.notification.inbox;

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
import org.airguide.api.model.Key;
import org.airguide.api.notification.Notification;
import org.airguide.api.time.ReceiverClock;
import org.airguide.notification.inbox.MessageEntryCodec.Stored;
import org.airguide.notification.message.MessageBody;
import org.airguide.notification.message.ReceivedMessage;
import org.jspecify.annotations.Nullable;

/**
 * The ids that have been heard, as many as there is room for, and which of them are still to be
 * recorded. The {@link MessageRegistry}'s lock guards it.
 */
final class MessageEntries {
  /** How long one stuck listener can keep a message from being recorded. */
  private static final long MAX_WAIT_MILLIS = 30_000;

  private final ReceiverClock clock;
  private final Map<Long, List<MessageEntry>> byId = new HashMap<>();

  /** The ids that are remembered, the one heard longest ago first. */
  private final Set<MessageEntry> knownAlerts = new LinkedHashSet<>();

  private final Set<MessageEntry> knownOthers = new LinkedHashSet<>();
  private final Set<MessageEntry> changed = new LinkedHashSet<>();
  private final Set<MessageEntry> recorded = new HashSet<>();
  private final Set<MessageEntry> superseded = new LinkedHashSet<>();
  private final Set<String> forgotten = new HashSet<>();

  MessageEntries(ReceiverClock clock) {
    this.clock = clock;
  }

  /** Takes one that was stored, in place of any with its origin and id that holds nothing. */
  void adopt(MessageEntry entry) {
    exact(entry.origin, entry.id).ifPresent(this::forget);
    forgotten.remove(entry.name());
    recorded.add(entry);
    byId.computeIfAbsent(entry.id, any -> new ArrayList<>(1)).add(entry);
    remember(entry, entry.urgent);
    if (entry.supersession != null) {
      superseded.add(entry);
    }
  }

  /** Says that the message store has an item of this entry's name. */
  void markRecorded(MessageEntry entry) {
    recorded.add(entry);
  }

  void change(MessageEntry entry) {
    changed.add(entry);
  }

  Optional<MessageEntry> exact(String origin, long id) {
    return entriesOf(id).stream().filter(one -> one.origin.equals(origin)).findAny();
  }

  /** The entry of which a message is a repeat or a change. */
  @Nullable MessageEntry find(ReceivedMessage message) {
    MessageEntry best = null;
    int bestMatch = 0;
    for (MessageEntry entry : entriesOf(message.body.format.hashOf(message.body.id))) {
      int match = entry.isRival() ? 0 : match(entry, message);
      if (match > bestMatch) {
        best = entry;
        bestMatch = match;
      }
    }
    return best;
  }

  /** The entries that a reference means. For an id that has not been heard, it makes one. */
  List<MessageEntry> named(ReceivedMessage by, Key reference) {
    long id = by.body.format.hashOf(reference.id());
    List<MessageEntry> sure = new ArrayList<>();
    List<MessageEntry> possible = new ArrayList<>();
    for (MessageEntry entry : entriesOf(id)) {
      if (!entry.scope.isEmpty() && !by.scope().isEmpty()) {
        if (entry.scope.equals(by.scope())) {
          sure.add(entry);
        }
      } else if (entry.home().equals(reference.origin())) {
        sure.add(entry);
      } else if (by.body.format == MessageBody.Format.ATSC
          || entry.home().equals(by.body.origin.orElse(""))) {
        // Some CAP senders go by another name in their own references.
        possible.add(entry);
      }
    }
    if (sure.stream().allMatch(MessageEntry::isBlank)) {
      sure.addAll(possible);
    }
    if (sure.isEmpty()) {
      sure.add(enter(reference.origin(), by.scope(), id));
      remember(sure.get(0), true);
    }
    return sure;
  }

  /** Whether nothing shows that two alerts are of different RF channels or CAP senders. */
  static boolean mayBeRelated(MessageEntry one, MessageEntry other) {
    return (one.scope.isEmpty() || other.scope.isEmpty())
        ? one.home().startsWith("aeat:") || one.home().equals(other.home())
        : one.scope.equals(other.scope);
  }

  /** Makes an entry. An issuer that uses one id in two RF channels has a second origin for it. */
  MessageEntry enter(String origin, String scope, long id) {
    String free = origin;
    for (int count = 2; exact(free, id).isPresent(); count++) {
      free = origin + "#" + count;
    }
    MessageEntry entry = new MessageEntry(free, id);
    entry.scope = scope;
    byId.computeIfAbsent(id, any -> new ArrayList<>(1)).add(entry);
    return entry;
  }

  /** Those whose cancellation or update is on air. */
  Set<MessageEntry> superseded() {
    return superseded;
  }

  void supersede(MessageEntry entry, ReceivedMessage by, long now) {
    Supersession supersession =
        entry.supersession != null ? entry.supersession : new Supersession();
    entry.supersession = supersession;
    entry.deleted = false;
    remember(entry, true);
    superseded.add(entry);
    if (supersession.renew(by, now)) {
      changed.add(entry);
    }
  }

  /** Frees an id for use again. */
  void reinstate(MessageEntry entry) {
    entry.supersession = null;
    superseded.remove(entry);
    changed.add(entry);
  }

  private List<MessageEntry> entriesOf(long id) {
    return byId.getOrDefault(id, emptyList());
  }

  /** How sure it is that a message is of an entry with its id. Zero is not at all. */
  private static int match(MessageEntry entry, ReceivedMessage message) {
    boolean sameOrigin = entry.origin.equals(message.key().origin());
    switch (message.body.format) {
      case ATSC:
        return matchAtsc(entry, message, sameOrigin);
      case OMA:
        return matchOma(entry, message, sameOrigin);
      default:
        return sameOrigin ? 1 : 0;
    }
  }

  /**
   * An id is unique in its RF channel, whoever forwards it (A/331 6.5). Where the channel is
   * unknown, the very same alert or the same issuer tells.
   */
  private static int matchAtsc(MessageEntry entry, ReceivedMessage message, boolean sameOrigin) {
    String channel = message.scope();
    if (!channel.isEmpty() && channel.equals(entry.scope)) {
      return 5;
    } else if (entry.says(message.body)) {
      return sameOrigin ? 4 : 3;
    } else if (!channel.isEmpty() && !entry.scope.isEmpty()) {
      return 0;
    }
    boolean oneSignal =
        message.path() == Notification.Path.SIGNALLING && channel.equals(entry.scope);
    return sameOrigin ? 2 : oneSignal || entry.isBlank() || entry.knows(message.body) ? 1 : 0;
  }

  /**
   * An id means something only within its origin, but a message with none may be anyone's, and the
   * very same words are the same message wherever they come from.
   */
  private static int matchOma(MessageEntry entry, ReceivedMessage message, boolean sameOrigin) {
    String origin = message.scope();
    if (sameOrigin || entry.scope.equals(origin)) {
      return !origin.isEmpty() || entry.knows(message.body) ? 4 : 2;
    } else if (entry.knows(message.body) && (origin.isEmpty() || message.isForUser())) {
      return 3;
    }
    return origin.isEmpty() || entry.scope.isEmpty() ? 1 : 0;
  }

  void remember(MessageEntry entry, boolean urgent) {
    (entry.urgent ? knownAlerts : knownOthers).remove(entry);
    entry.urgent = urgent;
    Set<MessageEntry> known = urgent ? knownAlerts : knownOthers;
    known.add(entry);
    if (known.size() > (urgent ? 1024 : 4096)) {
      forget(known.stream().filter(one -> one.message == null).findFirst().orElse(entry));
    }
  }

  private void forget(MessageEntry entry) {
    (entry.urgent ? knownAlerts : knownOthers).remove(entry);
    changed.remove(entry);
    superseded.remove(entry);
    byId.computeIfPresent(entry.id, (id, all) -> all.remove(entry) && all.isEmpty() ? null : all);
    if (recorded.remove(entry)) {
      forgotten.add(entry.name());
    }
  }

  /** Marks a change that listeners are about to hear of. */
  void touch(MessageEntry entry) {
    entry.changedAt = clock.elapsedMillis();
    changed.add(entry);
  }

  /** Says that the message store holds nothing of what is here. */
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
  Map<String, Stored> takeChanges() {
    Map<String, Stored> changes = new LinkedHashMap<>();
    forgotten.forEach(name -> changes.put(name, Stored.REMOVED));
    forgotten.clear();
    long now = clock.elapsedMillis();
    for (Iterator<MessageEntry> next = changed.iterator(); next.hasNext(); ) {
      MessageEntry entry = next.next();
      if (entry.awaited.get() == 0 || now - entry.changedAt >= MAX_WAIT_MILLIS) {
        changes.put(entry.name(), MessageEntryCodec.write(entry));
        recorded.add(entry);
        next.remove();
      }
    }
    return changes;
  }

  /** Takes back changes that could not be stored. */
  void putBack(Map<String, Stored> changes) {
    changes.forEach(
        (name, item) -> {
          if (item.bytes.length == 0 && forgotten.size() < 4096) {
            forgotten.add(name);
          }
        });
    recorded.stream().filter(entry -> changes.containsKey(entry.name())).forEach(changed::add);
  }
}
