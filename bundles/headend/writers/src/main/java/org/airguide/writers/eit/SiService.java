package org.airguide.writers.eit;

import java.time.Instant;
import java.util.List;
import org.airguide.api.model.Service;

/** A service as the tables name it, with its events. */
final class SiService {
  final Service source;
  final int id;

  /** Its logical channel number, or 0. */
  final int channel;

  /** Which of the network's multiplexes has it. This stream is 0, and the rest are "other". */
  final int multiplex;

  /** In the order of their starts. */
  final List<Event> events;

  /** It rises when its events change. */
  final int version;

  SiService(Service source, int id, int channel, int multiplex, List<Event> events, int version) {
    this.source = source;
    this.id = id;
    this.channel = channel;
    this.multiplex = multiplex;
    this.events = events;
    this.version = version;
  }

  /** Its service_type (EN 300 468 table 87). */
  int type() {
    boolean unspecified =
        source.types().isEmpty() || source.types().contains(Service.Type.UNSPECIFIED);
    return source.types().contains(Service.Type.TV)
        ? 0x01
        : source.types().contains(Service.Type.RADIO) ? 0x02 : unspecified ? 0x01 : 0x0C;
  }

  /** The index of the first event that starts at this second or later. */
  int firstFrom(long second) {
    int low = 0;
    for (int high = events.size(); low < high; ) {
      int middle = (low + high) >>> 1;
      if (events.get(middle).start < second) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  String placeOf(Event event) {
    return Instant.ofEpochSecond(event.start) + " " + source.key().id();
  }
}
