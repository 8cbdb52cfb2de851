package org.airguide.oma.sgdu;

import java.math.BigInteger;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.airguide.api.delivery.Session;
import org.airguide.oma.ObjectRouter;
import org.airguide.oma.SessionPlanner;
import org.airguide.oma.sgdd.Sgdd;
import org.airguide.oma.sgdd.SgduDeclaration;

/**
 * The declared units whose fragments are all held, but whose bytes may have changed under the same
 * versions. The guide is not complete until a file table has shown each to be the one that was
 * read, or it has been read again. Any thread may call it.
 */
public final class UncheckedSgdus {
  private final Set<List<Object>> checked = ConcurrentHashMap.newKeySet();

  /** Each with whether it is known to have changed. */
  private final Map<List<Object>, Boolean> unchecked = new ConcurrentHashMap<>();

  public int count() {
    return unchecked.size();
  }

  /** Takes a descriptor that is received live. */
  public void declared(Sgdd sgdd) {
    Set<SgduDeclaration> lacking = new HashSet<>(sgdd.lacking);
    for (SgduDeclaration declaration : sgdd.units) {
      // A unit with a version in its TOI has no file table to wait for.
      if (declaration.toi.isPresent()
          && declaration.request.filter(one -> one.hasFileTable()).isPresent()) {
        List<Object> key =
            ObjectRouter.keyOf(declaration.request.get().session(), declaration.toi.get());
        if (lacking.contains(declaration)) {
          unchecked.remove(key);
        } else if (!checked.contains(key)) {
          unchecked.putIfAbsent(key, false);
        }
      }
    }
  }

  /** Tells that a unit has been read, or is as it was when it was read. */
  public void check(Session session, BigInteger toi) {
    if (checked.size() > 2 * SessionPlanner.MAX_UNITS) {
      checked.clear();
    }
    checked.add(ObjectRouter.keyOf(session, toi));
    unchecked.remove(ObjectRouter.keyOf(session, toi));
  }

  public boolean isChecked(Session session, BigInteger toi) {
    return checked.contains(ObjectRouter.keyOf(session, toi));
  }

  /** Tells that a file table describes a unit as it has not been read. */
  public void changed(Session session, BigInteger toi) {
    List<Object> key = ObjectRouter.keyOf(session, toi);
    if (checked.remove(key) || unchecked.containsKey(key)) {
      unchecked.put(key, true);
    }
  }

  /** Stops waiting for the units that no file table lists. */
  public void giveUpUnlisted() {
    unchecked.values().removeIf(changed -> !changed);
  }

  /** Forgets the units that are no longer declared and wanted. */
  public void retain(ObjectRouter router) {
    unchecked
        .keySet()
        .removeIf(
            key -> {
              Session session = (Session) key.get(0);
              BigInteger toi = (BigInteger) key.get(1);
              return !router.isDeclared(session, toi) || !router.isWanted(session, toi);
            });
  }
}
