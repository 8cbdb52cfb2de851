package org.airguide.notification.area;

import static java.util.Collections.emptyList;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.airguide.api.host.Location;
import org.airguide.base.text.AreaSyntax;
import org.airguide.base.text.UntrustedText;

/** The positions and area codes for which the receiver raises alerts. It is immutable. */
public final class ReceiverPlace {
  static final List<Location.Code> SCHEMES = Arrays.asList(Location.Code.FIPS, Location.Code.SGC);
  public static final ReceiverPlace UNKNOWN = new ReceiverPlace();

  /** A host that is less sure than this does not know that it is outside any area. */
  private static final double LEAST_CONFIDENCE = 0.5;

  final List<Location> positions = new ArrayList<>();
  private final Map<Location.Code, List<AreaCode>> codes = new EnumMap<>(Location.Code.class);

  private ReceiverPlace() {}

  public static ReceiverPlace of(Location host) {
    if (host.confidence() < LEAST_CONFIDENCE) {
      return UNKNOWN;
    }
    ReceiverPlace place = new ReceiverPlace();
    if (host.hasPosition()) {
      place.positions.add(host);
    }
    SCHEMES.forEach(scheme -> host.values(scheme).forEach(code -> place.add(scheme, code.trim())));
    return place;
  }

  /**
   * Reads the setting {@code areas}.
   *
   * @throws IllegalArgumentException naming the value that is wrong
   */
  public static ReceiverPlace parse(Collection<String> areas) {
    ReceiverPlace place = new ReceiverPlace();
    for (String area : areas) {
      Optional<Location> position = AreaSyntax.position(area);
      position.ifPresent(place.positions::add);
      if (!position.isPresent() && SCHEMES.stream().noneMatch(scheme -> place.add(scheme, area))) {
        throw new IllegalArgumentException(
            "an area must be a SAME code such as 040143, an SGC code such as 3537001, or"
                + " LATITUDE,LONGITUDE in degrees, not '"
                + UntrustedText.excerpt(area)
                + "'");
      }
    }
    return place;
  }

  public boolean isKnown() {
    return !positions.isEmpty() || !codes.isEmpty();
  }

  List<AreaCode> codes(Location.Code scheme) {
    return codes.getOrDefault(scheme, emptyList());
  }

  private boolean add(Location.Code scheme, String text) {
    Optional<AreaCode> code = AreaCode.parse(scheme, text);
    code.ifPresent(one -> codes.computeIfAbsent(scheme, any -> new ArrayList<>()).add(one));
    return code.isPresent();
  }
}
