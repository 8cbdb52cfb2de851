package org.airguide.api.host;

import java.util.Arrays;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What is known of where a receiver is. Start from {@link #UNKNOWN}, and add what you know. */
public final class Location {
  /** A way to name a place. */
  public enum Code {
    /** The telephone country code, such as {@code 49}. */
    COUNTRY,
    /** The mobile country code, such as {@code 262}. */
    MOBILE_COUNTRY,
    /** The name of a town or region. */
    AREA_NAME,
    POSTCODE,
    CELL_GLOBAL_ID,
    ROUTING_AREA,
    LOCATION_AREA,
    SERVICE_AREA,
    MBMS_SERVICE_AREA,
    PP2_SUBNET,
    PP2_SID,
    PP2_SID_NID,
    PP2_SID_NID_PZID,
    PP2_SID_PZID,
    /** The 3GPP2 sector or base station within one of the five above. */
    PP2_CELL,
    DVB_H_CELL,
    DVB_SH_CELL,
    WIMAX_BASE_STATION,
    WIMAX_OPERATOR,
    FLO_CELL,
    DVB_SH_SERVICE,
    /** The ISO 3166 code of the country or its part, such as {@code DE} or {@code DE-BY}. */
    REGION,
    /** The mobile network code. It and those that follow are decimal numbers. */
    MOBILE_NETWORK,
    /** The location area code within that network. */
    MOBILE_AREA,
    /** The cell id within that area. */
    MOBILE_CELL,
    DVB_NETWORK,
    /**
     * The US county, as the six digits of SAME (47 CFR 11.31), such as {@code 040143}. Alerts are
     * judged by it.
     */
    FIPS,
    /** The Canadian census subdivision, as the seven digits of the SGC. Alerts are judged by it. */
    SGC
  }

  public static final Location UNKNOWN =
      new Location(Double.NaN, Double.NaN, 1, Collections.emptyMap());

  private final double latitude;
  private final double longitude;
  private final double confidence;
  private final Map<Code, List<String>> codes;

  private Location(
      double latitude, double longitude, double confidence, Map<Code, List<String>> codes) {
    this.latitude = latitude;
    this.longitude = longitude;
    this.confidence = confidence;
    this.codes = codes;
  }

  /** Adds a position in WGS 84 degrees, north and east being positive. */
  public Location withPosition(double north, double east) {
    if (!(Math.abs(north) <= 90 && Math.abs(east) <= 180)) {
      throw new IllegalArgumentException(north + ", " + east + " is no latitude and longitude");
    }
    return new Location(north, east, confidence, codes);
  }

  /** Says how sure the host is, from 0 to 1. It is 1 unless set. */
  public Location withConfidence(double level) {
    if (!(level >= 0 && level <= 1)) {
      throw new IllegalArgumentException("confidence " + level + " is not between 0 and 1");
    }
    return new Location(latitude, longitude, level, codes);
  }

  /** Sets the values that apply here, such as each cell in reach. */
  public Location with(Code code, String... values) {
    Map<Code, List<String>> all = new EnumMap<>(Code.class);
    all.putAll(codes);
    all.put(code, Collections.unmodifiableList(Arrays.asList(values.clone())));
    return new Location(latitude, longitude, confidence, all);
  }

  public boolean hasPosition() {
    return !Double.isNaN(latitude);
  }

  public double latitude() {
    return latitude;
  }

  public double longitude() {
    return longitude;
  }

  public double confidence() {
    return confidence;
  }

  /** Empty if unknown. */
  public List<String> values(Code code) {
    return codes.getOrDefault(code, Collections.emptyList());
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Location && parts().equals(((Location) other).parts());
  }

  @Override
  public int hashCode() {
    return parts().hashCode();
  }

  private List<Object> parts() {
    return Arrays.asList(latitude, longitude, confidence, codes);
  }
}
