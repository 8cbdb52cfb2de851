package org.airguide.wire.port;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import org.airguide.api.Subscription;
import org.airguide.api.delivery.Announcements;
import org.airguide.api.delivery.EntryPoint;
import org.airguide.api.delivery.Receiver;

/** The entry points that a discovery has found, published to all that have started it. */
public final class Publications {
  private final Receiver receiver;
  private final Map<Held<EntryPoint>, Announcements> takers = new LinkedHashMap<>();
  private Set<EntryPoint> current = Collections.emptySet();

  public Publications(Receiver receiver) {
    this.receiver = receiver;
  }

  /** Publishes until the result is closed. Any thread may call it. */
  public Subscription to(Announcements announcements) {
    Held<EntryPoint> held = new Held<>();
    receiver.execute(
        () -> {
          takers.put(held, announcements);
          held.keep(current, announcements::entryPoint);
        });
    return () ->
        receiver.execute(
            () -> {
              takers.remove(held);
              held.keep(Collections.emptySet(), announcements::entryPoint);
            });
  }

  /** Replaces the entry points. It is for the receiver's worker. */
  public void set(Set<EntryPoint> entryPoints) {
    current = entryPoints;
    takers.forEach((held, announcements) -> held.keep(current, announcements::entryPoint));
  }
}
