package org.airguide.web.handler;

import jakarta.json.stream.JsonGenerator;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.airguide.web.WebExchange;

/**
 * Writes the part of a list that a request asks for, and says where the next part starts. It holds
 * no item, since one may have a megabyte of text.
 */
final class Pagination {
  private static final int MOST_OFFSET = 1_000_000;

  private final int offset;
  private final int limit;
  private int seen;

  Pagination(WebExchange exchange, int usual, int most) {
    offset = exchange.number("offset", 0, 0, MOST_OFFSET);
    limit = exchange.number("limit", usual, 1, most);
  }

  boolean hasMore() {
    return seen > offset + limit;
  }

  /**
   * Writes {@code items}, and {@code next} unless this is the last part.
   *
   * @param list shows its items to a visitor, which tells whether more are of interest
   */
  <T> void write(JsonGenerator json, Consumer<Predicate<T>> list, Consumer<T> members) {
    json.writeStartArray("items");
    list.accept(
        item -> {
          if (seen >= offset && seen < offset + limit) {
            json.writeStartObject();
            members.accept(item);
            json.writeEnd();
          }
          seen++;
          return !hasMore();
        });
    json.writeEnd();
    if (hasMore()) {
      json.write("next", offset + limit);
    }
  }

  <T> void writeList(JsonGenerator json, List<T> list, Consumer<T> members) {
    write(
        json,
        visitor -> {
          for (T item : list) {
            if (!visitor.test(item)) {
              return;
            }
          }
        },
        members);
  }
}
