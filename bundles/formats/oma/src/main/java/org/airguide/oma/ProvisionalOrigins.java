package org.airguide.oma;

import java.io.IOException;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.airguide.api.delivery.EntryPoint;
import org.airguide.api.delivery.ObjectAddress;
import org.airguide.api.delivery.Session;
import org.airguide.api.format.GuideSink;
import org.airguide.oma.http.InteractionChannel;
import org.airguide.oma.sgdd.Sgdd;

/**
 * Gives an origin to what a recording holds at an address that nothing has claimed yet, and merges
 * that into the origin whose descriptor or entry point claims the address later.
 */
final class ProvisionalOrigins {
  private static final int MAX_PLACES = 1024;

  private final InteractionChannel channel;
  private final GuideSink sink;
  private final SessionPlanner planner;
  private final OnAirTracker tracker;
  private final Map<String, String> byPlace = new HashMap<>();

  ProvisionalOrigins(InteractionChannel channel, OnAirTracker tracker) {
    this.channel = channel;
    this.sink = channel.sink;
    this.planner = channel.planner;
    this.tracker = tracker;
  }

  /** The origin for an object that is being read. */
  String give(ObjectAddress address, boolean isDescriptor) {
    Optional<String> neighbour = address.session().flatMap(planner.router()::neighbourOf);
    if (neighbour.isPresent() && !isDescriptor) {
      return neighbour.get();
    }
    String origin = sink.originAt(address.place());
    if (byPlace.size() < MAX_PLACES) {
      byPlace.put(address.place(), origin);
    }
    return origin;
  }

  /** The origin that has been given to an object's address, if any. */
  Set<String> givenTo(ObjectAddress address) {
    String origin = byPlace.get(address.place());
    return origin == null ? Collections.emptySet() : Collections.singleton(origin);
  }

  /** Takes over what came at the addresses of a descriptor's units. */
  void claim(String origin, Sgdd sgdd) throws IOException {
    Set<String> places = new HashSet<>();
    sgdd.units.forEach(
        declaration ->
            declaration.request.ifPresent(request -> places.add(placeOf(request.session()))));
    for (String place : places) {
      // An origin that is named after an address takes what an earlier run heard there, too.
      String earlier = byPlace.getOrDefault(place, origin.startsWith("udp://") ? place : origin);
      if (!earlier.equals(origin)
          && !planner.hasDescriptors(earlier)
          && isUnclaimed(place, earlier)) {
        merge(earlier, origin);
      }
    }
  }

  /** Takes over what came at an entry point's address, and tells whether there was anything. */
  boolean claim(EntryPoint entryPoint) throws IOException {
    String earlier =
        byPlace.getOrDefault(placeOf(entryPoint.request().session()), entryPoint.origin());
    boolean other = !earlier.equals(entryPoint.origin());
    if (other) {
      merge(earlier, entryPoint.origin());
    }
    return other;
  }

  private boolean isUnclaimed(String place, String origin) throws IOException {
    return byPlace.containsKey(place)
        || (!planner.isFollowed(origin) && sink.lists(origin).isEmpty());
  }

  private void merge(String from, String into) throws IOException {
    sink.merge(from, into);
    byPlace.values().removeIf(from::equals);
    planner.move(from, into);
    tracker.merged(from, into);
    channel.move(from, into);
    channel.context.unidentified.move(from, into);
  }

  private static String placeOf(Session session) {
    return session.flow().fromAnySource().toString();
  }
}
