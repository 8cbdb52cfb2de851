package org.airguide.oma.model;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.airguide.api.host.Location;
import org.airguide.wire.Text;
import org.airguide.wire.xml.Values;

/**
 * The shapes of OMA MLP, on a spherical Earth. X is the latitude and Y the longitude. Angles run
 * clockwise from north, and a polygon's edges are straight in latitude and longitude.
 */
final class Shapes {
  private static final double EARTH_METRES = 6_371_009;
  private static final Pattern DEGREES =
      Pattern.compile(
          "([+-]?)(\\d{1,3}(?:\\.\\d+)?)(?: (\\d{1,2}(?:\\.\\d+)?))?(?: (\\d{1,2}(?:\\.\\d+)?))? ?([NSEW]?)");

  private Shapes() {}

  /** The test for a shape element. Empty if it is faulty, or has no area, as a point or a line. */
  static Optional<Predicate<Location>> of(Node shape) {
    try {
      return Optional.of(anyOf(shape.all()));
    } catch (IllegalArgumentException e) {
      return Optional.empty();
    }
  }

  private static Predicate<Location> anyOf(List<Node> shapes) {
    require(!shapes.isEmpty());
    List<Predicate<Location>> parts =
        shapes.stream().map(Shapes::shape).collect(Collectors.toList());
    return at -> parts.stream().anyMatch(part -> part.test(at));
  }

  private static Predicate<Location> shape(Node shape) {
    switch (shape.name()) {
      case "CircularArea":
        return arc(centre(shape), 0, metres(shape, "radius"), 0, 2 * Math.PI);
      case "CircularArcArea":
        // stopAngle is the opening between the two radii, not a second bearing.
        return arc(
            centre(shape),
            metres(shape, "inRadius"),
            metres(shape, "outRadius"),
            angle(shape, "startAngle"),
            angle(shape, "stopAngle"));
      case "EllipticalArea":
        return ellipse(
            centre(shape),
            metres(shape, "semiMajor"),
            metres(shape, "semiMinor"),
            angle(shape, "angle"));
      case "Box":
        return box(points(shape));
      case "LinearRing":
        return ring(points(shape));
      case "Polygon":
        Predicate<Location> outer = anyOf(shape.part("outerBoundaryIs").all());
        List<Node> holes =
            shape.all("innerBoundaryIs").stream()
                .flatMap(hole -> hole.all().stream())
                .collect(Collectors.toList());
        return holes.isEmpty() ? outer : outer.and(anyOf(holes).negate());
      case "MultiPolygon":
        return anyOf(shape.all());
      default:
        throw new IllegalArgumentException();
    }
  }

  private static Predicate<Location> arc(
      Location centre, double inner, double outer, double start, double opening) {
    return at -> {
      double distance = distance(centre, at);
      double turn = bearing(centre, at) - start;
      return distance >= inner
          && distance <= outer
          && turn - 2 * Math.PI * Math.floor(turn / (2 * Math.PI)) <= opening;
    };
  }

  private static Predicate<Location> ellipse(
      Location centre, double major, double minor, double angle) {
    return at -> {
      double turn = bearing(centre, at) - angle;
      return distance(centre, at) * Math.hypot(Math.cos(turn) / major, Math.sin(turn) / minor) <= 1;
    };
  }

  private static Predicate<Location> box(List<Location> corners) {
    require(corners.size() == 2);
    Location one = corners.get(0);
    Location other = corners.get(1);
    return ring(
        Arrays.asList(
            one,
            one.withPosition(one.latitude(), other.longitude()),
            other,
            one.withPosition(other.latitude(), one.longitude())));
  }

  /**
   * Counts the edges that a ray to the east crosses. Longitudes count from the first corner, for
   * the date line's sake.
   */
  private static Predicate<Location> ring(List<Location> corners) {
    require(corners.size() >= 3);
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

  private static Location centre(Node shape) {
    List<Location> points = points(shape);
    require(points.size() == 1);
    return points.get(0);
  }

  private static List<Location> points(Node shape) {
    return shape.all("coord").stream()
        .map(point -> Location.UNKNOWN.withPosition(degrees(point, "X"), degrees(point, "Y")))
        .collect(Collectors.toList());
  }

  /** Decimal degrees, or degrees, minutes and seconds with a hemisphere: {@code 48 08 13.5N}. */
  private static double degrees(Node point, String axis) {
    Matcher parts = DEGREES.matcher(Text.collapse(point.value(axis).orElse("")));
    require(parts.matches());
    double degrees = 0;
    for (int i = 4; i >= 2; i--) {
      degrees = degrees / 60 + Double.parseDouble(Objects.toString(parts.group(i), "0"));
    }
    return (parts.group(1) + parts.group(5)).matches(".?[-SW].?") ? -degrees : degrees;
  }

  private static double metres(Node shape, String name) {
    require(shape.value("distanceUnit").orElse("meter").toLowerCase(Locale.ROOT).startsWith("met"));
    return number(shape, name);
  }

  private static double angle(Node shape, String name) {
    return shape.value("angularUnit").filter("Radians"::equalsIgnoreCase).isPresent()
        ? number(shape, name)
        : Math.toRadians(number(shape, name));
  }

  private static double number(Node shape, String name) {
    return shape
        .value(name)
        .flatMap(Values::decimal)
        .orElseThrow(IllegalArgumentException::new)
        .doubleValue();
  }

  private static void require(boolean condition) {
    if (!condition) {
      throw new IllegalArgumentException();
    }
  }
}
