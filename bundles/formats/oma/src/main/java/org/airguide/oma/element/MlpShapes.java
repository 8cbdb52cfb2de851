package org.airguide.oma.element;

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
import org.airguide.base.model.Geometry;
import org.airguide.base.text.UntrustedText;
import org.airguide.base.xml.XmlValues;

/** Reads the shapes of OMA MLP. X is the latitude and Y the longitude. */
public final class MlpShapes {
  private static final Pattern DEGREES =
      Pattern.compile(
          "([+-]?)(\\d{1,3}(?:\\.\\d+)?)(?: (\\d{1,2}(?:\\.\\d+)?))?(?: (\\d{1,2}(?:\\.\\d+)?))? ?([NSEW]?)");

  private MlpShapes() {}

  /** The test for a shape element. Empty if it is faulty, or has no area, as a point or a line. */
  public static Optional<Predicate<Location>> of(DialectElement shape) {
    try {
      return Optional.of(anyOf(shape.all()));
    } catch (IllegalArgumentException e) {
      return Optional.empty();
    }
  }

  private static Predicate<Location> anyOf(List<DialectElement> shapes) {
    require(!shapes.isEmpty());
    List<Predicate<Location>> parts =
        shapes.stream().map(MlpShapes::shape).collect(Collectors.toList());
    return at -> parts.stream().anyMatch(part -> part.test(at));
  }

  private static Predicate<Location> shape(DialectElement shape) {
    switch (shape.name()) {
      case "CircularArea":
        return Geometry.circle(centre(shape), metres(shape, "radius"));
      case "CircularArcArea":
        // stopAngle is the opening between the two radii, not a second bearing.
        return Geometry.arc(
            centre(shape),
            metres(shape, "inRadius"),
            metres(shape, "outRadius"),
            angle(shape, "startAngle"),
            angle(shape, "stopAngle"));
      case "EllipticalArea":
        return Geometry.ellipse(
            centre(shape),
            metres(shape, "semiMajor"),
            metres(shape, "semiMinor"),
            angle(shape, "angle"));
      case "Box":
        return box(points(shape));
      case "LinearRing":
        return Geometry.ring(points(shape));
      case "Polygon":
        Predicate<Location> outer = anyOf(shape.part("outerBoundaryIs").all());
        List<DialectElement> holes =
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

  private static Predicate<Location> box(List<Location> corners) {
    require(corners.size() == 2);
    Location one = corners.get(0);
    Location other = corners.get(1);
    return Geometry.ring(
        Arrays.asList(
            one,
            one.withPosition(one.latitude(), other.longitude()),
            other,
            one.withPosition(other.latitude(), one.longitude())));
  }

  private static Location centre(DialectElement shape) {
    List<Location> points = points(shape);
    require(points.size() == 1);
    return points.get(0);
  }

  private static List<Location> points(DialectElement shape) {
    return shape.all("coord").stream()
        .map(point -> Location.UNKNOWN.withPosition(degrees(point, "X"), degrees(point, "Y")))
        .collect(Collectors.toList());
  }

  /** Decimal degrees, or degrees, minutes and seconds with a hemisphere: {@code 48 08 13.5N}. */
  private static double degrees(DialectElement point, String axis) {
    Matcher parts = DEGREES.matcher(UntrustedText.collapse(point.value(axis).orElse("")));
    require(parts.matches());
    double degrees = 0;
    for (int i = 4; i >= 2; i--) {
      degrees = degrees / 60 + Double.parseDouble(Objects.toString(parts.group(i), "0"));
    }
    return (parts.group(1) + parts.group(5)).matches(".?[-SW].?") ? -degrees : degrees;
  }

  private static double metres(DialectElement shape, String name) {
    require(shape.value("distanceUnit").orElse("meter").toLowerCase(Locale.ROOT).startsWith("met"));
    return number(shape, name);
  }

  private static double angle(DialectElement shape, String name) {
    return shape.value("angularUnit").filter("Radians"::equalsIgnoreCase).isPresent()
        ? number(shape, name)
        : Math.toRadians(number(shape, name));
  }

  private static double number(DialectElement shape, String name) {
    return shape
        .value(name)
        .flatMap(XmlValues::decimal)
        .orElseThrow(IllegalArgumentException::new)
        .doubleValue();
  }

  private static void require(boolean condition) {
    if (!condition) {
      throw new IllegalArgumentException();
    }
  }
}
