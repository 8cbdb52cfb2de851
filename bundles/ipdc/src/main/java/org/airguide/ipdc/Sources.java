package org.airguide.ipdc;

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
import org.airguide.ipdc.bootstrap.Esg;
import org.airguide.ipdc.bootstrap.ManagementObject;
import org.airguide.ipdc.bootstrap.WellKnown;
import org.airguide.ipdc.container.Addresses;

/** The entry points and bootstraps that are known, and the guides that they offer. */
final class Sources {
  private static final int MAX_BOOTSTRAPS = 8;

  final List<EntryPoint> followed = new ArrayList<>();
  final List<EntryPoint> attributed = new ArrayList<>();
  final Map<String, AirBootstrap> onAir = new LinkedHashMap<>();
  final List<WebBootstrap> onWeb = new ArrayList<>();

  /** The init containers heard, by carrier. One may start a guide that no bootstrap names. */
  final Map<String, ObjectAddress> homes = new LinkedHashMap<>();

  /** The carriers of those in recordings that ended without naming them. */
  final Set<String> orphans = new HashSet<>();

  /** The recordings that have ended. Each is a place of its own, so that several merge. */
  int recordings;

  private final Workbench bench;
  private Optional<?> provisionedBy = Optional.empty();
  private Optional<WebBootstrap> provisioned = Optional.empty();

  Sources(Workbench bench) {
    this.bench = bench;
  }

  static boolean covers(EntryPoint entryPoint, Session session) {
    Session own = entryPoint.request().session();
    return own.flow().fromAnySource().equals(session.flow().fromAnySource())
        && (!own.tsi().isPresent() || own.tsi().equals(session.tsi()));
  }

  boolean isLive(Session session) {
    return followed.stream().anyMatch(entryPoint -> covers(entryPoint, session));
  }

  Optional<EntryPoint> entryPointOf(Session session) {
    return Stream.concat(followed.stream(), attributed.stream())
        .filter(entryPoint -> covers(entryPoint, session))
        .findFirst();
  }

  /** The bootstrap of a session. The one heard longest ago gives way to a new one. */
  AirBootstrap bootstrapOf(Session session) {
    // The IP platforms of one stream may differ only in their sources.
    String name = session.toString();
    AirBootstrap known = onAir.remove(name);
    AirBootstrap bootstrap = known == null ? new AirBootstrap(bench, session) : known;
    onAir.put(name, bootstrap);
    if (onAir.size() > MAX_BOOTSTRAPS) {
      onAir.remove(onAir.keySet().iterator().next());
    }
    return bootstrap;
  }

  /** Follows the entry point that provisioning or DNS gives for where the receiver is. */
  void provision() {
    if (!bench.settings.discovers || !bench.client.isPresent()) {
      return;
    }
    Optional<ManagementObject.Entry> entry = bench.settings.provisioning.entryAt(bench.location);
    Optional<String> name = WebBootstrap.dnsName(bench.settings.dnsNetwork, bench.location);
    Optional<?> source = entry.isPresent() ? entry : name;
    if (!source.equals(provisionedBy)) {
      provisionedBy = source;
      provisioned.ifPresent(this::drop);
      provisioned =
          entry.isPresent()
              ? Optional.of(WebBootstrap.of(bench, entry.get()))
              : name.map(known -> WebBootstrap.inDns(bench, known));
      provisioned.ifPresent(onWeb::add);
    }
  }

  void drop(WebBootstrap bootstrap) {
    bootstrap.close();
    onWeb.remove(bootstrap);
  }

  /** Each guide on offer, with whether it may be received live. */
  Map<Esg, Boolean> offered() {
    Map<Esg, Boolean> all = new LinkedHashMap<>();
    onAir
        .values()
        .forEach(
            bootstrap ->
                bootstrap.guides().forEach(esg -> all.put(esg, isLive(bootstrap.session))));
    for (WebBootstrap bootstrap : onWeb) {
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
  Map<String, Set<String>> places(Map<Esg, String> origins) {
    Map<String, Set<String>> places = new HashMap<>();
    for (AirBootstrap bootstrap : onAir.values()) {
      String place =
          entryPointOf(bootstrap.session)
                  .flatMap(EntryPoint::place)
                  .orElse(Addresses.nameOf(bootstrap.session))
              + (bench.clock.followsRecording() ? " in recording " + (recordings + 1) : "");
      Set<String> carried =
          places.computeIfAbsent(Workbench.CARRIER + place, any -> new HashSet<>());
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
  boolean dropOutlasted(ObjectAddress descriptor) {
    Session session = descriptor.session().orElseThrow(IllegalArgumentException::new);
    return onAir
        .values()
        .removeIf(
            other ->
                !other.session.equals(session)
                    && Addresses.nameOf(other.session).equals(Addresses.nameOf(session))
                    && other.leaves(descriptor));
  }

  /** OMA's default entry point, for each bootstrap that names an OMA guide. */
  Set<EntryPoint> referrals() {
    return onAir.values().stream()
        .filter(AirBootstrap::namesOma)
        .map(
            bootstrap ->
                EntryPoint.at(
                        Session.anyOn(WellKnown.oma(WellKnown.familyOf(bootstrap.session.flow()))))
                    .tentative())
        .collect(Collectors.toSet());
  }

  int awaited() {
    return (int)
        (onAir.values().stream().filter(AirBootstrap::isAwaited).count()
            + onWeb.stream().filter(WebBootstrap::isAwaited).count());
  }
}
