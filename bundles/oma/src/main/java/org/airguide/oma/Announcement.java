package org.airguide.oma;

import java.io.IOException;
import java.math.BigInteger;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.airguide.oma.model.Node;
import org.airguide.wire.Serial;
import org.airguide.wire.xml.XmlReader;

/**
 * Which descriptors one session's file table lists, and which of them have been read (OMA SG
 * 5.5.1.2).
 */
final class Announcement {
  private static final int MAX_LISTED = 1024;

  private final Map<BigInteger, String> read = new LinkedHashMap<>();
  private Set<BigInteger> listed = Collections.emptySet();
  private boolean full;
  private boolean split;
  private int instance = -1;
  private long expires;

  /** Takes a file table, unless it is older than the last. The reader stands on its root. */
  void take(XmlReader xml, int instanceId) throws IOException {
    Node table = new Node(xml.tag());
    long until = table.number("Expires").orElse(0);
    // A sender that starts again counts from 0, but its tables expire later.
    if (instance >= 0
        && Serial.isAfter(instance, instanceId, 20)
        && !Serial.isAfter(until, expires, 32)) {
      return;
    }
    Set<BigInteger> descriptors = new HashSet<>();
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
          .map(BigInteger::new)
          .filter(toi -> typed || read.containsKey(toi))
          .ifPresent(descriptors::add);
    }
    listed = descriptors;
    full = table.flag("FullFDT").orElse(false);
    instance = instanceId;
    expires = until;
  }

  void markRead(BigInteger toi, String id) {
    read.put(toi, id);
    if (read.size() > 2 * MAX_LISTED) {
      read.remove(read.keySet().iterator().next());
    }
  }

  boolean isIdle() {
    return read.isEmpty() && listed.isEmpty();
  }

  /** Whether a table has said that the low bits of a TOI are a version. */
  boolean splitsTois() {
    return split;
  }

  int awaited() {
    return (int) listed.stream().filter(toi -> !read.containsKey(toi)).count();
  }

  /** The ids of all the descriptors that the session carries, once that is certain. */
  Optional<Set<String>> all() {
    return full && !listed.isEmpty() && awaited() == 0
        ? Optional.of(listed.stream().map(read::get).collect(Collectors.toSet()))
        : Optional.empty();
  }

  /** Whether the table lists this object, and no other version of its descriptor. */
  boolean listsOnly(BigInteger toi, String id) {
    return lists(toi)
        && listed.stream().noneMatch(other -> !other.equals(toi) && id.equals(read.get(other)));
  }

  boolean lists(BigInteger toi) {
    return listed.contains(toi);
  }
}
