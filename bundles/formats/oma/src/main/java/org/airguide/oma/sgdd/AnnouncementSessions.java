package org.airguide.oma.sgdd;

import java.util.HashMap;
import java.util.Map;
import java.util.function.Predicate;
import org.airguide.api.delivery.EntryPoint;
import org.airguide.api.delivery.ObjectAddress;
import org.airguide.api.delivery.Session;
import org.airguide.oma.ObjectRouter;
import org.airguide.oma.OnAirTracker;
import org.airguide.oma.SessionPlanner;

/** The sessions that carry descriptors, each with what its file table lists. */
public final class AnnouncementSessions {
  private static final int MAX_SESSIONS = 1024;

  private final OnAirTracker tracker;
  private final Map<Session, SgddAnnouncement> sessions = new HashMap<>();

  public AnnouncementSessions(OnAirTracker tracker) {
    this.tracker = tracker;
  }

  /** That of a session, from any source. Past the limit it is not kept. */
  public SgddAnnouncement of(Session session) {
    SgddAnnouncement announcement =
        sessions.getOrDefault(ObjectRouter.bare(session), new SgddAnnouncement(tracker::idOf));
    if (sessions.size() < MAX_SESSIONS) {
      sessions.put(ObjectRouter.bare(session), announcement);
    }
    return announcement;
  }

  public void forget(Predicate<Session> test) {
    sessions.keySet().removeIf(test);
  }

  public void forget(Session session) {
    sessions.remove(ObjectRouter.bare(session));
  }

  public boolean lists(ObjectAddress descriptor) {
    return descriptor
        .session()
        .map(ObjectRouter::bare)
        .map(sessions::get)
        .filter(table -> table.lists(descriptor))
        .isPresent();
  }

  public boolean hasAnswered(EntryPoint entryPoint) {
    return sessions.keySet().stream()
        .anyMatch(session -> SessionPlanner.covers(entryPoint, session));
  }

  /** How many descriptors are listed, and have not been read. */
  public int awaited() {
    return sessions.values().stream().mapToInt(SgddAnnouncement::awaited).sum();
  }
}
