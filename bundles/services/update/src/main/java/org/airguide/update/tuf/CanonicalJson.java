package org.airguide.update.tuf;

import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.json.Json;
import jakarta.json.JsonException;
import jakarta.json.JsonValue;
import jakarta.json.stream.JsonParser;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.text.UntrustedText;
import org.jspecify.annotations.Nullable;

/** An immutable JSON object with no fractions in it. A getter refuses a member of another type. */
public final class CanonicalJson {
  public static final int MAX_BYTES = 512 << 10;
  public static final CanonicalJson EMPTY = new CanonicalJson(Collections.emptyMap());

  private static final int MAX_DEPTH = 32;
  private static final int MAX_VALUES = 30_000;

  /** Each value is a Document, List, String, Long, Boolean or JSON's null. */
  private final Map<String, Object> members = new TreeMap<>(UntrustedText.CODE_POINT_ORDER);

  private CanonicalJson(Map<String, Object> members) {
    this.members.putAll(members);
  }

  /** Refuses a repeated name, which two readers could take in two ways. */
  public static CanonicalJson parse(byte[] json) throws UpdateRefusedException {
    try (JsonParser parser = Json.createParser(new StringReader(UntrustedText.utf8(json)))) {
      Object value = value(parser, parser.next(), 0, new int[1]);
      if (!(value instanceof CanonicalJson) || parser.hasNext()) {
        throw malformed("it is not one JSON object");
      }
      return (CanonicalJson) value;
    } catch (MalformedException
        | JsonException
        | NoSuchElementException
        | NumberFormatException e) {
      throw malformed(
          "it is no JSON that TUF allows: "
              + UntrustedText.excerpt(String.valueOf(e.getMessage())));
    }
  }

  public static UpdateRefusedException malformed(String cause) {
    return new UpdateRefusedException(UpdateFinding.MALFORMED, cause);
  }

  public CanonicalJson with(String name, Object value) {
    CanonicalJson copy = new CanonicalJson(members);
    copy.members.put(
        name, value instanceof Integer ? (Object) ((Integer) value).longValue() : value);
    return copy;
  }

  public CanonicalJson without(String name) {
    CanonicalJson copy = new CanonicalJson(members);
    copy.members.remove(name);
    return copy;
  }

  public Set<String> names() {
    return Collections.unmodifiableSet(members.keySet());
  }

  public boolean has(String name) {
    return members.containsKey(name);
  }

  public boolean isTrue(String name) {
    return Objects.equals(members.get(name), true);
  }

  public CanonicalJson object(String name) throws UpdateRefusedException {
    return as(CanonicalJson.class, members.get(name), name);
  }

  public String text(String name) throws UpdateRefusedException {
    return as(String.class, members.get(name), name);
  }

  /** A whole number of at least {@code least}. */
  public long number(String name, long least) throws UpdateRefusedException {
    long number = as(Long.class, members.get(name), name);
    if (number < least) {
      throw malformed("'" + name + "' is below " + least);
    }
    return number;
  }

  public <T> List<T> list(String name, Class<T> type) throws UpdateRefusedException {
    List<T> list = new ArrayList<>();
    for (Object item : as(List.class, members.get(name), name)) {
      list.add(as(type, item, name));
    }
    return list;
  }

  /** The form that is signed (TUF 4.1), which escapes only quotes and backslashes. */
  public byte[] canonical() {
    StringBuilder out = new StringBuilder();
    write(this, out, true);
    return out.toString().getBytes(UTF_8);
  }

  public byte[] json() {
    return (this + "\n").getBytes(UTF_8);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof CanonicalJson && members.equals(((CanonicalJson) other).members);
  }

  @Override
  public int hashCode() {
    return members.hashCode();
  }

  @Override
  public String toString() {
    StringBuilder out = new StringBuilder();
    write(this, out, false);
    return out.toString();
  }

  private static <T> T as(Class<T> type, @Nullable Object value, String name)
      throws UpdateRefusedException {
    if (value == null || !type.isInstance(value)) {
      throw malformed(
          "'"
              + UntrustedText.excerpt(name)
              + (value == null ? "' is missing" : "' has the wrong type"));
    }
    return type.cast(value);
  }

  private static Object value(JsonParser parser, JsonParser.Event event, int depth, int[] count)
      throws UpdateRefusedException {
    if (depth > MAX_DEPTH || ++count[0] > MAX_VALUES) {
      throw malformed("it is past the limit of " + MAX_VALUES + " values, " + MAX_DEPTH + " deep");
    }
    switch (event) {
      case START_OBJECT:
        Map<String, Object> members = new HashMap<>();
        while (parser.next() != JsonParser.Event.END_OBJECT) {
          String name = parser.getString();
          if (members.put(name, value(parser, parser.next(), depth + 1, count)) != null) {
            throw malformed("it repeats '" + UntrustedText.excerpt(name) + "'");
          }
        }
        return new CanonicalJson(members);
      case START_ARRAY:
        List<Object> items = new ArrayList<>();
        for (JsonParser.Event next = parser.next();
            next != JsonParser.Event.END_ARRAY;
            next = parser.next()) {
          items.add(value(parser, next, depth + 1, count));
        }
        return items;
      case VALUE_STRING:
        return parser.getString();
      case VALUE_NUMBER:
        return Long.valueOf(parser.getString());
      case VALUE_NULL:
        return JsonValue.NULL;
      default:
        return event == JsonParser.Event.VALUE_TRUE;
    }
  }

  private static void write(Object value, StringBuilder out, boolean canonical) {
    String separator = "";
    if (value instanceof CanonicalJson) {
      out.append('{');
      for (Map.Entry<String, Object> member : ((CanonicalJson) value).members.entrySet()) {
        write(member.getKey(), out.append(separator), canonical);
        write(member.getValue(), out.append(':'), canonical);
        separator = ",";
      }
      out.append('}');
    } else if (value instanceof List) {
      out.append('[');
      for (Object item : (List<?>) value) {
        write(item, out.append(separator), canonical);
        separator = ",";
      }
      out.append(']');
    } else if (!(value instanceof String)) {
      out.append(value);
    } else if (canonical) {
      out.append('"')
          .append(((String) value).replace("\\", "\\\\").replace("\"", "\\\""))
          .append('"');
    } else {
      out.append(Json.createValue((String) value));
    }
  }
}
