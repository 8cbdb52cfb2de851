package org.airguide.notification;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.LongStream;
import org.airguide.api.notification.Notification;
import org.airguide.wire.ByteReader;
import org.airguide.wire.ByteWriter;
import org.airguide.wire.Hash;
import org.airguide.wire.MalformedException;
import org.airguide.wire.model.Tag;
import org.airguide.wire.xml.XmlReader;
import org.jspecify.annotations.Nullable;

/**
 * What is remembered of one id: the message while it is in force, and afterwards only enough to
 * know its repeats. The {@link Register}'s lock guards it.
 */
final class Entry {
  private static final int FORMAT = 1;
  private static final int MAX_DIGESTS = 16;

  /** The origin of its key. */
  final String origin;

  final long id;

  /** The guide that it has turned out to belong to, or empty while none has carried it. */
  String scope;

  /** The id of the first alert in its chain of updates. */
  long root;

  long version;
  boolean verified;
  boolean urgent;
  boolean read;

  /** Whether what it asks of the terminal has been done. */
  boolean acted;

  /** When it was last heard, to the hour, once the time is known. */
  Optional<Instant> heard = Optional.empty();

  @Nullable Message message;

  /** Until when, by the elapsed time, an alert is barred that was ended before it was heard. */
  long barredUntil = Long.MIN_VALUE;

  /** How many listeners have yet to hear it, and since when. */
  final AtomicInteger awaited = new AtomicInteger();

  long changedAt;

  private long[] digests = new long[0];

  Entry(String origin, long id) {
    this.origin = origin;
    this.scope = origin;
    this.id = id;
    this.root = id;
  }

  /** The ids of ATSC and of OMA never meet. */
  static long idOf(Message message, String id) {
    return Hash.of((message.alert().isPresent() ? "a" : "o") + id);
  }

  boolean isBlank() {
    return digests.length == 0;
  }

  boolean knows(long digest) {
    return Arrays.stream(digests).anyMatch(known -> known == digest);
  }

  void learn(long digest) {
    digests =
        LongStream.concat(LongStream.of(digest), Arrays.stream(digests))
            .distinct()
            .limit(MAX_DIGESTS)
            .toArray();
  }

  /** Its name on the shelf. */
  String name() {
    return Long.toHexString(Hash.of(origin)) + "-" + Long.toHexString(id);
  }

  byte[] write() {
    ByteWriter out = new ByteWriter().u8(FORMAT).terminatedString(origin).unsigned(8, id);
    out.terminatedString(scope).unsigned(8, root).u32(version);
    out.u8((verified ? 1 : 0) | (urgent ? 2 : 0) | (read ? 4 : 0) | (acted ? 8 : 0));
    out.unsigned(8, heard.map(Instant::toEpochMilli).orElse(0L)).u8(digests.length);
    Arrays.stream(digests).forEach(digest -> out.unsigned(8, digest));
    Message held = message;
    if (held != null) {
      out.terminatedString(held.path().name()).terminatedString(held.source().replace('\0', ' '));
      out.u8(held.arrival.recorded ? 1 : 0)
          .unsigned(8, held.received().map(Instant::toEpochMilli).orElse(0L));
      out.u16(held.subjects().size());
      held.subjects().forEach(out::terminatedString);
      out.bytes(held.body.document);
    }
    return out.toByteArray();
  }

  static Entry read(byte[] bytes) throws MalformedException {
    ByteReader in = new ByteReader(bytes);
    if (in.u8() != FORMAT) {
      throw new MalformedException("it is not of format version " + FORMAT);
    }
    Entry entry = new Entry(in.terminatedString(), in.unsigned(8));
    entry.scope = in.terminatedString();
    entry.root = in.unsigned(8);
    entry.version = in.u32();
    int flags = in.u8();
    entry.verified = (flags & 1) != 0;
    entry.urgent = (flags & 2) != 0;
    entry.read = (flags & 4) != 0;
    entry.acted = (flags & 8) != 0;
    entry.heard = time(in.unsigned(8));
    entry.digests = new long[in.u8()];
    for (int i = 0; i < entry.digests.length; i++) {
      entry.digests[i] = in.unsigned(8);
    }
    if (in.remaining() > 0) {
      entry.message = entry.readMessage(in);
    }
    return entry;
  }

  private Message readMessage(ByteReader in) throws MalformedException {
    String name = in.terminatedString();
    Notification.Path path =
        Arrays.stream(Notification.Path.values())
            .filter(known -> known.name().equals(name))
            .findFirst()
            .orElse(Notification.Path.HOST);
    Arrival arrival = new Arrival(path, in.terminatedString());
    arrival.origin = scope;
    arrival.verified = verified;
    arrival.recorded = in.u8() != 0;
    arrival.time = time(in.unsigned(8));
    List<String> subjects = new ArrayList<>();
    for (int count = in.u16(); count > 0; count--) {
      subjects.add(in.terminatedString());
    }
    byte[] document = in.bytes(in.remaining());
    Body body = Body.read(new Tag(new XmlReader().document(document)), document, fault -> {});
    return new Message(body, arrival, origin, subjects, false);
  }

  private static Optional<Instant> time(long millis) {
    return millis == 0 ? Optional.empty() : Optional.of(Instant.ofEpochMilli(millis));
  }
}
