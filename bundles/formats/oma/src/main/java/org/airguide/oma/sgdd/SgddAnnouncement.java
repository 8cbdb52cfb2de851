package org.airguide.oma.sgdd;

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
import org.airguide.base.bytes.SerialNumbers;
import org.airguide.base.carousel.CarouselRounds;
import org.airguide.base.xml.XmlReader;
import org.airguide.oma.element.DialectElement;

/**
 * Which descriptors one session's file table lists, by their fingerprints, and which of them have
 * been read (OMA SG 5.5.1.2).
 */
public final class SgddAnnouncement {
  private static final int MAX_LISTED = 1024;

  private final IntFunction<Optional<String>> ids;
  private Set<Integer> listed = new HashSet<>();
  private boolean anyRead;
  private boolean full;
  private boolean split;
  private int instance = -1;
  private long expires;

  /** Takes what gives the id of each descriptor that has been read. */
  SgddAnnouncement(IntFunction<Optional<String>> ids) {
    this.ids = ids;
  }

  /**
   * Takes a file table, unless it is older than the last, and tells whether it did. The reader
   * stands on its root.
   */
  public boolean take(XmlReader xml, Session session, int instanceId) throws IOException {
    DialectElement table = new DialectElement(xml.tag());
    long until = table.number("Expires").orElse(0);
    // A sender that starts again counts from 0, but its tables expire later.
    if (instance >= 0
        && SerialNumbers.isAfter(instance, instanceId, 20)
        && !SerialNumbers.isAfter(until, expires, 32)) {
      return false;
    }
    Set<Integer> descriptors = new HashSet<>();
    while (xml.nextChild(1) && descriptors.size() < MAX_LISTED) {
      DialectElement file = new DialectElement(xml.tag());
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
  public void markRead() {
    anyRead = true;
  }

  /** Forgets the listed objects that have left the air, as when the table is no longer sent. */
  public void unlist(IntPredicate hasLeft) {
    if (listed.removeIf(hasLeft::test)) {
      full = false;
      instance = -1;
    }
  }

  public boolean isIdle() {
    return !anyRead && listed.isEmpty();
  }

  /** Whether a table has said that the low bits of a TOI are a version. */
  public boolean splitsTois() {
    return split;
  }

  public int awaited() {
    return (int) listed.stream().filter(object -> !ids.apply(object).isPresent()).count();
  }

  /** The ids of all the descriptors that the session carries, once that is certain. */
  public Optional<Set<String>> all() {
    Set<String> all = new HashSet<>();
    listed.forEach(object -> ids.apply(object).ifPresent(all::add));
    return full && !listed.isEmpty() && awaited() == 0 ? Optional.of(all) : Optional.empty();
  }

  public boolean lists(ObjectAddress object) {
    return listed.contains(CarouselRounds.fingerprint(object));
  }

  private static int fingerprint(Session session, BigInteger toi, DialectElement file) {
    Map<String, String> attributes = new HashMap<>();
    for (String name : CarouselRounds.IDENTIFYING) {
      file.attribute(name).ifPresent(value -> attributes.put(name, value));
    }
    return CarouselRounds.fingerprint(
        ObjectAddress.inSession(session, new FileEntry(toi, attributes)));
  }
}
