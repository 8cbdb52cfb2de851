package org.airguide.guide.ingest;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.Set;
import org.airguide.api.Subscription;
import org.airguide.api.delivery.Announcements;
import org.airguide.api.delivery.EntryPoint;

/** The entry points that one discovery has published, which all end with it. */
public final class DiscoveredEntryPoints implements Announcements {
  private final Announcements guide;
  private final Set<Subscription> open = new HashSet<>();
  private boolean ended;

  /** Takes the guide's own side, to which it passes everything on. */
  public DiscoveredEntryPoints(Announcements guide) {
    this.guide = guide;
  }

  @Override
  public void serviceList(String name, Set<String> origins, byte[] slt) {
    guide.serviceList(name, origins, slt);
  }

  @Override
  public boolean isConfigured() {
    return guide.isConfigured();
  }

  @Override
  public synchronized Subscription entryPoint(EntryPoint entryPoint) {
    if (ended) {
      return () -> {};
    }
    Subscription announced = guide.entryPoint(entryPoint);
    open.add(announced);
    return () -> withdraw(announced);
  }

  /** Ends both the search and what it found. */
  public Subscription and(Subscription search) {
    return () -> {
      search.close();
      synchronized (this) {
        ended = true;
        new ArrayList<>(open).forEach(this::withdraw);
      }
    };
  }

  private synchronized void withdraw(Subscription announced) {
    if (open.remove(announced)) {
      announced.close();
    }
  }
}
