package org.airguide.base.model;

import java.util.List;
import java.util.function.Predicate;
import org.airguide.api.host.Location;

/**
 * Tests whether a position is in a shape, on a spherical Earth. Lengths are in metres, angles are
 * radians clockwise from north, and a polygon's edges are straight in latitude and longitude.
 */
public final class Geometry {
  private static final double EARTH_METRES = 6_371_009;

  private Geometry() {}

  public static Predicate<Location> circle(Location centre, double radius) {
    return at -> distance(centre, at) <= radius;
  }

  /** The part of a ring that opens clockwise from a bearing. */
  public static Predicate<Location> arc(
      Location centre, double inner, double outer, double start, double opening) {
    return at -> {
      double distance = distance(centre, at);
      double turn = bearing(centre, at) - start;
      return distance >= inner
          && distance <= outer
          && turn - 2 * Math.PI * Math.floor(turn / (2 * Math.PI)) <= opening;
    };
  }

  public static Predicate<Location> ellipse(
      Location centre, double major, double minor, double angle) {
    return at -> {
      double turn = bearing(centre, at) - angle;
      return distance(centre, at) * Math.hypot(Math.cos(turn) / major, Math.sin(turn) / minor) <= 1;
    };
  }

  /**
   * Counts the edges that a ray to the east crosses. Longitudes count from the first corner, for
   * the date line's sake.
   */
  public static Predicate<Location> ring(List<Location> corners) {
    if (corners.size() < 3) {
      throw new IllegalArgumentException("a polygon needs three corners");
    }
    double meridian = corners.get(0).longitude();
    return at -> {
      boolean inside = false;
      Location from = corners.get(corners.size() - 1);
      for (Location to : corners) {
        if ((from.latitude() > at.latitude()) != (to.latitude() > at.latitude())) {
          double share = (at.latitude() - from.latitude()) / (to.latitude() - from.latitude());
          inside ^=
              east(at, meridian)
                  < east(from, meridian) + share * (east(to, meridian) - east(from, meridian));
        }
        from = to;
      }
      return inside;
    };
  }

  private static double east(Location point, double meridian) {
    return Math.IEEEremainder(point.longitude() - meridian, 360);
  }

  private static double distance(Location from, Location to) {
    double north = Math.sin(Math.toRadians(to.latitude() - from.latitude()) / 2);
    double east = Math.sin(Math.toRadians(to.longitude() - from.longitude()) / 2);
    double half =
        north * north
            + Math.cos(Math.toRadians(from.latitude()))
                * Math.cos(Math.toRadians(to.latitude()))
                * east
                * east;
    return 2 * EARTH_METRES * Math.asin(Math.min(1, Math.sqrt(half)));
  }

  private static double bearing(Location from, Location to) {
    double start = Math.toRadians(from.latitude());
    double end = Math.toRadians(to.latitude());
    double across = Math.toRadians(to.longitude() - from.longitude());
    return Math.atan2(
        Math.sin(across) * Math.cos(end),
        Math.cos(start) * Math.sin(end) - Math.sin(start) * Math.cos(end) * Math.cos(across));
  }
}
