package org.airguide.tables.dvb;

import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import org.airguide.api.format.PresentFollowing;
import org.airguide.base.bytes.ByteReader;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.si.EitSection;
import org.airguide.tables.TableReader;

/** A service's EIT present/following, with what it last said (TR 101 211 4.1.4.1). */
final class PresentFollowingTable extends TableReader.Table {
  /** It comes every 20 s at the least. One that is older than this says nothing of the present. */
  private static final int FRESH_SECONDS = 60;

  /** A table whose event should have ended longer ago than this has a sender that is stuck. */
  private static final Duration LONGEST_OVERRUN = Duration.ofHours(6);

  final String service;

  /** When it was last heard, in seconds. */
  volatile long heardAt;

  private volatile Optional<EitSection.Event> present = Optional.empty();
  private volatile Optional<EitSection.Event> following = Optional.empty();
  private volatile boolean knowsPresent;

  PresentFollowingTable(long key) {
    super(key, false);
    service = DvbSiFormat.urlOf(key >> 8);
  }

  /** Takes a new section. Tells whether its event is on with no warning. */
  boolean take(byte[] section, int length) throws MalformedException {
    // The event's header is copied, since the section is lent and its texts are not needed.
    ByteReader events = EitSection.events(section, length);
    Optional<EitSection.Event> event = Optional.empty();
    if (events.remaining() > 0) {
      byte[] header = events.bytes(EitSection.Event.HEADER);
      header[10] &= (byte) 0xF0;
      header[11] = 0;
      event = Optional.of(new EitSection.Event(new ByteReader(header)));
    }
    if (section[6] != 0) {
      following = section[6] == 1 ? event : following;
      return false;
    }
    boolean expected = idOf(event).equals(idOf(present)) || idOf(event).equals(idOf(following));
    present = event;
    knowsPresent = true;
    return !expected;
  }

  Optional<PresentFollowing> at(Instant time) {
    Optional<EitSection.Event> now = present;
    Optional<EitSection.Event> next =
        following.filter(one -> !idOf(Optional.of(one)).equals(idOf(now)));
    // Some senders leave both sections empty, whatever is on.
    if (!knowsPresent
        || Math.abs(time.getEpochSecond() - heardAt) > FRESH_SECONDS
        || !(now.isPresent() || next.isPresent())
        || isLongOver(next.orElseGet(now::get), time)) {
      return Optional.empty();
    }
    int status = now.map(event -> event.runningStatus).orElse(EitSection.Event.NOT_RUNNING);
    if (status != EitSection.Event.NOT_RUNNING && status != EitSection.Event.STARTS_SOON) {
      return Optional.of(new PresentFollowing(idOf(now), idOf(next)));
    }
    // One that is not running has not begun or has ended, and only the time can tell which.
    boolean toCome =
        status == EitSection.Event.STARTS_SOON
            || now.filter(event -> isEarlyIn(event, time)).isPresent();
    return Optional.of(new PresentFollowing(Optional.empty(), idOf(toCome ? now : next)));
  }

  private static boolean isLongOver(EitSection.Event event, Instant time) {
    return event
        .start
        .flatMap(start -> event.duration.map(start::plus))
        .filter(end -> time.isAfter(end.plus(LONGEST_OVERRUN)))
        .isPresent();
  }

  private static boolean isEarlyIn(EitSection.Event event, Instant time) {
    Duration half = event.duration.orElse(Duration.ZERO).dividedBy(2);
    return event.start.filter(start -> time.isBefore(start.plus(half))).isPresent();
  }

  private Optional<String> idOf(Optional<EitSection.Event> event) {
    return event.map(one -> DvbSiFormat.eventId(service, one.id));
  }
}
