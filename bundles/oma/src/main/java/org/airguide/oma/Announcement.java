package org.airguide.oma;

import java.io.IOException;
import java.math.BigInteger;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import org.airguide.api.delivery.FileEntry;
import org.airguide.api.delivery.ObjectAddress;
import org.airguide.api.delivery.Session;
import org.airguide.oma.model.Node;
import org.airguide.wire.Serial;
import org.airguide.wire.carousel.Rounds;
import org.airguide.wire.xml.XmlReader;

/**
 * Which descriptors one session's file table lists, by their fingerprints, and which of them have
 * been read (OMA SG 5.5.1.2).
 */
final class Announcement {
  private static final int MAX_LISTED = 1024;

  private final IntFunction<Optional<String>> ids;
  private Set<Integer> listed = new HashSet<>();
  private boolean anyRead;
  private boolean full;
  private boolean split;
  private int instance = -1;
  private long expires;

  /** Takes what gives the id of each descriptor that has been read. */
  Announcement(IntFunction<Optional<String>> ids) {
    this.ids = ids;
  }

  /**
   * Takes a file table, unless it is older than the last, and tells whether it did. The reader
   * stands on its root.
   */
  boolean take(XmlReader xml, Session session, int instanceId) throws IOException {
    Node table = new Node(xml.tag());
    long until = table.number("Expires").orElse(0);
    // A sender that starts again counts from 0, but its tables expire later.
    if (instance >= 0
        && Serial.isAfter(instance, instanceId, 20)
        && !Serial.isAfter(until, expires, 32)) {
      return false;
    }
    Set<Integer> descriptors = new HashSet<>();
    while (xml.nextChild(1) && descriptors.size() < MAX_LISTED) {
      Node file = new Node(xml.tag());
      split |=
          file.number("Version-ID-Length").orElse(table.number("Version-ID-Length").orElse(0)) > 0;
      boolean typed =
          file.attribute("Content-Type")
              .orElseGet(() -> table.attribute("Content-Type").orElse(""))
              .toLowerCase(Locale.ROOT)
              .contains("sgdd");
      file.attribute("TOI")
          .filter(toi -> toi.matches("\\d{1,34}"))
          .map(toi -> fingerprint(session, new BigInteger(toi), file))
          .filter(object -> typed || ids.apply(object).isPresent())
          .ifPresent(descriptors::add);
    }
    listed = descriptors;
    full = table.flag("FullFDT").orElse(false);
    instance = instanceId;
    expires = until;
    return true;
  }

  /** Notes that the session has brought a descriptor. */
  void markRead() {
    anyRead = true;
  }

  /** Forgets the listed objects that have left the air, as when the table is no longer sent. */
  void unlist(IntPredicate hasLeft) {
    if (listed.removeIf(hasLeft::test)) {
      full = false;
      instance = -1;
    }
  }

  boolean isIdle() {
    return !anyRead && listed.isEmpty();
  }

  /** Whether a table has said that the low bits of a TOI are a version. */
  boolean splitsTois() {
    return split;
  }

  int awaited() {
    return (int) listed.stream().filter(object -> !ids.apply(object).isPresent()).count();
  }

  /** The ids of all the descriptors that the session carries, once that is certain. */
  Optional<Set<String>> all() {
    Set<String> all = new HashSet<>();
    listed.forEach(object -> ids.apply(object).ifPresent(all::add));
    return full && !listed.isEmpty() && awaited() == 0 ? Optional.of(all) : Optional.empty();
  }

  boolean lists(ObjectAddress object) {
    return listed.contains(Rounds.fingerprint(object));
  }

  private static int fingerprint(Session session, BigInteger toi, Node file) {
    Map<String, String> attributes = new HashMap<>();
    for (String name : Rounds.IDENTIFYING) {
      file.attribute(name).ifPresent(value -> attributes.put(name, value));
    }
    return Rounds.fingerprint(ObjectAddress.inSession(session, new FileEntry(toi, attributes)));
  }
}
