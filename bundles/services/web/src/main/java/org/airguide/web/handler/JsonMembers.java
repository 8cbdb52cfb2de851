package org.airguide.web.handler;

import jakarta.json.stream.JsonGenerator;
import java.util.Collection;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Ways to write members that all answers share. */
final class JsonMembers {
  private JsonMembers() {}

  static <T> void objects(
      JsonGenerator json, String name, Collection<T> values, Consumer<T> members) {
    json.writeStartArray(name);
    for (T value : values) {
      json.writeStartObject();
      members.accept(value);
      json.writeEnd();
    }
    json.writeEnd();
  }

  static void strings(JsonGenerator json, String name, Stream<?> values) {
    json.writeStartArray(name);
    values.map(JsonMembers::word).filter(word -> !word.isEmpty()).distinct().forEach(json::write);
    json.writeEnd();
  }

  /** Leaves out what is absent or empty. */
  static void optional(JsonGenerator json, String name, Optional<?> value) {
    value
        .map(JsonMembers::word)
        .filter(word -> !word.isEmpty())
        .ifPresent(word -> json.write(name, word));
  }

  static String word(Object value) {
    return value instanceof Enum
        ? value.toString().toLowerCase(Locale.ROOT).replace('_', '-')
        : value.toString();
  }
}
