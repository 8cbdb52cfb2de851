package org.airguide.guide.ingest;

import java.time.Instant;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import org.airguide.api.host.Location;
import org.airguide.api.model.Area;
import org.airguide.api.model.Key;
import org.airguide.api.model.Service;
import org.airguide.guide.query.FragmentLookup;

/** Notices when the receiver moves into or out of a service's area. */
public final class ServiceAreaMonitor {
  private final Map<Key, Area> areas = new HashMap<>();
  private Set<Key> barred = Collections.emptySet();
  private boolean known;

  /** Tells that the services must be read again. */
  public void forget() {
    known = false;
  }

  public boolean needsServices() {
    return !known;
  }

  public void read(FragmentLookup lookup) {
    areas.clear();
    lookup.forEach(
        Service.class, service -> service.area().ifPresent(area -> areas.put(service.key(), area)));
    known = true;
  }

  /** Whether the services that are not offered here differ from last time. */
  public boolean hasChanged(NavigableMap<Instant, Location> track, Optional<Instant> now) {
    Set<Key> before = barred;
    barred = new HashSet<>();
    areas.forEach(
        (key, area) -> {
          if (area.judge(track, now.orElse(null)) == Area.Verdict.NOT_OFFERED) {
            barred.add(key);
          }
        });
    return !barred.equals(before);
  }
}
