package org.airguide.ipdc;

import java.io.IOException;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.airguide.api.delivery.FileEntry;
import org.airguide.api.delivery.ObjectAddress;
import org.airguide.api.delivery.Session;
import org.airguide.wire.MalformedException;
import org.airguide.wire.Serial;
import org.airguide.wire.model.Tag;
import org.airguide.wire.xml.XmlReader;

/** The containers that one session's file tables list (TS 102 471 8.1.4.1). */
final class Listing {
  /** Over all sessions. */
  static final int MAX_CONTAINERS = 8192;

  private static final int MAX_VALUE = 256;

  final Map<Integer, Listed> containers = new HashMap<>();

  /** The types of the bootstrap descriptors in its latest table. */
  final Set<String> descriptors = new HashSet<>();

  /** The fingerprints of versions that a later table has replaced or dropped. */
  private final Set<Integer> superseded = new LinkedHashSet<>();

  private boolean full;
  private boolean restarted;
  private int instance = -1;
  private long expires;

  /**
   * Takes a file table. The reader stands on its root.
   *
   * @param room how many containers it may list
   */
  void take(XmlReader xml, Session session, int instanceId, int room) throws IOException {
    Tag table = new Tag(xml.tag());
    long until = table.number("Expires").orElse(0);
    // A sender that starts again counts from 0, but its tables expire later.
    boolean older =
        !restarted
            && instance >= 0
            && Serial.isAfter(instance, instanceId, 20)
            && !Serial.isAfter(until, expires, 32);
    Set<String> types = new HashSet<>();
    Map<Integer, Listed> listed = read(xml, table, session, types, room);
    if (older) {
      for (Listed one : listed.values()) {
        Listed current =
            full || containers.size() >= room
                ? containers.get(one.id)
                : containers.computeIfAbsent(one.id, id -> one);
        if (current == null || current.fingerprint != one.fingerprint) {
          supersede(one);
        }
      }
      return;
    }
    full = table.flag("FullFDT").orElse(false);
    instance = instanceId;
    restarted = false;
    expires = until;
    containers.values().stream()
        .filter(one -> full || listed.containsKey(one.id))
        .forEach(this::supersede);
    if (full || containers.size() + listed.size() > 2 * room) {
      containers.clear();
      descriptors.clear();
    }
    containers.putAll(listed);
    descriptors.addAll(types);
    listed.values().forEach(one -> superseded.remove(one.fingerprint));
  }

  /**
   * Notes a container that has arrived, perhaps before its table. False if it is an old version.
   */
  boolean admits(Listed one) {
    Listed current = containers.get(one.id);
    if (superseded.contains(one.fingerprint)
        || (current != null && !restarted && one.isSplitBefore(current))) {
      return false;
    }
    if (current == null && containers.size() < MAX_CONTAINERS) {
      containers.put(one.id, one);
    }
    return true;
  }

  /** Tells that the next table may be of another sender, whose instances count otherwise. */
  void restart() {
    restarted = true;
    superseded.clear();
  }

  boolean hasTable() {
    return instance >= 0;
  }

  /** Whether the session carries nothing that is not listed. */
  boolean isFull() {
    return full;
  }

  private void supersede(Listed one) {
    superseded.add(one.fingerprint);
    if (superseded.size() > 2 * containers.size() + 64) {
      superseded.remove(superseded.iterator().next());
    }
  }

  private Map<Integer, Listed> read(
      XmlReader xml, Tag table, Session session, Set<String> types, int room) throws IOException {
    Map<Integer, Listed> listed = new HashMap<>();
    while (xml.nextChild(1)) {
      Tag file = new Tag(xml.tag());
      Map<String, String> attributes = new HashMap<>();
      for (String name :
          Arrays.asList("Content-Location", "Content-Type", "Content-MD5", "Version-ID-Length")) {
        Stream.of(table, file)
            .forEach(
                owner ->
                    owner
                        .attribute(name)
                        .filter(value -> value.length() <= MAX_VALUE)
                        .ifPresent(value -> attributes.put(name, value)));
      }
      String toi = file.attribute("TOI").orElse("");
      if (!toi.matches("\\d{1,34}")) {
        continue;
      }
      FileEntry entry = new FileEntry(new BigInteger(toi), attributes);
      if (AirBootstrap.TYPES.contains(Listed.typeOf(entry))) {
        types.add(Listed.typeOf(entry));
      }
      Listed.of(ObjectAddress.inSession(session, entry))
          .ifPresent(
              one ->
                  listed.merge(
                      one.id,
                      one,
                      (first, second) -> {
                        supersede(first.isBefore(second) ? first : second);
                        return first.isBefore(second) ? second : first;
                      }));
      if (listed.size() > room) {
        throw new MalformedException("past the limit of " + MAX_CONTAINERS + " containers");
      }
    }
    return listed;
  }
}
