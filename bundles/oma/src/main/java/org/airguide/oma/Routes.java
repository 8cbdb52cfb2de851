package org.airguide.oma;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.airguide.api.bearer.Flow;
import org.airguide.api.delivery.ObjectAddress;
import org.airguide.api.delivery.Session;
import org.airguide.wire.Hash;
import org.airguide.wire.Serial;
import org.airguide.wire.carousel.Rounds;

/**
 * An immutable table that says, for an object, whose it is and what is declared of it. The worker
 * builds one after each change, and the packet thread reads it.
 */
final class Routes {
  static final Routes EMPTY = new Routes();

  private final Map<Session, Set<String>> origins = new HashMap<>();
  private final Map<Flow, String> neighbours = new HashMap<>();
  private final Map<Session, Map<BigInteger, Boolean>> declared = new HashMap<>();
  private final Map<Session, List<DeclaredUnit>> split = new HashMap<>();

  /** A session without its source, which head-ends do not announce reliably. */
  static Session bare(Session session) {
    Flow flow = session.flow().fromAnySource();
    return session.tsi().isPresent()
        ? Session.of(flow, session.tsi().getAsLong())
        : Session.anyOn(flow);
  }

  /** Names a unit's place in a carousel, from any source. */
  static List<Object> keyOf(Session session, BigInteger toi) {
    return Arrays.asList(bare(session), toi);
  }

  /** Marks a unit as applied. A descriptor knows enough to take the mark back. */
  static long fingerprint(String origin, Session session, BigInteger toi) {
    return Hash.of(origin + " " + bare(session) + " " + toi);
  }

  /** Marks a unit as applied with this very content, whose fingerprint is the low half. */
  static long detailedFingerprint(String origin, Session session, ObjectAddress unit) {
    return fingerprint(origin, session, unit.entry().toi()) << 32
        | (Rounds.fingerprint(unit) & 0xFFFFFFFFL);
  }

  /** Only while it is being built. */
  void claim(Session session, String origin) {
    origins.computeIfAbsent(bare(session), key -> new LinkedHashSet<>()).add(origin);
    neighbours.putIfAbsent(session.flow().fromAnySource(), origin);
  }

  /** Only while it is being built. */
  void declare(Session session, DeclaredUnit unit, boolean wanted) {
    unit.toi.ifPresent(
        toi ->
            declared
                .computeIfAbsent(bare(session), key -> new HashMap<>())
                .merge(toi, wanted, Boolean::logicalOr));
    if (unit.versionBits > 0 && unit.toi.isPresent()) {
      split.computeIfAbsent(bare(session), key -> new ArrayList<>()).add(unit);
    }
  }

  /** The origins that an entry point or a descriptor claims a session for. */
  Set<String> originsOf(Session session) {
    Set<String> exact = origins.get(bare(session));
    return exact != null
        ? exact
        : origins.getOrDefault(
            Session.anyOn(session.flow().fromAnySource()), Collections.emptySet());
  }

  /** The origin of other sessions on a flow, to which its logos and stray units belong. */
  Optional<String> neighbourOf(Session session) {
    return Optional.ofNullable(neighbours.get(session.flow().fromAnySource()));
  }

  /** Whether a descriptor names this very TOI. */
  boolean isDeclared(Session session, BigInteger toi) {
    return declared.getOrDefault(bare(session), Collections.emptyMap()).containsKey(toi);
  }

  /** False for a unit outside the receiver's interest, or an older version of a declared one. */
  boolean isWanted(Session session, BigInteger toi) {
    Map<BigInteger, Boolean> units = declared.getOrDefault(bare(session), Collections.emptyMap());
    Boolean wanted = units.get(toi);
    if (wanted != null) {
      return wanted;
    }
    for (DeclaredUnit unit : split.getOrDefault(bare(session), Collections.emptyList())) {
      BigInteger known = unit.toi.orElse(BigInteger.ZERO);
      if (known.shiftRight(unit.versionBits).equals(toi.shiftRight(unit.versionBits))) {
        return units.getOrDefault(known, true)
            && !Serial.isAfter(known.longValue(), toi.longValue(), unit.versionBits);
      }
    }
    return true;
  }
}
