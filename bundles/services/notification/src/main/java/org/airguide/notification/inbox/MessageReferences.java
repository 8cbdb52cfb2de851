package org.airguide.notification.inbox;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.airguide.api.finding.Findings;
import org.airguide.api.model.Key;
import org.airguide.api.notification.NotificationListener.End;
import org.airguide.api.time.ReceiverClock;
import org.airguide.base.bytes.SerialNumbers;
import org.airguide.notification.NotificationFinding;
import org.airguide.notification.message.MessageBody;
import org.airguide.notification.message.ReceivedMessage;
import org.jspecify.annotations.Nullable;

/**
 * Ends what an update or a cancellation refers to, heard yet or not, each time that it is heard.
 * The {@link MessageRegistry}'s lock guards it.
 */
final class MessageReferences {
  /** How far along a chain of updates a reference reaches. */
  enum Reach {
    /** The alert that it names, for an update that is itself over. */
    NAMED,
    /** Those that have been ended stay so too, for an update that is repeated. */
    ENDED,
    /** Every other alert of the chain, since a receiver may have missed some of it. */
    CHAIN
  }

  private final MessageEntries known;
  private final ActiveMessages active;
  private final ReceiverClock clock;
  private final Findings findings;

  MessageReferences(
      MessageEntries known, ActiveMessages active, ReceiverClock clock, Findings findings) {
    this.known = known;
    this.active = active;
    this.clock = clock;
    this.findings = findings;
  }

  /**
   * Follows a message's references.
   *
   * @param own the message's entry, of which a cancellation has none
   */
  void follow(ReceivedMessage by, @Nullable MessageEntry own, Reach reach, End why) {
    Set<MessageEntry> targets = new LinkedHashSet<>();
    for (Key reference : by.body.references) {
      for (MessageEntry named : known.named(by, reference)) {
        if (own != null && targets.isEmpty()) {
          join(own, named, by);
        }
        targets.add(named);
        // CAP lists all that it ends, and its updates of one alert may be for different areas.
        boolean spreads =
            by.body.format == MessageBody.Format.ATSC
                || (by.body.cancels && named.root == named.id);
        if (spreads && reach != Reach.NAMED) {
          Set<MessageEntry> chain = new LinkedHashSet<>(known.superseded());
          if (reach == Reach.CHAIN) {
            chain.addAll(active.alerts());
          }
          chain.removeIf(
              other -> other.root != named.root || !MessageEntries.mayBeRelated(other, named));
          targets.addAll(chain);
        }
      }
    }
    targets.remove(own);
    targets.forEach(target -> supersede(target, by, reach, why));
  }

  /** Puts an update, and whatever was known to follow it, in the chain of what it updates. */
  private void join(MessageEntry update, MessageEntry earlier, ReceivedMessage by) {
    if (update.root == earlier.root) {
      return;
    }
    List<MessageEntry> held = active.alerts();
    if (by.body.format == MessageBody.Format.ATSC
        && !earlier.deleted
        && held.stream().noneMatch(one -> one.root == earlier.root)) {
      // That chain is over, so the id has been used again by an alert that was missed.
      earlier.startChain();
      known.change(earlier);
    }
    for (MessageEntry later : held) {
      if (later.root == update.root
          && !later.equals(update)
          && MessageEntries.mayBeRelated(later, update)
          && (by.isVerified() || !later.verified)) {
        later.root = earlier.root;
        known.change(later);
      }
    }
    update.root = earlier.root;
    known.change(update);
  }

  private void supersede(MessageEntry target, ReceivedMessage by, Reach reach, End why) {
    ReceivedMessage held = target.message;
    if (target.isProtected() && !by.isVerified()) {
      findings.report(
          NotificationFinding.UNVERIFIED_CHANGE,
          by.source(),
          by + " is not verified, so it does not end " + held + ", which is");
      return;
    } else if (held == null ? by.body.isTest() : outranks(held, by, reach)) {
      return;
    }
    active.end(target, why);
    known.supersede(target, by, clock.elapsedMillis());
  }

  /** A test ends nothing real, and nothing ends what came after it. */
  private static boolean outranks(ReceivedMessage held, ReceivedMessage by, Reach reach) {
    return (by.body.isTest() && !held.body.isTest())
        || SerialNumbers.isAfter(held.version(), by.version(), 32)
        || (reach == Reach.NAMED
            && held.body.references.stream().anyMatch(key -> key.id().equals(by.body.id)));
  }
}
