package org.airguide.oma;

import java.math.BigInteger;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.airguide.api.delivery.Session;

/**
 * The declared units whose fragments are all held, but whose bytes may have changed under the same
 * versions. The guide is not complete until a file table has shown each to be the one that was
 * read, or it has been read again. Any thread may call it.
 */
final class UncheckedUnits {
  private final Set<List<Object>> checked = ConcurrentHashMap.newKeySet();

  /** Each with whether it is known to have changed. */
  private final Map<List<Object>, Boolean> unchecked = new ConcurrentHashMap<>();

  int count() {
    return unchecked.size();
  }

  /** Takes a descriptor that is received live. */
  void declared(Descriptor descriptor) {
    Set<DeclaredUnit> lacking = new HashSet<>(descriptor.lacking);
    for (DeclaredUnit unit : descriptor.units) {
      // A unit with a version in its TOI has no file table to wait for.
      if (unit.toi.isPresent() && unit.request.filter(one -> one.hasFileTable()).isPresent()) {
        List<Object> key = Routes.keyOf(unit.request.get().session(), unit.toi.get());
        if (lacking.contains(unit)) {
          unchecked.remove(key);
        } else if (!checked.contains(key)) {
          unchecked.putIfAbsent(key, false);
        }
      }
    }
  }

  /** Tells that a unit has been read, or is as it was when it was read. */
  void check(Session session, BigInteger toi) {
    if (checked.size() > 2 * Plan.MAX_UNITS) {
      checked.clear();
    }
    checked.add(Routes.keyOf(session, toi));
    unchecked.remove(Routes.keyOf(session, toi));
  }

  boolean isChecked(Session session, BigInteger toi) {
    return checked.contains(Routes.keyOf(session, toi));
  }

  /** Tells that a file table describes a unit as it has not been read. */
  void changed(Session session, BigInteger toi) {
    List<Object> key = Routes.keyOf(session, toi);
    if (checked.remove(key) || unchecked.containsKey(key)) {
      unchecked.put(key, true);
    }
  }

  /** Stops waiting for the units that no file table lists. */
  void giveUpUnlisted() {
    unchecked.values().removeIf(changed -> !changed);
  }

  /** Forgets the units that are no longer declared and wanted. */
  void retain(Routes routes) {
    unchecked
        .keySet()
        .removeIf(
            key -> {
              Session session = (Session) key.get(0);
              BigInteger toi = (BigInteger) key.get(1);
              return !routes.isDeclared(session, toi) || !routes.isWanted(session, toi);
            });
  }
}
