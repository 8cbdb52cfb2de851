package org.airguide.guide.query;

import static java.util.Collections.emptyList;
import static java.util.stream.Collectors.toList;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.airguide.api.bearer.Flow;
import org.airguide.api.delivery.SessionRequest;
import org.airguide.api.http.WebAddress;
import org.airguide.api.model.Access;
import org.airguide.api.model.Interactivity;
import org.airguide.api.model.Key;
import org.airguide.api.model.Schedule;
import org.airguide.api.model.Service;
import org.airguide.api.notification.NotificationChannel;

/** Finds the sessions that carry a service's notifications and interactivity. */
final class ServiceSessionQuery {
  private static final int MAX_WAYS = 16;

  private final FragmentLookup lookup;

  ServiceSessionQuery(FragmentLookup lookup) {
    this.lookup = lookup;
  }

  List<NotificationChannel> notifications(Key service) {
    Set<NotificationChannel> channels = new LinkedHashSet<>();
    List<Access> accesses = lookup.referrers(service, Access.class);
    lookup
        .find(service, Service.class)
        .ifPresent(
            found -> accesses.addAll(lookup.resolve(service, found.accessIds(), Access.class)));
    for (Access access : accesses) {
      access
          .notifications()
          .map(given -> complete(given, new ResolvedAccess(lookup, access, emptyList())))
          .ifPresent(channel -> channels.add(channel.withService(service.id())));
    }
    return new ArrayList<>(channels);
  }

  /** Those of its schedules' accesses, or else of its services' (OMA SG 5.1.2.10). */
  List<SessionRequest> interactivity(Interactivity interactivity) {
    Key key = interactivity.key();
    List<SessionRequest> own =
        fileSessions(
            Stream.concat(
                lookup.referrerKeys(key, Schedule.class).stream(),
                interactivity.scheduleWindows().keySet().stream().map(key::sibling)));
    return own.isEmpty()
        ? fileSessions(interactivity.serviceIds().stream().map(key::sibling))
        : own;
  }

  private List<SessionRequest> fileSessions(Stream<Key> owners) {
    return owners
        .flatMap(owner -> lookup.referrers(owner, Access.class).stream())
        .map(access -> new ResolvedAccess(lookup, access, emptyList()))
        .filter(resolvedAccess -> !resolvedAccess.isForMachines())
        .flatMap(resolvedAccess -> resolvedAccess.fileSessions().stream())
        .distinct()
        .limit(MAX_WAYS)
        .collect(toList());
  }

  private static NotificationChannel complete(
      NotificationChannel given, ResolvedAccess resolvedAccess) {
    NotificationChannel channel =
        new NotificationChannel(given.origin()).withFormat(given.format());
    List<Flow> own = new ArrayList<>();
    resolvedAccess.streams().stream()
        .limit(MAX_WAYS)
        .forEach(stream -> stream.flow().ifPresent(own::add));
    for (Flow flow : given.flows()) {
      if (!flow.destination().isAnyLocalAddress()) {
        channel = channel.withFlow(flow);
      } else if (!own.isEmpty()) {
        Flow first = own.get(0);
        channel =
            channel.withFlow(
                new Flow(first.source().orElse(null), first.destination(), flow.port()));
      }
    }
    List<SessionRequest> sessions = new ArrayList<>(given.sessions());
    if (resolvedAccess.access().serviceClasses().stream()
        .anyMatch(name -> name.contains("oma_bsc:nt:"))) {
      sessions.addAll(resolvedAccess.fileSessions());
      sessions.forEach(request -> own.remove(request.session().flow()));
      for (Flow flow : own) {
        channel = channel.withFlow(flow);
      }
    }
    for (SessionRequest request : sessions) {
      channel = channel.withSession(request);
    }
    for (WebAddress address : given.polls()) {
      channel = channel.withPoll(address);
    }
    channel = given.period().map(channel::withPeriod).orElse(channel);
    return given.subscription().map(channel::withSubscription).orElse(channel);
  }
}
