package org.airguide.notification;

import java.math.BigInteger;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.airguide.api.notification.Notification;
import org.airguide.wire.ByteReader;
import org.airguide.wire.ByteWriter;
import org.airguide.wire.MalformedException;
import org.airguide.wire.model.Tag;
import org.airguide.wire.xml.XmlReader;

/**
 * An entry as it is stored. Format 2 has the bytes of format 1 with more flags, and the rest in the
 * item's note. So a release that is fallen back to after a trial still reads it.
 */
final class EntryFormat {
  private static final int LAYOUT = 1;

  /** The format, details, revision, the version that is superseded, and the two verdicts. */
  private static final Pattern NOTE =
      Pattern.compile("2 (-?\\d{1,19}) (\\d{1,18}) (\\d{1,10}) (NO|UNKNOWN|YES) (NO|UNKNOWN|YES)");

  private static final int VERIFIED = 1;
  private static final int URGENT = 2;
  private static final int READ = 4;
  private static final int ACTED = 8;
  private static final int DELETED = 16;
  private static final int SUPERSEDED = 32;
  private static final int SUPERSEDED_FOR_GOOD = 64;
  private static final int SUPERSEDED_BY_VERIFIED = 128;

  /** An item of the shelf. */
  static final class Stored {
    static final Stored REMOVED = new Stored("", new byte[0]);

    final String note;
    final byte[] bytes;

    Stored(String note, byte[] bytes) {
      this.note = note;
      this.bytes = bytes;
    }
  }

  private EntryFormat() {}

  static Stored write(Entry entry) {
    Message held = entry.message;
    Supersession ended = entry.supersession;
    ByteWriter out =
        new ByteWriter().u8(LAYOUT).terminatedString(entry.origin).unsigned(8, entry.id);
    out.terminatedString(entry.scope).unsigned(8, entry.root).u32(entry.version);
    out.u8(
        (entry.verified ? VERIFIED : 0)
            | (entry.urgent ? URGENT : 0)
            | (entry.read ? READ : 0)
            | (entry.acted ? ACTED : 0)
            | (entry.deleted ? DELETED : 0)
            | (ended != null ? SUPERSEDED : 0)
            | (ended != null && ended.lasting ? SUPERSEDED_FOR_GOOD : 0)
            | (ended != null && ended.isVerified() ? SUPERSEDED_BY_VERIFIED : 0));
    out.unsigned(8, entry.heard.map(Instant::toEpochMilli).orElse(0L)).u8(entry.digests.length);
    Arrays.stream(entry.digests).forEach(digest -> out.unsigned(8, digest));
    if (held != null) {
      out.terminatedString(held.path().name()).terminatedString(held.source().replace('\0', ' '));
      out.u8(held.arrival.recorded ? 1 : 0)
          .unsigned(8, held.received().map(Instant::toEpochMilli).orElse(0L));
      out.u16(held.subjects().size());
      held.subjects().forEach(out::terminatedString);
      out.bytes(held.body.document);
    }
    Applicability applies = held != null ? held.applicability : Applicability.UNKNOWN;
    return new Stored(
        ("2 " + entry.details + " " + entry.revision + " " + (ended != null ? ended.version : 0))
            + (" " + applies.place.name() + " " + applies.time.name()),
        out.toByteArray());
  }

  /**
   * Reads either format.
   *
   * @param now the elapsed time
   */
  static Entry read(Stored item, long now) throws MalformedException {
    ByteReader in = new ByteReader(item.bytes);
    Matcher note = NOTE.matcher(item.note);
    if (in.u8() != LAYOUT || !(item.note.isEmpty() || note.matches())) {
      throw new MalformedException("it is not of format version 1 or 2");
    }
    Entry entry = new Entry(in.terminatedString(), in.unsigned(8));
    entry.scope = in.terminatedString();
    entry.root = in.unsigned(8);
    entry.version = in.u32();
    int flags = in.u8();
    entry.verified = (flags & VERIFIED) != 0;
    entry.urgent = (flags & URGENT) != 0;
    entry.read = (flags & READ) != 0;
    entry.acted = (flags & ACTED) != 0;
    entry.deleted = (flags & DELETED) != 0;
    entry.heard = time(in.unsigned(8));
    entry.digests = new long[in.u8()];
    for (int i = 0; i < entry.digests.length; i++) {
      entry.digests[i] = in.unsigned(8);
    }
    if (item.note.isEmpty()) {
      migrate(in, entry);
      return entry;
    }
    entry.details = new BigInteger(note.group(1)).longValue();
    entry.revision = Long.parseLong(note.group(2));
    long upTo = Long.parseLong(note.group(3));
    if ((flags & SUPERSEDED) != 0) {
      entry.supersession =
          Supersession.restored(
              (flags & SUPERSEDED_FOR_GOOD) != 0, upTo, (flags & SUPERSEDED_BY_VERIFIED) != 0, now);
    }
    Applicability applies =
        new Applicability(Verdict.valueOf(note.group(4)), Verdict.valueOf(note.group(5)));
    if (in.remaining() > 0) {
      entry.message = readMessage(in, entry, readArrival(in, entry), applies);
    }
    return entry;
  }

  private static void migrate(ByteReader in, Entry entry) throws MalformedException {
    entry.revision = 1;
    // It took an alert's issuer for its scope, and did not say why a message was no longer held.
    entry.scope = entry.scope.startsWith("aeat:") ? "" : entry.scope;
    entry.deleted = in.remaining() == 0;
    if (!entry.deleted) {
      Arrival arrival = readArrival(in, entry);
      // It called whatever a broker passed on over TLS verified.
      entry.verified &= arrival.path != Notification.Path.MQTT;
      arrival.verified = entry.verified;
      Message message = readMessage(in, entry, arrival, Applicability.UNKNOWN);
      entry.learn(message.body);
      entry.message = message;
    }
  }

  private static Arrival readArrival(ByteReader in, Entry entry) throws MalformedException {
    String name = in.terminatedString();
    Notification.Path path =
        Arrays.stream(Notification.Path.values())
            .filter(known -> known.name().equals(name))
            .findFirst()
            .orElse(Notification.Path.HOST);
    Arrival arrival = new Arrival(path, in.terminatedString());
    arrival.origin = entry.scope;
    arrival.verified = entry.verified;
    arrival.recorded = in.u8() != 0;
    arrival.time = time(in.unsigned(8));
    return arrival;
  }

  private static Message readMessage(
      ByteReader in, Entry entry, Arrival arrival, Applicability applies)
      throws MalformedException {
    List<String> subjects = new ArrayList<>();
    for (int count = in.u16(); count > 0; count--) {
      subjects.add(in.terminatedString());
    }
    byte[] document = in.bytes(in.remaining());
    Body body = Body.read(new Tag(new XmlReader().document(document)), document, fault -> {});
    return Message.of(body, arrival)
        .about(subjects)
        .as(entry.origin, entry.revision, body.isEmergency() ? applies : Applicability.FULL);
  }

  private static Optional<Instant> time(long millis) {
    return millis == 0 ? Optional.empty() : Optional.of(Instant.ofEpochMilli(millis));
  }
}
