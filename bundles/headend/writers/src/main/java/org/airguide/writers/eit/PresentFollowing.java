package org.airguide.writers.eit;

import java.util.Arrays;
import java.util.List;
import org.airguide.base.bytes.ByteWriter;
import org.airguide.base.si.Section;

/**
 * A service's EIT present/following (TR 101 211 4.1.4.1). It outlasts editions, for its version.
 */
final class PresentFollowing {
  private static final int ACTUAL = 0x4E;
  private static final int OTHER = 0x4F;

  private final EitSettings settings;
  private byte[][] bodies = {};
  private int version;

  PresentFollowing(EitSettings settings) {
    this.settings = settings;
  }

  RepeatedSection section(SiService service, int number) {
    int tableId = service.multiplex == 0 ? ACTUAL : OTHER;
    int longest = service.events.stream().mapToInt(one -> one.length(4096)).max().orElse(0);
    return new RepeatedSection(
        EitHeader.PID,
        tableId,
        service.id,
        EitHeader.EMPTY + longest,
        second -> {
          update(service, tableId, second);
          return Section.write(tableId, service.id, version, number, 1, bodies[number]);
        });
  }

  private void update(SiService service, int tableId, long second) {
    List<Event> events = service.events;
    int following = service.firstFrom(second + 1);
    // Of events that overlap, the present one is the last to have started.
    int present = following - 1;
    while (present >= 0 && events.get(present).end() <= second) {
      present = events.get(present).start + Event.LONGEST > second ? present - 1 : -1;
    }
    ByteWriter first = EitHeader.body(settings, service, 1, tableId);
    ByteWriter next = EitHeader.body(settings, service, 1, tableId);
    if (present >= 0) {
      events.get(present).writeTo(first, Event.RUNNING, Integer.MAX_VALUE);
    }
    if (following < events.size()) {
      events.get(following).writeTo(next, Event.NOT_RUNNING, Integer.MAX_VALUE);
    }
    byte[][] now = {first.toByteArray(), next.toByteArray()};
    if (!Arrays.deepEquals(now, bodies)) {
      // The first version counts the changes so far, so that a restart is unlikely to repeat one.
      version =
          bodies.length > 0 ? version + 1 : service.version + 2 * following + (present < 0 ? 1 : 0);
      bodies = now;
    }
  }
}
