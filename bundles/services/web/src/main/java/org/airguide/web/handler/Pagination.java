package org.airguide.web.handler;

import jakarta.json.stream.JsonGenerator;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.airguide.web.WebExchange;

/** Takes the part of a list that a request asks for, and says where the next part starts. */
final class Pagination<T> {
  private static final int MOST_OFFSET = 1_000_000;

  final List<T> items = new ArrayList<>();
  private final int offset;
  private final int limit;
  private int seen;

  Pagination(WebExchange exchange, int usual, int most) {
    offset = exchange.number("offset", 0, 0, MOST_OFFSET);
    limit = exchange.number("limit", usual, 1, most);
  }

  /** Takes the list's next item, and tells whether more are of interest. */
  boolean offer(T item) {
    if (seen >= offset && items.size() < limit) {
      items.add(item);
    }
    seen++;
    return !hasMore();
  }

  boolean hasMore() {
    return seen > offset + limit;
  }

  /** Writes {@code items}, and {@code next} unless this is the last part. */
  void write(JsonGenerator json, Consumer<T> members) {
    JsonMembers.objects(json, "items", items, members);
    if (hasMore()) {
      json.write("next", offset + limit);
    }
  }
}
