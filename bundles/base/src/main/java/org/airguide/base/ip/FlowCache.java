package org.airguide.base.ip;

import org.airguide.api.bearer.Flow;
import org.jspecify.annotations.Nullable;

/** Gives the same {@link Flow} object for each packet of a flow. Its size is fixed. */
final class FlowCache {
  private static final int BITS = 10;
  private static final int PROBES = 8;

  private final @Nullable Entry[] entries = new Entry[(1 << BITS) + PROBES];

  Flow get(AddressPair addresses, int port) {
    int home = (int) (addresses.hash(port) >>> (Long.SIZE - BITS));
    int free = home;
    for (int i = home; i < home + PROBES; i++) {
      Entry entry = entries[i];
      if (entry == null) {
        free = i;
        break;
      }
      if (entry.flow.port() == port && entry.addresses.matches(addresses)) {
        return entry.flow;
      }
    }
    Entry entry = new Entry(addresses, port);
    entries[free] = entry;
    return entry.flow;
  }

  private static final class Entry {
    final AddressPair addresses = new AddressPair();
    final Flow flow;

    Entry(AddressPair seen, int port) {
      addresses.set(seen);
      flow = seen.flow(port);
    }
  }
}
