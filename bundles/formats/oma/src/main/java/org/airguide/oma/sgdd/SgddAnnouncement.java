package org.airguide.oma.sgdd;

import java.io.IOException;
import java.util.HashSet;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import org.airguide.api.delivery.FileEntry;
import org.airguide.api.delivery.ObjectAddress;
import org.airguide.base.bytes.SerialNumbers;
import org.airguide.base.carousel.CarouselRounds;
import org.airguide.base.carousel.FdtInstance;
import org.airguide.base.lct.FdtSchema;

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

  /** Takes a file table, unless it is older than the last, and tells whether it did. */
  public boolean take(FdtInstance table) throws IOException {
    // A sender that starts again counts from 0, but its tables expire later.
    if (instance >= 0
        && SerialNumbers.isAfter(instance, table.id(), 20)
        && !SerialNumbers.isAfter(table.expires(), expires, 32)) {
      return false;
    }
    Set<Integer> descriptors = new HashSet<>();
    table.forEachFile(
        file -> {
          FileEntry entry = file.entry();
          split |= FdtSchema.number(entry, "Version-ID-Length") > 0;
          int object = CarouselRounds.fingerprint(file);
          boolean typed = entry.contentType().orElse("").toLowerCase(Locale.ROOT).contains("sgdd");
          if (descriptors.size() < MAX_LISTED && (typed || ids.apply(object).isPresent())) {
            descriptors.add(object);
          }
        });
    listed = descriptors;
    full = table.isFull();
    instance = table.id();
    expires = table.expires();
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
}
