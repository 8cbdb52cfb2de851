package org.airguide.analyser;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import org.airguide.base.bytes.SerialNumbers;

/** What one origin has declared and carried. The store keeps only hashes of what it lacks. */
final class DeclarationAudit {
  /** What is known of one id. */
  static final class Entry {
    final String id;
    String place = "";
    long transportId;

    /** The newest version carried, or -1. */
    long version = -1;

    long digest;
    long arrivedMillis;
    boolean deleted;

    /** Whether the first list of some descriptor named it, so that a complete guide needs it. */
    boolean initial;

    Entry(String id) {
      this.id = id;
    }
  }

  /** A descriptor's latest list. */
  static final class Listing {
    final String carrier;
    final long arrivedMillis;
    final List<Entry> entries = new ArrayList<>();
    final long[] versions;

    Listing(String carrier, long arrivedMillis, int size) {
      this.carrier = carrier;
      this.arrivedMillis = arrivedMillis;
      this.versions = new long[size];
    }
  }

  final Map<String, Entry> entries = new LinkedHashMap<>();
  final Map<String, Listing> descriptors = new LinkedHashMap<>();
  final Map<Long, Entry> byTransportId = new HashMap<>();

  Entry entry(String id) {
    return entries.computeIfAbsent(id, Entry::new);
  }

  void declare(String descriptor, String carrier, Map<String, Long> versions, long now) {
    Listing old = descriptors.get(descriptor);
    Listing listing = new Listing(carrier, old == null ? now : old.arrivedMillis, versions.size());
    versions.forEach(
        (id, version) -> {
          Entry entry = entry(id);
          entry.initial |= old == null;
          listing.versions[listing.entries.size()] = version;
          listing.entries.add(entry);
        });
    descriptors.put(descriptor, listing);
  }

  /** The newest version that is declared of each entry. */
  Map<Entry, Long> declared() {
    Map<Entry, Long> all = new LinkedHashMap<>();
    for (Listing listing : descriptors.values()) {
      for (int i = 0; i < listing.entries.size(); i++) {
        all.merge(
            listing.entries.get(i),
            listing.versions[i],
            (one, other) -> SerialNumbers.isAfter(other, one, 32) ? other : one);
      }
    }
    return all;
  }

  /** When the last of what a complete guide needs had arrived. */
  long completedMillis() {
    return LongStream.concat(
            descriptors.values().stream().mapToLong(listing -> listing.arrivedMillis),
            entries.values().stream()
                .filter(entry -> entry.version >= 0 && (entry.initial || descriptors.isEmpty()))
                .mapToLong(entry -> entry.arrivedMillis))
        .max()
        .orElse(0);
  }

  void absorb(DeclarationAudit other) {
    for (Entry theirs : other.entries.values()) {
      Entry own = entry(theirs.id);
      own.initial |= theirs.initial;
      own.deleted |= theirs.deleted;
      if (own.version < 0 && (theirs.version >= 0 || own.place.isEmpty())) {
        own.place = theirs.place;
        own.transportId = theirs.transportId;
        own.version = theirs.version;
        own.digest = theirs.digest;
        own.arrivedMillis = theirs.arrivedMillis;
      }
    }
    other.byTransportId.forEach(
        (number, theirs) -> byTransportId.putIfAbsent(number, entry(theirs.id)));
    other.descriptors.forEach(
        (id, listing) -> {
          listing.entries.replaceAll(theirs -> entry(theirs.id));
          descriptors.putIfAbsent(id, listing);
        });
  }
}
