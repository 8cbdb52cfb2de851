package org.airguide.oma.sgdd;

import java.math.BigInteger;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.airguide.api.delivery.SessionRequest;
import org.airguide.api.format.GuideFilter;
import org.airguide.api.model.Span;
import org.airguide.oma.element.DialectElement;

/** A unit as a descriptor announces it. */
public final class SgduDeclaration {
  private static final int MAX_SPANS = 16;

  /** Where it is sent. Empty if the descriptor was read from a folder. */
  public Optional<SessionRequest> request = Optional.empty();

  public final Optional<BigInteger> toi;

  /** How many of the TOI's low bits are a version (OMA SG 5.4.2.1.3). */
  public final int versionBits;

  /**
   * Its entry's AlternativeAccessURLs, and its ids for asking them. Both go once they are noted.
   */
  public List<String> servers = Collections.emptyList();

  public final List<byte[]> idLists = new ArrayList<>(0);
  boolean hasTransport;

  private final Set<Span> times = new HashSet<>();

  SgduDeclaration(DialectElement unit) {
    toi =
        unit.attribute("transportObjectID")
            .filter(text -> text.matches("\\d{1,34}"))
            .map(BigInteger::new);
    versionBits = (int) Math.min(unit.number("versionIDLength").orElse(0), 62);
  }

  /** Set at the end of its entry, since a Transport may come after it. */
  void isSentBy(Optional<SessionRequest> transport) {
    // A new version shows in the TOI alone, so its object must not wait for a file table.
    request =
        versionBits == 0
            ? transport
            : transport.map(given -> SessionRequest.alc(given.session(), Collections.emptyList()));
  }

  /** Whether nothing says that the carousel will bring it. */
  public boolean isOffAir() {
    return !hasTransport && !toi.isPresent() && !servers.isEmpty();
  }

  /** Notes that it carries a fragment of interest, for this time. */
  void carries(Span time) {
    times.add(times.size() < MAX_SPANS ? time : Span.ALWAYS);
  }

  public boolean isWanted(GuideFilter filter, Optional<Instant> now) {
    return times.stream().anyMatch(time -> filter.takesTime(time, now));
  }
}
