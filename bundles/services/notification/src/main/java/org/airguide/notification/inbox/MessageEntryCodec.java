package org.airguide.notification.inbox;

import java.math.BigInteger;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.airguide.api.notification.Notification;
import org.airguide.base.bytes.ByteReader;
import org.airguide.base.bytes.ByteWriter;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.model.LenientElement;
import org.airguide.base.xml.XmlReader;
import org.airguide.notification.area.AlertApplicability;
import org.airguide.notification.area.AlertVerdict;
import org.airguide.notification.message.MessageArrival;
import org.airguide.notification.message.MessageBody;
import org.airguide.notification.message.ReceivedMessage;

/**
 * An entry as it is stored. Format 2 has the bytes of format 1 with more flags, and the rest in the
 * item's note. So a release that is fallen back to after a trial still reads it.
 */
final class MessageEntryCodec {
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

  /** An item of the message store. */
  static final class Stored {
    static final Stored REMOVED = new Stored("", new byte[0]);

    final String note;
    final byte[] bytes;

    Stored(String note, byte[] bytes) {
      this.note = note;
      this.bytes = bytes;
    }
  }

  private MessageEntryCodec() {}

  static Stored write(MessageEntry entry) {
    ReceivedMessage held = entry.message;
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
    AlertApplicability applies = held != null ? held.applicability : AlertApplicability.UNKNOWN;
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
  static MessageEntry read(Stored item, long now) throws MalformedException {
    ByteReader in = new ByteReader(item.bytes);
    Matcher note = NOTE.matcher(item.note);
    if (in.u8() != LAYOUT || !(item.note.isEmpty() || note.matches())) {
      throw new MalformedException("it is not of format version 1 or 2");
    }
    MessageEntry entry = new MessageEntry(in.terminatedString(), in.unsigned(8));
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
    AlertApplicability applies =
        new AlertApplicability(
            AlertVerdict.valueOf(note.group(4)), AlertVerdict.valueOf(note.group(5)));
    if (in.remaining() > 0) {
      entry.message = readMessage(in, entry, readArrival(in, entry), applies);
    }
    return entry;
  }

  private static void migrate(ByteReader in, MessageEntry entry) throws MalformedException {
    entry.revision = 1;
    // It took an alert's issuer for its scope, and did not say why a message was no longer held.
    entry.scope = entry.scope.startsWith("aeat:") ? "" : entry.scope;
    entry.deleted = in.remaining() == 0;
    if (!entry.deleted) {
      MessageArrival arrival = readArrival(in, entry);
      // It called whatever a broker passed on over TLS verified.
      entry.verified &= arrival.path != Notification.Path.MQTT;
      arrival.verified = entry.verified;
      ReceivedMessage message = readMessage(in, entry, arrival, AlertApplicability.UNKNOWN);
      entry.learn(message.body);
      entry.message = message;
    }
  }

  private static MessageArrival readArrival(ByteReader in, MessageEntry entry)
      throws MalformedException {
    String name = in.terminatedString();
    Notification.Path path =
        Arrays.stream(Notification.Path.values())
            .filter(known -> known.name().equals(name))
            .findFirst()
            .orElse(Notification.Path.HOST);
    MessageArrival arrival = new MessageArrival(path, in.terminatedString());
    arrival.origin = entry.scope;
    arrival.verified = entry.verified;
    arrival.recorded = in.u8() != 0;
    arrival.time = time(in.unsigned(8));
    return arrival;
  }

  private static ReceivedMessage readMessage(
      ByteReader in, MessageEntry entry, MessageArrival arrival, AlertApplicability applies)
      throws MalformedException {
    List<String> subjects = new ArrayList<>();
    for (int count = in.u16(); count > 0; count--) {
      subjects.add(in.terminatedString());
    }
    byte[] document = in.bytes(in.remaining());
    MessageBody body =
        MessageBody.read(
            new LenientElement(new XmlReader().document(document)), document, fault -> {});
    return ReceivedMessage.of(body, arrival)
        .about(subjects)
        .as(entry.origin, entry.revision, body.isEmergency() ? applies : AlertApplicability.FULL);
  }

  private static Optional<Instant> time(long millis) {
    return millis == 0 ? Optional.empty() : Optional.of(Instant.ofEpochMilli(millis));
  }
}
