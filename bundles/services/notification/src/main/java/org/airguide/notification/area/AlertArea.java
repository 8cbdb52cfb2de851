package org.airguide.notification.area;

import static java.util.Collections.emptyList;
import static java.util.stream.Collectors.toList;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.airguide.api.host.Location;
import org.airguide.base.model.Geometry;
import org.airguide.base.text.AreaSyntax;
import org.airguide.base.text.UntrustedText;
import org.airguide.base.xml.XmlValues;

/**
 * Where an alert applies: a union of parts, each of which may be described in several forms. A
 * receiver is outside only if some form of every part says so. What cannot be read never does.
 */
public final class AlertArea {
  public static final AlertArea EVERYWHERE = new AlertArea();

  private final List<List<Form>> parts = new ArrayList<>();

  /** One description of a whole part: its shapes, or its codes of one scheme. */
  private interface Form extends Function<ReceiverPlace, AlertVerdict> {}

  private AlertArea() {}

  /**
   * Each Location of an AEA is a target of its own (A/331 6.5), but no place is in two countries.
   */
  public static AlertArea ofAtsc(Map<String, List<String>> locations, Consumer<String> faults) {
    AlertArea area = new AlertArea();
    area.parts.add(codes(locations, faults));
    area.parts.add(shapes(locations, faults));
    area.parts.removeIf(List::isEmpty);
    if (!locations.keySet().stream()
        .allMatch(type -> type.matches("(?i)FIPS|SAME|SGC|polygon|circle"))) {
      area.parts.add(emptyList());
    }
    return area;
  }

  /** Within one area block, codes and shapes are equivalent descriptions (CAP 1.2 3.2.4). */
  public static AlertArea ofCap(List<Map<String, List<String>>> blocks, Consumer<String> faults) {
    AlertArea area = new AlertArea();
    for (Map<String, List<String>> block : blocks) {
      List<Form> forms = codes(block, faults);
      forms.addAll(shapes(block, faults));
      area.parts.add(forms);
    }
    return area;
  }

  public AlertVerdict contains(ReceiverPlace place) {
    return parts.isEmpty()
        ? AlertVerdict.YES
        : AlertVerdict.any(parts.stream().map(part -> judge(part, place)));
  }

  private static AlertVerdict judge(List<Form> forms, ReceiverPlace place) {
    return AlertVerdict.any(
        forms.stream()
            .map(form -> form.apply(place))
            .filter(known -> known != AlertVerdict.UNKNOWN));
  }

  private static List<Form> codes(Map<String, List<String>> locations, Consumer<String> faults) {
    List<Form> forms = new ArrayList<>();
    for (Location.Code scheme : ReceiverPlace.SCHEMES) {
      List<Form> codes =
          values(locations, scheme == Location.Code.FIPS ? "FIPS|SAME" : "SGC")
              .flatMap(list -> Stream.of(list.split("[, ]+")))
              .map(text -> code(scheme, text, faults))
              .collect(toList());
      addUnion(codes, forms);
    }
    return forms;
  }

  private static Form code(Location.Code scheme, String text, Consumer<String> faults) {
    AreaCode code = AreaCode.parse(scheme, text).orElse(null);
    if (code == null) {
      return unreadable("the " + scheme + " code", text, faults);
    }
    return place ->
        code.isEverywhere()
            ? AlertVerdict.YES
            : AlertVerdict.any(place.codes(scheme).stream().map(code::contains));
  }

  private static List<Form> shapes(Map<String, List<String>> locations, Consumer<String> faults) {
    List<Form> shapes = new ArrayList<>();
    values(locations, "polygon").forEach(text -> shapes.add(polygon(text, faults)));
    values(locations, "circle").forEach(text -> shapes.add(circle(text, faults)));
    List<Form> forms = new ArrayList<>();
    addUnion(shapes, forms);
    return forms;
  }

  private static Form polygon(String text, Consumer<String> faults) {
    List<Location> corners = new ArrayList<>();
    for (String pair : words(text)) {
      Optional<Location> corner = AreaSyntax.position(pair);
      if (!corner.isPresent()) {
        return unreadable("the polygon's corner", pair, faults);
      }
      corners.add(corner.get());
    }
    return corners.stream().distinct().limit(3).count() < 3
        ? unreadable("the polygon of under three corners", text, faults)
        : shape(Geometry.ring(corners));
  }

  private static Form circle(String text, Consumer<String> faults) {
    String[] words = words(text);
    Optional<Location> centre = AreaSyntax.position(words[0]);
    double kilometres =
        words.length == 2 ? XmlValues.decimal(words[1]).map(Number::doubleValue).orElse(-1.0) : -1;
    if (!centre.isPresent() || kilometres < 0) {
      return unreadable("the circle", text, faults);
    }
    // A point, such as an epicentre, does not say who is affected.
    return kilometres == 0
        ? place -> AlertVerdict.UNKNOWN
        : shape(Geometry.circle(centre.get(), 1000 * kilometres));
  }

  private static String[] words(String text) {
    return text.replaceAll(" ?, ?", ",").split(" ", -1);
  }

  private static Form shape(Predicate<Location> inside) {
    return place ->
        AlertVerdict.any(
            place.positions.stream()
                .map(at -> inside.test(at) ? AlertVerdict.YES : AlertVerdict.NO));
  }

  private static Form unreadable(String what, String text, Consumer<String> faults) {
    faults.accept(
        what + " '" + UntrustedText.excerpt(text) + "' cannot be read, and rules no place out");
    return place -> AlertVerdict.UNKNOWN;
  }

  private static void addUnion(List<Form> pieces, List<Form> forms) {
    if (!pieces.isEmpty()) {
      forms.add(place -> AlertVerdict.any(pieces.stream().map(piece -> piece.apply(place))));
    }
  }

  private static Stream<String> values(Map<String, List<String>> locations, String types) {
    return locations.entrySet().stream()
        .filter(typed -> typed.getKey().matches("(?i)" + types))
        .flatMap(typed -> typed.getValue().stream());
  }
}
