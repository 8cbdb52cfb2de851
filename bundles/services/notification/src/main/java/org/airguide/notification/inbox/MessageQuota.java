package org.airguide.notification.inbox;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.airguide.api.notification.Notification.Hold;
import org.airguide.notification.message.ReceivedMessage;

/** The limits on the messages of one kind that are held, and which of them go first. */
final class MessageQuota {
  private static final int MAX_BYTES = 512 * 1024;

  /** The least grave first, and of equals what is read or done. */
  private static final Comparator<MessageEntry> LEAVING_ORDER =
      Comparator.comparingInt((MessageEntry one) -> worth(requireNonNull(one.message)))
          .thenComparing(one -> one.verified)
          .thenComparing(one -> !(requireNonNull(one.message).isForUser() ? one.read : one.acted));

  /** In order of arrival. */
  final Set<MessageEntry> entries = new LinkedHashSet<>();

  /** How long a message with no end of its own lasts after it was last heard. */
  final Duration life;

  private final int most;
  private final String name;
  private long bytes;

  MessageQuota(int most, String name, Duration life) {
    this.most = most;
    this.name = name;
    this.life = life;
  }

  /**
   * What must go to make room for a message, or empty if it is the one to stay out.
   *
   * @param returning whether it was crowded out before. It then displaces no equal, which would
   *     come back in turn.
   */
  Optional<List<MessageEntry>> displacedBy(ReceivedMessage message, boolean returning) {
    List<MessageEntry> leaving = new ArrayList<>();
    long needed = bytes + message.size() - MAX_BYTES;
    if (entries.size() < most && needed <= 0) {
      return Optional.of(leaving);
    }
    List<MessageEntry> staying = new ArrayList<>(entries);
    while (!staying.isEmpty() && (staying.size() >= most || needed > 0)) {
      MessageEntry least = Collections.min(staying, LEAVING_ORDER);
      ReceivedMessage held = requireNonNull(least.message);
      if (worth(held) + (returning ? 1 : 0) > worth(message)) {
        return Optional.empty();
      }
      staying.remove(least);
      leaving.add(least);
      needed -= held.size();
    }
    return Optional.of(leaving);
  }

  void add(MessageEntry entry, ReceivedMessage message) {
    entries.add(entry);
    bytes += message.size();
  }

  void remove(MessageEntry entry, ReceivedMessage message) {
    entries.remove(entry);
    bytes -= message.size();
  }

  String limit() {
    return "past the limit of " + most + " " + name + ", or of their bytes";
  }

  /** Tests rank lowest, then alerts for elsewhere. One that starts later will be needed. */
  private static int worth(ReceivedMessage message) {
    Set<Hold> holds = message.heldBack();
    return message.gravity()
        + (holds.contains(Hold.TEST) ? 0 : holds.contains(Hold.ELSEWHERE) ? 10 : 20);
  }
}
