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
import org.airguide.base.bytes.KeyHash;
import org.airguide.base.bytes.SerialNumbers;
import org.airguide.base.carousel.CarouselRounds;
import org.airguide.oma.sgdd.SgduDeclaration;

/**
 * An immutable table that says, for an object, whose it is and what is declared of it. The worker
 * builds one after each change, and the packet thread reads it.
 */
public final class ObjectRouter {
  static final ObjectRouter EMPTY = new ObjectRouter();

  private final Map<Session, Set<String>> origins = new HashMap<>();
  private final Map<Flow, String> neighbours = new HashMap<>();
  private final Map<Session, Map<BigInteger, Boolean>> declared = new HashMap<>();
  private final Map<Session, List<SgduDeclaration>> split = new HashMap<>();

  /** A session without its source, which head-ends do not announce reliably. */
  public static Session bare(Session session) {
    Flow flow = session.flow().fromAnySource();
    return session.tsi().isPresent()
        ? Session.of(flow, session.tsi().getAsLong())
        : Session.anyOn(flow);
  }

  /** Names a unit's place in a carousel, from any source. */
  public static List<Object> keyOf(Session session, BigInteger toi) {
    return Arrays.asList(bare(session), toi);
  }

  /** Marks a unit as applied. A descriptor knows enough to take the mark back. */
  static long fingerprint(String origin, Session session, BigInteger toi) {
    return KeyHash.of(origin + " " + bare(session) + " " + toi);
  }

  /** Marks a unit as applied with this very content, whose fingerprint is the low half. */
  static long detailedFingerprint(String origin, Session session, ObjectAddress unit) {
    return fingerprint(origin, session, unit.entry().toi()) << 32
        | (CarouselRounds.fingerprint(unit) & 0xFFFFFFFFL);
  }

  /** Only while it is being built. */
  void claim(Session session, String origin) {
    origins.computeIfAbsent(bare(session), key -> new LinkedHashSet<>()).add(origin);
    neighbours.putIfAbsent(session.flow().fromAnySource(), origin);
  }

  /** Only while it is being built. */
  void declare(Session session, SgduDeclaration declaration, boolean wanted) {
    declaration.toi.ifPresent(
        toi ->
            declared
                .computeIfAbsent(bare(session), key -> new HashMap<>())
                .merge(toi, wanted, Boolean::logicalOr));
    if (declaration.versionBits > 0 && declaration.toi.isPresent()) {
      split.computeIfAbsent(bare(session), key -> new ArrayList<>()).add(declaration);
    }
  }

  /** The origins that an entry point or a descriptor claims a session for. */
  public Set<String> originsOf(Session session) {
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
  public boolean isDeclared(Session session, BigInteger toi) {
    return declared.getOrDefault(bare(session), Collections.emptyMap()).containsKey(toi);
  }

  /** False for a unit outside the receiver's interest, or an older version of a declared one. */
  public boolean isWanted(Session session, BigInteger toi) {
    Map<BigInteger, Boolean> units = declared.getOrDefault(bare(session), Collections.emptyMap());
    Boolean wanted = units.get(toi);
    if (wanted != null) {
      return wanted;
    }
    for (SgduDeclaration declaration : split.getOrDefault(bare(session), Collections.emptyList())) {
      BigInteger known = declaration.toi.orElse(BigInteger.ZERO);
      if (known
          .shiftRight(declaration.versionBits)
          .equals(toi.shiftRight(declaration.versionBits))) {
        return units.getOrDefault(known, true)
            && !SerialNumbers.isAfter(known.longValue(), toi.longValue(), declaration.versionBits);
      }
    }
    return true;
  }
}
