package org.airguide.writers.oma;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.xml.XmlElement;
import org.airguide.base.xml.XmlWriter;
import org.airguide.oma.element.DialectElement;
import org.airguide.oma.sgdu.FragmentPatch;
import org.airguide.oma.sgdu.SgduEntry;
import org.airguide.oma.sgdu.UpdateOperation;

/** Finds a partial update between two versions, by trying each operation as a receiver would. */
final class PartialUpdateFinder {
  private PartialUpdateFinder() {}

  /** The shortest update that gives exactly the new version, if one is shorter than the whole. */
  static Optional<SgduEntry> between(XmlElement old, XmlElement fresh, SgduEntry whole) {
    if (((new DialectElement(old).number("version").orElse(-2) + 1) & 0xFFFFFFFFL)
            != whole.version()
        || !old.name().equals(fresh.name())) {
      return Optional.empty();
    }
    List<XmlElement> added = without(fresh.children(), old.children());
    Set<String> names = added.stream().map(XmlElement::name).collect(Collectors.toSet());
    List<XmlElement> sameName = new ArrayList<>(fresh.children());
    sameName.removeIf(child -> !names.contains(child.name()));
    XmlElement sets = shell(fresh, fresh, old);
    return Stream.of(
            tried(UpdateOperation.CHANGE_PARTS, sets.withChildren(added), old, fresh, whole),
            tried(UpdateOperation.CHANGE_PARTS, sets.withChildren(sameName), old, fresh, whole),
            tried(UpdateOperation.ADD_PARTS, sets.withChildren(added), old, fresh, whole),
            tried(
                UpdateOperation.DELETE_PARTS,
                shell(fresh, old, fresh).withChildren(without(old.children(), fresh.children())),
                old,
                fresh,
                whole))
        .filter(Optional::isPresent)
        .map(Optional::get)
        .min(Comparator.comparingInt(entry -> entry.bytes().length));
  }

  /** An empty root with the new id and version, and the attributes that one side alone has. */
  private static XmlElement shell(XmlElement fresh, XmlElement side, XmlElement other) {
    Map<String, String> attributes = side.attributes();
    attributes.entrySet().removeAll(other.attributes().entrySet());
    fresh.forEachAttribute(
        (key, value) -> {
          if (key.matches("(?i)id|version")) {
            attributes.put(key, value);
          }
        });
    return XmlElement.of(fresh.namespace(), fresh.name()).withAttributes(attributes);
  }

  private static Optional<SgduEntry> tried(
      UpdateOperation operation,
      XmlElement patch,
      XmlElement old,
      XmlElement fresh,
      SgduEntry whole) {
    byte[] bytes = XmlWriter.document(patch);
    try {
      if (bytes.length >= whole.bytes().length
          || !bare(FragmentPatch.apply(operation, old, patch, whole.version()))
              .equals(bare(fresh))) {
        return Optional.empty();
      }
    } catch (MalformedException pastAReceiversLimit) {
      return Optional.empty();
    }
    return Optional.of(
        new SgduEntry(whole.transportId(), whole.version(), whole.body(), bytes)
            .withIdentity(whole.id(), whole.validity())
            .with(operation));
  }

  private static XmlElement bare(XmlElement fragment) {
    Map<String, String> attributes = fragment.attributes();
    attributes.keySet().removeIf("version"::equalsIgnoreCase);
    return fragment.withAttributes(attributes);
  }

  private static List<XmlElement> without(List<XmlElement> all, List<XmlElement> some) {
    List<XmlElement> rest = new ArrayList<>(all);
    rest.removeAll(new HashSet<>(some));
    return rest;
  }
}
