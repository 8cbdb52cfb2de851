package org.airguide.oma.sgdu;

import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.airguide.api.format.FragmentRecord;
import org.airguide.api.format.GuideSink;
import org.airguide.api.model.Key;
import org.airguide.base.bytes.SerialNumbers;

/**
 * The newest version of each fragment, as a unit's partial updates see it: the unit's own earlier
 * entries count, though they have not been applied. It keeps only the last of those. An update of
 * one before them misses its base, and so is applied in the next round.
 */
final class LatestVersions {
  private static final int MAX_BYTES = 256 * 1024;
  private static final int OVERHEAD = 256;

  private final GuideSink sink;
  private final Map<Key, FragmentRecord> unapplied = new LinkedHashMap<>();
  private long bytes;

  LatestVersions(GuideSink sink) {
    this.sink = sink;
  }

  Optional<FragmentRecord> of(Key key) throws IOException {
    Optional<FragmentRecord> held = sink.newest(key);
    FragmentRecord own = unapplied.get(key);
    return own != null && (!held.isPresent() || isAfter(own, held.get())) ? Optional.of(own) : held;
  }

  /** Notes an entry. One with no bytes is a deletion. */
  void add(FragmentRecord record) {
    FragmentRecord before = unapplied.get(record.key());
    if (before != null && !isAfter(record, before)) {
      return;
    } else if (before != null) {
      remove(before);
    }
    while (bytes > MAX_BYTES) {
      remove(unapplied.values().iterator().next());
    }
    unapplied.put(record.key(), record);
    bytes += sizeOf(record);
  }

  private void remove(FragmentRecord record) {
    unapplied.remove(record.key());
    bytes -= sizeOf(record);
  }

  private static long sizeOf(FragmentRecord record) {
    return OVERHEAD + 2L * record.key().id().length() + record.bytes().length;
  }

  private static boolean isAfter(FragmentRecord one, FragmentRecord other) {
    return SerialNumbers.isAfter(one.version(), other.version(), 32);
  }
}
