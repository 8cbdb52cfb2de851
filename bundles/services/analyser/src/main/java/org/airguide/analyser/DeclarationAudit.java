package org.airguide.analyser;

import java.nio.ByteBuffer;
import java.nio.IntBuffer;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.ToIntFunction;
import org.airguide.analyser.AuditedIds.Mark;
import org.airguide.base.collections.HashedRows;

/** What one origin has declared and carried. The store keeps only hashes of what it lacks. */
final class DeclarationAudit {
  private static final int MAX_FURTHER_TRANSPORT_IDS = 20_000;

  /** A descriptor's latest list. */
  static final class Listing {
    final String carrier;
    final long arrivedMillis;
    private final IntBuffer rowsAndVersions;

    Listing(String carrier, long arrivedMillis, IntBuffer rowsAndVersions) {
      this.carrier = carrier;
      this.arrivedMillis = arrivedMillis;
      this.rowsAndVersions = rowsAndVersions;
    }

    int size() {
      return rowsAndVersions.position() / 2;
    }

    int row(int line) {
      return rowsAndVersions.get(2 * line);
    }

    int version(int line) {
      return rowsAndVersions.get(2 * line + 1);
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

  /** Takes what gives an id its row, or -1 if it is to be left out. */
  void declare(
      String descriptor,
      String carrier,
      Map<String, Long> versions,
      ToIntFunction<String> rows,
      long now) {
    Listing old = descriptors.get(descriptor);
    IntBuffer lines = ByteBuffer.allocateDirect(2 * Integer.BYTES * versions.size()).asIntBuffer();
    versions.forEach(
        (id, version) -> {
          int row = rows.applyAsInt(id);
          if (row >= 0) {
            lines.put(row).put(version.intValue());
            ids.mark(row, Mark.DECLARED);
            if (old == null) {
              ids.mark(row, Mark.INITIAL);
            }
          }
        });
    descriptors.put(descriptor, new Listing(carrier, old == null ? now : old.arrivedMillis, lines));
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
          for (int i = 0; i < listing.size(); i++) {
            listing.rowsAndVersions.put(2 * i, rows[listing.row(i)]);
          }
          descriptors.putIfAbsent(id, listing);
        });
  }
}
