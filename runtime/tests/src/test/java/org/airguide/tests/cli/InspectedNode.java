package org.airguide.tests.cli;

import jakarta.json.Json;
import jakarta.json.JsonObject;
import jakarta.json.JsonValue;
import java.io.StringReader;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/** One node of what {@code inspect --format json} prints. */
record InspectedNode(JsonObject json) {
  static List<InspectedNode> all(String printed) {
    return Json.createReader(new StringReader(printed))
        .readArray()
        .getValuesAs(JsonObject.class)
        .stream()
        .map(InspectedNode::new)
        .toList();
  }

  /** It and every node within, in document order. */
  Stream<InspectedNode> nodes() {
    return Stream.concat(
        Stream.of(this),
        json.getOrDefault("children", JsonValue.EMPTY_JSON_ARRAY).asJsonArray().stream()
            .flatMap(child -> new InspectedNode(child.asJsonObject()).nodes()));
  }

  List<InspectedNode> named(String element) {
    return nodes().filter(node -> node.json.getString("element").equals(element)).toList();
  }

  List<String> texts(String element) {
    return named(element).stream().map(node -> node.json.getString("text", "")).toList();
  }

  /** An attribute of this node, or null. */
  String get(String attribute) {
    return json.getOrDefault("attributes", JsonValue.EMPTY_JSON_OBJECT)
        .asJsonObject()
        .getString(attribute, null);
  }

  /** An attribute of every node that has it. */
  List<String> values(String attribute) {
    return nodes().map(node -> node.get(attribute)).filter(Objects::nonNull).toList();
  }
}
