package org.airguide.oma;

import java.util.HashMap;
import java.util.Map;
import java.util.function.Predicate;
import org.airguide.api.delivery.EntryPoint;
import org.airguide.api.delivery.ObjectAddress;
import org.airguide.api.delivery.Session;

/** The sessions that carry descriptors, each with what its file table lists. */
final class AnnouncementSessions {
  private static final int MAX_SESSIONS = 1024;

  private final Editions editions;
  private final Map<Session, Announcement> sessions = new HashMap<>();

  AnnouncementSessions(Editions editions) {
    this.editions = editions;
  }

  /** That of a session, from any source. Past the limit it is not kept. */
  Announcement of(Session session) {
    Announcement announcement =
        sessions.getOrDefault(Routes.bare(session), new Announcement(editions::idOf));
    if (sessions.size() < MAX_SESSIONS) {
      sessions.put(Routes.bare(session), announcement);
    }
    return announcement;
  }

  void forget(Predicate<Session> test) {
    sessions.keySet().removeIf(test);
  }

  void forget(Session session) {
    sessions.remove(Routes.bare(session));
  }

  boolean lists(ObjectAddress descriptor) {
    return descriptor
        .session()
        .map(Routes::bare)
        .map(sessions::get)
        .filter(table -> table.lists(descriptor))
        .isPresent();
  }

  boolean hasAnswered(EntryPoint entryPoint) {
    return sessions.keySet().stream().anyMatch(session -> Plan.covers(entryPoint, session));
  }

  /** How many descriptors are listed, and have not been read. */
  int awaited() {
    return sessions.values().stream().mapToInt(Announcement::awaited).sum();
  }
}
