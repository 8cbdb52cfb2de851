package org.airguide.oma.send;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.airguide.oma.model.Node;
import org.airguide.oma.unit.Operation;
import org.airguide.oma.unit.Patch;
import org.airguide.oma.unit.Piece;
import org.airguide.wire.MalformedException;
import org.airguide.wire.xml.XmlElement;
import org.airguide.wire.xml.XmlWriter;

/** Finds a partial update between two versions, by trying each operation as a receiver would. */
final class Difference {
  private Difference() {}

  /** The shortest update that gives exactly the new version, if one is shorter than the whole. */
  static Optional<Piece> between(XmlElement old, XmlElement fresh, Piece whole) {
    if (((new Node(old).number("version").orElse(-2) + 1) & 0xFFFFFFFFL) != whole.version()
        || !old.name().equals(fresh.name())) {
      return Optional.empty();
    }
    List<XmlElement> added = without(fresh.children(), old.children());
    Set<String> names = added.stream().map(XmlElement::name).collect(Collectors.toSet());
    List<XmlElement> namesakes = new ArrayList<>(fresh.children());
    namesakes.removeIf(child -> !names.contains(child.name()));
    XmlElement sets = shell(fresh, fresh, old);
    return Stream.of(
            tried(Operation.CHANGE_PARTS, sets.withChildren(added), old, fresh, whole),
            tried(Operation.CHANGE_PARTS, sets.withChildren(namesakes), old, fresh, whole),
            tried(Operation.ADD_PARTS, sets.withChildren(added), old, fresh, whole),
            tried(
                Operation.DELETE_PARTS,
                shell(fresh, old, fresh).withChildren(without(old.children(), fresh.children())),
                old,
                fresh,
                whole))
        .filter(Optional::isPresent)
        .map(Optional::get)
        .min(Comparator.comparingInt(piece -> piece.bytes().length));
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

  private static Optional<Piece> tried(
      Operation operation, XmlElement patch, XmlElement old, XmlElement fresh, Piece whole) {
    byte[] bytes = XmlWriter.document(patch);
    try {
      if (bytes.length >= whole.bytes().length
          || !bare(Patch.apply(operation, old, patch, whole.version())).equals(bare(fresh))) {
        return Optional.empty();
      }
    } catch (MalformedException pastAReceiversLimit) {
      return Optional.empty();
    }
    return Optional.of(
        new Piece(whole.transportId(), whole.version(), whole.body(), bytes)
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
