package org.airguide.analyser;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import org.airguide.analyser.AuditedIds.Mark;
import org.airguide.base.collections.HashedRows;

/** What one origin has declared and carried. The store keeps only hashes of what it lacks. */
final class DeclarationAudit {
  private static final int MAX_FURTHER_TRANSPORT_IDS = 20_000;

  /** A descriptor's latest list. */
  static final class Listing {
    final String carrier;
    final long arrivedMillis;
    final int[] rows;
    final int[] versions;

    Listing(String carrier, long arrivedMillis, int[] rows, int[] versions) {
      this.carrier = carrier;
      this.arrivedMillis = arrivedMillis;
      this.rows = rows;
      this.versions = versions;
    }
  }

  final AuditedIds ids;
  final Map<String, Listing> descriptors = new LinkedHashMap<>();
  private HashedRows byTransportId;

  /** The transport ids that are not their row's first, which is a fault already. */
  private final Map<Long, Integer> further = new HashMap<>();

  private long lastArrivalMillis;
  private long lastInitialArrivalMillis;

  DeclarationAudit(SpilledTexts texts) {
    ids = new AuditedIds(texts);
    byTransportId = new HashedRows(ids::transportId);
  }

  void declare(String descriptor, String carrier, int[] rows, int[] versions, long now) {
    Listing old = descriptors.get(descriptor);
    for (int row : rows) {
      ids.mark(row, Mark.DECLARED);
      if (old == null) {
        ids.mark(row, Mark.INITIAL);
      }
    }
    descriptors.put(
        descriptor, new Listing(carrier, old == null ? now : old.arrivedMillis, rows, versions));
  }

  /** Notes when an id was first carried. */
  void arrived(int row, long now) {
    lastArrivalMillis = Math.max(lastArrivalMillis, now);
    if (ids.is(row, Mark.INITIAL)) {
      lastInitialArrivalMillis = Math.max(lastInitialArrivalMillis, now);
    }
  }

  /** The row that had a transport id first. If none did, that is this one from now on. */
  int holderOf(long transportId, int row) {
    int holder = byTransportId.find(transportId);
    holder = holder < 0 && !further.isEmpty() ? further.getOrDefault(transportId, -1) : holder;
    if (holder < 0 && ids.transportId(row) == transportId) {
      byTransportId.add(row);
    } else if (holder < 0 && further.size() < MAX_FURTHER_TRANSPORT_IDS) {
      further.put(transportId, row);
    }
    return holder < 0 ? row : holder;
  }

  /** When the last of what a complete guide needs had arrived. */
  long completedMillis() {
    return descriptors.values().stream()
        .mapToLong(listing -> Math.max(listing.arrivedMillis, lastInitialArrivalMillis))
        .max()
        .orElse(lastArrivalMillis);
  }

  void absorb(DeclarationAudit other) {
    // What one has carried, the other may have declared.
    boolean crosses = false;
    int[] rows = new int[other.ids.size()];
    for (int theirs = 0; theirs < rows.length; theirs++) {
      int known = ids.size();
      rows[theirs] = ids.absorb(other.ids, theirs);
      crosses |= rows[theirs] < known && ids.is(rows[theirs], Mark.INITIAL);
    }
    lastArrivalMillis = Math.max(lastArrivalMillis, other.lastArrivalMillis);
    lastInitialArrivalMillis =
        crosses
            ? lastArrivalMillis
            : Math.max(lastInitialArrivalMillis, other.lastInitialArrivalMillis);
    byTransportId = new HashedRows(ids::transportId);
    for (int row = 0; row < ids.size(); row++) {
      if (ids.transportId(row) != 0) {
        holderOf(ids.transportId(row), row);
      }
    }
    other.further.forEach((number, theirs) -> holderOf(number, rows[theirs]));
    other.descriptors.forEach(
        (id, listing) -> {
          for (int i = 0; i < listing.rows.length; i++) {
            listing.rows[i] = rows[listing.rows[i]];
          }
          descriptors.putIfAbsent(id, listing);
        });
  }
}
