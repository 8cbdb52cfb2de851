package org.airguide.guide.ingest;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.airguide.api.finding.Findings;
import org.airguide.api.format.GuideSink;
import org.airguide.api.model.Service;
import org.airguide.guide.FormatRegistry;
import org.airguide.guide.GuideFinding;
import org.airguide.guide.query.ServiceListQuery;
import org.airguide.store.GuideStore;
import org.airguide.store.VersionStanding;
import org.airguide.store.read.QueryTime;
import org.airguide.store.read.ServiceVersions;
import org.airguide.store.read.StoreSnapshot;

/**
 * Merges the origins that are named after the address of their units, because a recording missed
 * the descriptor. Such an origin is another's if most of its services are that one's, none has the
 * id of a different service there, and no third origin fits as well.
 */
public final class UnclaimedOrigins {
  private UnclaimedOrigins() {}

  /**
   * Merges each such origin into its owner.
   *
   * @param followed the origins that an entry point names, which need no descriptor
   */
  public static void mergeAll(
      GuideStore store,
      FormatRegistry formats,
      Set<String> followed,
      GuideSink sink,
      Findings findings)
      throws IOException {
    Map<String, String> owners =
        store.read(QueryTime.UNKNOWN, snapshot -> owners(snapshot, formats, followed));
    for (Map.Entry<String, String> owner : owners.entrySet()) {
      sink.merge(owner.getKey(), owner.getValue());
      findings.report(
          GuideFinding.MERGED,
          owner.getKey(),
          "it came with no descriptor, and has the services of " + owner.getValue());
      sink.commit();
    }
  }

  private static Map<String, String> owners(
      StoreSnapshot snapshot, FormatRegistry formats, Set<String> followed) throws IOException {
    Map<String, String> owners = new TreeMap<>();
    for (String origin : ServiceVersions.originsWithServices(snapshot, false)) {
      if (!origin.startsWith("udp://") || followed.contains(origin)) {
        continue;
      }
      Map<String, List<String>> own = identities(snapshot, formats, origin);
      List<String> fitting = new ArrayList<>();
      for (String other : ServiceVersions.originsWithServices(snapshot, true)) {
        if (fits(own, identities(snapshot, formats, other))) {
          fitting.add(other);
        }
      }
      if (fitting.size() == 1) {
        owners.put(origin, fitting.get(0));
      }
    }
    return owners;
  }

  private static boolean fits(Map<String, List<String>> own, Map<String, List<String>> other) {
    Set<String> known = new HashSet<>();
    other.values().forEach(known::addAll);
    int shared = 0;
    for (Map.Entry<String, List<String>> service : own.entrySet()) {
      List<String> sameId = other.get(service.getKey());
      if (sameId != null && Collections.disjoint(sameId, service.getValue())) {
        return false;
      }
      shared += service.getValue().stream().anyMatch(known::contains) ? 1 : 0;
    }
    return 2 * shared > own.size();
  }

  /** Those of each service in force, by its id. */
  private static Map<String, List<String>> identities(
      StoreSnapshot snapshot, FormatRegistry formats, String origin) throws IOException {
    Map<String, List<String>> identities = new HashMap<>();
    ServiceVersions.each(
        snapshot,
        origin,
        version -> {
          Service service =
              version.standing == VersionStanding.FORMER
                  ? null
                  : ServiceListQuery.decode(formats, version).orElse(null);
          if (service != null) {
            identities.putIfAbsent(service.key().id(), ServiceListQuery.identitiesOf(service));
          }
          return true;
        });
    return identities;
  }
}
