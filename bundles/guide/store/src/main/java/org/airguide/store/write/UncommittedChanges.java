package org.airguide.store.write;

import java.time.Instant;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Set;
import org.airguide.api.guide.GuideChange;
import org.airguide.api.model.Key;
import org.airguide.store.FragmentKind;
import org.airguide.store.block.FragmentIndex;

/** What the uncommitted work has touched. */
public final class UncommittedChanges implements GuideChange {
  private static final int MAX_SERVICES = 1000;

  private final Set<Key> services = new HashSet<>();
  private boolean allServices;
  private boolean serviceList;
  private boolean accesses;
  private long soonest = Long.MAX_VALUE;

  /** A change after which every answer may differ. */
  public static UncommittedChanges everything() {
    UncommittedChanges changed = new UncommittedChanges();
    changed.unknown(FragmentKind.OTHER.code);
    return changed;
  }

  public boolean isEmpty() {
    return services.isEmpty() && !allServices;
  }

  /** Whether the guides that this one announces may differ. */
  public boolean affectsAccesses() {
    return accesses;
  }

  @Override
  public boolean affectsServiceList() {
    return serviceList;
  }

  @Override
  public boolean affects(Key service) {
    return allServices || services.contains(service);
  }

  /** Whether it does more than add programmes that start after this time, and withdraw others. */
  public boolean mattersBefore(Instant time) {
    return soonest < time.getEpochSecond();
  }

  /** Both changes together. */
  public UncommittedChanges and(UncommittedChanges other) {
    UncommittedChanges both = new UncommittedChanges();
    for (UncommittedChanges part : Arrays.asList(this, other)) {
      part.services.forEach(both::service);
      both.allServices |= part.allServices;
      both.serviceList |= part.serviceList;
      both.accesses |= part.accesses;
    }
    return both;
  }

  void added(Key key, FragmentIndex index) {
    FragmentKind kind = index.kind;
    mattersAt(index.firstStart());
    if (kind != FragmentKind.CONTENT && kind != FragmentKind.SCHEDULE) {
      mattersNow();
    }
    if (kind == FragmentKind.SERVICE || kind == FragmentKind.SCHEDULE) {
      serviceList |= kind == FragmentKind.SERVICE;
      service(key.sibling(index.service));
    } else {
      // Any service's schedule may list a content, whichever services that names itself.
      unknown(kind.code);
    }
  }

  /** Notes that it changes what is shown for a time, in seconds since 1970. */
  private void mattersAt(long time) {
    soonest = Math.min(soonest, time);
  }

  public void mattersNow() {
    mattersAt(Long.MIN_VALUE);
  }

  void service(Key service) {
    if (services.size() < MAX_SERVICES) {
      services.add(service);
    } else {
      allServices = true;
    }
  }

  /** Something of this kind changed, for services unknown. */
  public void unknown(int kind) {
    allServices = true;
    serviceList |= kind == FragmentKind.SERVICE.code || kind == FragmentKind.OTHER.code;
    accesses |=
        kind == FragmentKind.ACCESS.code
            || kind == FragmentKind.SESSION_DESCRIPTION.code
            || kind == FragmentKind.OTHER.code;
  }
}
