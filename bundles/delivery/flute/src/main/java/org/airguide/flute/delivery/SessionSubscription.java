package org.airguide.flute.delivery;

import org.airguide.api.bearer.Flow;
import org.airguide.api.delivery.ObjectListener;
import org.airguide.api.delivery.Session;
import org.airguide.api.delivery.SessionRequest;
import org.jspecify.annotations.Nullable;

/** A listener's standing request for a session, or for whatever recordings hold. */
public final class SessionSubscription {
  /** Counts up, so that an object can tell which interests it has yet to be offered to. */
  public final long serial;

  public final @Nullable SessionRequest request;
  public final ObjectListener listener;
  private final long tsi;

  SessionSubscription(long serial, @Nullable SessionRequest request, ObjectListener listener) {
    this.serial = serial;
    this.request = request;
    this.listener = listener;
    this.tsi = request == null ? -1 : request.session().tsi().orElse(-1);
  }

  /** The same test for a packet, which allocates nothing. */
  public boolean covers(Flow flow, long packetTsi, boolean recorded) {
    return request == null
        ? recorded
        : (tsi < 0 || tsi == packetTsi) && request.session().flow().includes(flow);
  }

  public boolean covers(Session session, boolean recorded) {
    return request == null ? recorded : request.session().includes(session);
  }
}
