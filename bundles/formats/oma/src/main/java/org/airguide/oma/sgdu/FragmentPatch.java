package org.airguide.oma.sgdu;

import static org.airguide.base.bytes.MalformedException.checkLimit;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.xml.XmlElement;
import org.airguide.oma.element.DialectElement;

/** The three operations that change a fragment's attributes and its first level of children. */
public final class FragmentPatch {
  private static final int MAX_COMPARISONS = 100_000;

  private FragmentPatch() {}

  public static XmlElement apply(
      UpdateOperation operation, XmlElement base, XmlElement patch, long version)
      throws MalformedException {
    Map<String, String> attributes = base.attributes();
    patch
        .attributes()
        .forEach(
            (key, value) -> {
              if (!key.equalsIgnoreCase("id")) {
                attributes.keySet().removeIf(key::equalsIgnoreCase);
                if (operation != UpdateOperation.DELETE_PARTS) {
                  attributes.put(key, value);
                }
              }
            });
    attributes.keySet().removeIf("version"::equalsIgnoreCase);
    attributes.put("version", Long.toString(version));
    List<XmlElement> children = new ArrayList<>(base.children());
    if (operation == UpdateOperation.ADD_PARTS) {
      children.addAll(patch.children());
    } else if (operation == UpdateOperation.CHANGE_PARTS) {
      children = changed(children, patch.children());
    } else {
      Map<String, List<XmlElement>> patterns =
          patch.children().stream().collect(Collectors.groupingBy(FragmentPatch::identity));
      Function<XmlElement, Stream<List<XmlElement>>> candidates =
          child ->
              Stream.of(identity(child), kind(child))
                  .distinct()
                  .map(key -> patterns.getOrDefault(key, Collections.emptyList()));
      checkLimit(
          children.stream().flatMap(candidates).mapToLong(List::size).sum(),
          MAX_COMPARISONS,
          "comparisons for a deletion");
      children.removeIf(
          child ->
              candidates
                  .apply(child)
                  .flatMap(List::stream)
                  .anyMatch(pattern -> describes(pattern, child)));
    }
    return base.withAttributes(attributes).withChildren(children);
  }

  /**
   * New children take the place of those with the same name, language and id. One that matches none
   * is added, unless it has no language and there is just one of its name, which it replaces.
   */
  private static List<XmlElement> changed(List<XmlElement> old, List<XmlElement> fresh) {
    Map<String, List<XmlElement>> oldByKind =
        old.stream().collect(Collectors.groupingBy(FragmentPatch::kind));
    Set<String> oldIdentities =
        old.stream().map(FragmentPatch::identity).collect(Collectors.toSet());
    Map<String, List<XmlElement>> replacements = new LinkedHashMap<>();
    for (XmlElement child : fresh) {
      List<XmlElement> sameName = oldByKind.getOrDefault(kind(child), Collections.emptyList());
      boolean takesTheOnly =
          !oldIdentities.contains(identity(child))
              && sameName.size() == 1
              && !child.attribute("lang").isPresent();
      replacements
          .computeIfAbsent(
              identity(takesTheOnly ? sameName.get(0) : child), key -> new ArrayList<>())
          .add(child);
    }
    Set<String> replaced = new HashSet<>(replacements.keySet());
    List<XmlElement> children = new ArrayList<>();
    for (XmlElement child : old) {
      List<XmlElement> instead = replacements.remove(identity(child));
      if (instead != null) {
        children.addAll(instead);
      } else if (!replaced.contains(identity(child))) {
        children.add(child);
      }
    }
    replacements.values().forEach(children::addAll);
    return children;
  }

  /**
   * Whether a child has all that a pattern gives. An empty pattern describes every child of its
   * name.
   */
  private static boolean describes(XmlElement pattern, XmlElement child) {
    DialectElement given = new DialectElement(pattern);
    DialectElement actual = new DialectElement(child);
    return (given.plain().isEmpty() || given.plain().equals(actual.plain()))
        && given.attributes().entrySet().stream()
            .allMatch(one -> actual.value(one.getKey()).equals(Optional.of(one.getValue().trim())));
  }

  private static String kind(XmlElement child) {
    return new DialectElement(child).publishedName();
  }

  private static String identity(XmlElement child) {
    DialectElement element = new DialectElement(child);
    String id =
        kind(child).endsWith("Reference") ? element.plain() : element.attribute("id").orElse("");
    String rest = element.attribute("lang").orElse("") + " " + id;
    return rest.equals(" ") ? kind(child) : kind(child) + " " + rest;
  }
}
