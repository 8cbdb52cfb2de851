package org.airguide.ipdc.bootstrap;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.airguide.api.delivery.EntryPoint;
import org.airguide.api.delivery.ObjectAddress;
import org.airguide.api.delivery.Session;
import org.airguide.base.collections.BoundedMap;
import org.airguide.ipdc.IpdcContext;
import org.airguide.ipdc.container.SessionAddresses;

/** The entry points and bootstraps that are known, and the guides that they offer. */
public final class EsgSources {
  private static final int MAX_BOOTSTRAPS = 8;

  public final List<EntryPoint> followed = new ArrayList<>();
  public final List<EntryPoint> attributed = new ArrayList<>();
  public final Map<String, BroadcastBootstrap> onAir = BoundedMap.byUse(MAX_BOOTSTRAPS);
  public final List<InteractiveBootstrap> onWeb = new ArrayList<>();

  /** The init containers heard, by carrier. One may start a guide that no bootstrap names. */
  public final Map<String, ObjectAddress> homes = new LinkedHashMap<>();

  /** The carriers of those in recordings that ended without naming them. */
  public final Set<String> unclaimed = new HashSet<>();

  /** The recordings that have ended. Each is a place of its own, so that several merge. */
  public int recordings;

  private final IpdcContext context;
  private Optional<?> provisionedBy = Optional.empty();
  private Optional<InteractiveBootstrap> provisioned = Optional.empty();

  public EsgSources(IpdcContext context) {
    this.context = context;
  }

  public static boolean covers(EntryPoint entryPoint, Session session) {
    Session own = entryPoint.request().session();
    return own.flow().fromAnySource().equals(session.flow().fromAnySource())
        && (!own.tsi().isPresent() || own.tsi().equals(session.tsi()));
  }

  public boolean isLive(Session session) {
    return followed.stream().anyMatch(entryPoint -> covers(entryPoint, session));
  }

  public Optional<EntryPoint> entryPointOf(Session session) {
    return Stream.concat(followed.stream(), attributed.stream())
        .filter(entryPoint -> covers(entryPoint, session))
        .findFirst();
  }

  /** The bootstrap of a session. The one heard longest ago gives way to a new one. */
  public BroadcastBootstrap bootstrapOf(Session session) {
    // The IP platforms of one stream may differ only in their sources.
    return onAir.computeIfAbsent(
        session.toString(), any -> new BroadcastBootstrap(context, session));
  }

  /** Follows the entry point that provisioning or DNS gives for where the receiver is. */
  public void provision() {
    if (!context.settings.discovers || !context.filter.discovers() || !context.client.isPresent()) {
      return;
    }
    Optional<ManagementObject.Entry> entry =
        context.settings.provisioning.entryAt(context.location());
    Optional<String> name =
        InteractiveBootstrap.dnsName(context.settings.dnsNetwork, context.location());
    Optional<?> source = entry.isPresent() ? entry : name;
    if (!source.equals(provisionedBy)) {
      provisionedBy = source;
      provisioned.ifPresent(this::drop);
      provisioned =
          entry.isPresent()
              ? Optional.of(InteractiveBootstrap.of(context, entry.get()))
              : name.map(known -> InteractiveBootstrap.inDns(context, known));
      provisioned.ifPresent(onWeb::add);
    }
  }

  public void drop(InteractiveBootstrap bootstrap) {
    bootstrap.close();
    onWeb.remove(bootstrap);
  }

  /** Each guide on offer, with whether it may be received live. */
  public Map<OfferedEsg, Boolean> offered() {
    Map<OfferedEsg, Boolean> all = new LinkedHashMap<>();
    onAir
        .values()
        .forEach(
            bootstrap ->
                bootstrap.guides().forEach(esg -> all.put(esg, isLive(bootstrap.session))));
    for (InteractiveBootstrap bootstrap : onWeb) {
      // A provisioned choice that the bootstrap no longer has must not leave the viewer with
      // nothing.
      boolean isOffered =
          bootstrap.guides().stream().anyMatch(esg -> esg.isCalled(bootstrap.names));
      bootstrap.guides().stream()
          .filter(esg -> !isOffered || esg.isCalled(bootstrap.names))
          .forEach(esg -> all.put(esg, true));
    }
    return all;
  }

  /** The origins that each bootstrap's place carries, given those of the guides that are taken. */
  public Map<String, Set<String>> places(Map<OfferedEsg, String> origins) {
    Map<String, Set<String>> places = new HashMap<>();
    for (BroadcastBootstrap bootstrap : onAir.values()) {
      String place =
          entryPointOf(bootstrap.session)
                  .flatMap(EntryPoint::place)
                  .orElse(SessionAddresses.nameOf(bootstrap.session))
              + (context.clock.followsRecording() ? " in recording " + (recordings + 1) : "");
      Set<String> carried =
          places.computeIfAbsent(IpdcContext.CARRIER + place, any -> new HashSet<>());
      if (bootstrap.isCurrent()) {
        bootstrap.guides().stream()
            .filter(origins::containsKey)
            .map(origins::get)
            .forEach(carried::add);
      }
    }
    return places;
  }

  /**
   * Drops the bootstraps of other senders that one at their address has outlasted, and tells if
   * any.
   */
  public boolean dropOutlasted(ObjectAddress descriptor) {
    Session session = descriptor.session().orElseThrow(IllegalArgumentException::new);
    return onAir
        .values()
        .removeIf(
            other ->
                !other.session.equals(session)
                    && SessionAddresses.nameOf(other.session)
                        .equals(SessionAddresses.nameOf(session))
                    && other.leaves(descriptor));
  }

  /** OMA's default entry point, for each bootstrap that names an OMA guide. */
  public Set<EntryPoint> referrals() {
    return onAir.values().stream()
        .filter(BroadcastBootstrap::namesOma)
        .map(
            bootstrap ->
                EntryPoint.at(
                        Session.anyOn(
                            WellKnownFlows.oma(WellKnownFlows.familyOf(bootstrap.session.flow()))))
                    .tentative())
        .collect(Collectors.toSet());
  }

  public int awaited() {
    return (int)
        (onAir.values().stream().filter(BroadcastBootstrap::isAwaited).count()
            + onWeb.stream().filter(InteractiveBootstrap::isAwaited).count());
  }
}
