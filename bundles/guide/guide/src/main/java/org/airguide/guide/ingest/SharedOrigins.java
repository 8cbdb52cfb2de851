package org.airguide.guide.ingest;

import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.airguide.api.delivery.EntryPoint;
import org.airguide.api.delivery.Session;
import org.airguide.base.text.UntrustedText;

/**
 * Gives one origin to entry points that lead to one session, so that a guide that several bearers
 * announce is held once. The choice does not depend on which came first, and lasts after one has
 * gone.
 */
final class SharedOrigins {
  private static final int MAX_ALIASES = 256;

  private final Set<String> configured = new HashSet<>();
  private final Map<String, String> aliases = new LinkedHashMap<>();

  /** Takes the configured entry points, whose origins outrank the others. */
  SharedOrigins(Collection<EntryPoint> settings) {
    settings.forEach(entryPoint -> configured.add(entryPoint.origin()));
  }

  EntryPoint canonical(EntryPoint entryPoint) {
    return entryPoint.withOrigin(aliases.getOrDefault(entryPoint.origin(), entryPoint.origin()));
  }

  /**
   * Joins a new entry point's origin to those it overlaps. Gives each that gave way, with its heir.
   */
  Map<String, String> join(EntryPoint added, List<EntryPoint> others) {
    Map<String, String> merges = new LinkedHashMap<>();
    for (EntryPoint other : others) {
      List<String> pair = Arrays.asList(canonical(added).origin(), canonical(other).origin());
      pair.sort(
          Comparator.<String, Boolean>comparing(origin -> !configured.contains(origin))
              .thenComparing(UntrustedText.CODE_POINT_ORDER));
      String successor = pair.get(0);
      String gone = pair.get(1);
      if (!successor.equals(gone) && overlap(added, other) && aliases.size() < MAX_ALIASES) {
        aliases.replaceAll((alias, origin) -> origin.equals(gone) ? successor : origin);
        aliases.put(gone, successor);
        merges.put(gone, successor);
      }
    }
    return merges;
  }

  private static boolean overlap(EntryPoint one, EntryPoint other) {
    if (one.address().isPresent() || other.address().isPresent()) {
      return false;
    }
    Session a = one.request().session();
    Session b = other.request().session();
    return (a.flow().includes(b.flow()) || b.flow().includes(a.flow()))
        && (!a.tsi().isPresent() || !b.tsi().isPresent() || a.tsi().equals(b.tsi()));
  }
}
