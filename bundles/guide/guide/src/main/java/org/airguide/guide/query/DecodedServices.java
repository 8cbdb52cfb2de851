package org.airguide.guide.query;

import java.io.IOException;
import java.lang.ref.SoftReference;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.airguide.api.model.Fragment;
import org.airguide.api.model.Service;
import org.airguide.guide.FormatRegistry;
import org.airguide.store.StoredFragment;
import org.airguide.store.block.HeldVersion;

/**
 * The services that have been decoded in one committed state. Nearly every question asks for some,
 * so they are kept, up to a limit and while the heap has room.
 */
final class DecodedServices {
  /** Of their XML. The trees take about four times as much. */
  private static final int MAX_BYTES = 384 << 10;

  private SoftReference<Map<Long, ListedService>> byRow = new SoftReference<>(null);
  private long formatChanges;
  private int bytes;

  /** Empty, with a finding, if it cannot be decoded. */
  Optional<ListedService> of(HeldVersion held, FormatRegistry formats) throws IOException {
    Map<Long, ListedService> known = byRow.get();
    if (known == null || formatChanges != formats.changes()) {
      known = new HashMap<>();
      byRow = new SoftReference<>(known);
      formatChanges = formats.changes();
      bytes = 0;
    }
    ListedService service = known.get(held.row);
    if (service == null) {
      StoredFragment stored = held.load(held.validity());
      Fragment decoded = formats.decode(stored).orElse(null);
      service = decoded instanceof Service ? new ListedService((Service) decoded) : null;
      if (service != null && stored.record().bytes().length <= MAX_BYTES - bytes) {
        bytes += stored.record().bytes().length;
        known.put(held.row, service);
      }
    }
    return Optional.ofNullable(service);
  }
}
