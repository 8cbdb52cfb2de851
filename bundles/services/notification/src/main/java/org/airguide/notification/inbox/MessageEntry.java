package org.airguide.notification.inbox;

import java.time.Instant;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.LongStream;
import org.airguide.base.bytes.KeyHash;
import org.airguide.notification.message.MessageBody;
import org.airguide.notification.message.ReceivedMessage;
import org.jspecify.annotations.Nullable;

/**
 * What is remembered of one id: the message while it is in force, and afterwards only enough to
 * know its repeats. The {@link MessageRegistry}'s lock guards it.
 */
public final class MessageEntry {
  /** Starts the origin of an unverified change that is shown beside the verified alert. */
  static final String RIVAL = "unverified:";

  /** Format 1 stored no details, so any match these. */
  public static final long ANY_DETAILS = 0;

  static final long NEVER = Long.MIN_VALUE;

  private static final int MAX_DIGESTS = 16;
  private static final int MAX_CARRIERS = 4;

  /** For so long after a change was last heard, another carrier may lag behind it. */
  private static final long LAG_MILLIS = 60_000;

  /** The origin of its key. */
  final String origin;

  final long id;

  /** The guide or the RF channel that it has turned out to belong to, or empty while none has. */
  String scope = "";

  /** Stands for its chain of updates. It starts as the id of the first alert in that. */
  long root;

  long version;
  long revision;
  boolean verified;
  boolean urgent;
  boolean read;
  boolean deleted;

  /** Whether what it asks of the terminal has been done. */
  public boolean acted;

  /** When it was last heard, to the hour, once the time is known. */
  Optional<Instant> heard = Optional.empty();

  @Nullable ReceivedMessage message;
  @Nullable Supersession supersession;

  /** The digests of its wordings, the present one first, and the details of that one. */
  long[] digests = new long[0];

  long details;

  /** How many listeners have yet to hear it, and since when. */
  public final AtomicInteger awaited = new AtomicInteger();

  long changedAt;

  /** Since when it has been judged otherwise than its message says, by the elapsed time. */
  long unsettledSince = NEVER;

  /** What each carrier of an emergency said last, and when the present wording was last heard. */
  private @Nullable Map<Long, Long> carriers;

  private long confirmedAt;

  MessageEntry(String origin, long id) {
    this.origin = origin;
    this.id = id;
    this.root = id;
  }

  boolean isBlank() {
    return digests.length == 0;
  }

  /** Parts it from whatever its id stood for before. */
  void startChain() {
    root = KeyHash.of(id + " " + root);
  }

  boolean isRival() {
    return origin.startsWith(RIVAL);
  }

  /** Its origin, or for a rival that of the alert that it stands beside. */
  String home() {
    return isRival() ? origin.substring(RIVAL.length()) : origin;
  }

  /** Whether it holds an emergency that nothing unverified may end. */
  boolean isProtected() {
    return message != null && verified && urgent;
  }

  /** Whether what was last heard of it, words or their end, was verified. */
  boolean isVouchedFor() {
    return supersession != null ? supersession.isVerified() : verified;
  }

  /** Whether it has had these words at some time. */
  boolean knows(MessageBody body) {
    return Arrays.stream(digests).anyMatch(known -> known == body.digest());
  }

  /** Whether this is what it says at present, or said last. */
  boolean says(MessageBody body) {
    return !isBlank()
        && digests[0] == body.digest()
        && (details == ANY_DETAILS || details == body.details());
  }

  void learn(MessageBody body) {
    version = body.version;
    details = body.details();
    digests =
        LongStream.concat(LongStream.of(body.digest()), Arrays.stream(digests))
            .distinct()
            .limit(MAX_DIGESTS)
            .toArray();
  }

  /**
   * Whether a carrier only repeats itself, while another has just brought something else. Taking
   * that for a change would raise two wordings by turns.
   */
  boolean isLaggingCopy(ReceivedMessage copy, long now) {
    return carriers != null
        && now - confirmedAt < LAG_MILLIS
        && Long.valueOf(contentOf(copy)).equals(carriers.get(copy.carrier()));
  }

  void noteCarrier(ReceivedMessage copy, long now) {
    Map<Long, Long> known = carriers != null ? carriers : new LinkedHashMap<>(MAX_CARRIERS);
    carriers = known;
    known.remove(copy.carrier());
    known.put(copy.carrier(), contentOf(copy));
    if (known.size() > MAX_CARRIERS) {
      known.remove(known.keySet().iterator().next());
    }
    confirmedAt = says(copy.body) ? now : confirmedAt;
  }

  /** Its name in the message store. */
  String name() {
    return Long.toHexString(KeyHash.of(origin)) + "-" + Long.toHexString(id);
  }

  private static long contentOf(ReceivedMessage copy) {
    return 31 * copy.body.digest() + copy.body.details();
  }
}
