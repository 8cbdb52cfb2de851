package org.airguide.web;

import jakarta.json.stream.JsonGenerator;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.airguide.api.guide.GuideView;
import org.airguide.api.guide.NowNext;
import org.airguide.api.guide.Programme;
import org.airguide.api.guide.Viewer;
import org.airguide.api.model.Key;
import org.airguide.api.model.Service;
import org.airguide.api.model.Span;

/** Answers the questions about services and programmes. */
final class Listings {
  private static final Duration LONGEST_SPAN = Duration.ofHours(24);
  private static final Duration USUAL_SPAN = Duration.ofHours(3);
  private static final Duration HOUR = Duration.ofHours(1);
  private static final int MOST_NAMED = 100;
  private static final int MOST_GENRES = 100;

  /** About how many hours of one service are looked through for genres. */
  private static final int GENRE_HOURS = 1200;

  private final Library library;
  private final Gallery gallery;

  Listings(Library library, Gallery gallery) {
    this.library = library;
    this.gallery = gallery;
  }

  void services(Exchange exchange) throws IOException {
    Page<Service> page = new Page<>(exchange, 100, 500);
    answer(
        exchange,
        (view, cards, json) -> {
          List<Service> all = view.services(exchange.viewer());
          all.forEach(page::offer);
          page.write(json.write("total", all.size()), cards::service);
        });
  }

  /** By service, and then by start. A service that has gone since the client listed it has none. */
  void programmes(Exchange exchange) throws IOException {
    Span span = span(exchange);
    String genre = exchange.text("genre");
    List<String> refs = exchange.all("service");
    if (refs.size() > MOST_NAMED) {
      throw new Refusal(400, "service is given more than " + MOST_NAMED + " times");
    }
    List<Key> services =
        new ArrayList<>(
            refs.isEmpty() ? library.summary().services.values() : Collections.emptyList());
    refs.stream().distinct().forEach(ref -> library.find(ref).ifPresent(services::add));
    Page<Programme> page = new Page<>(exchange, 100, 200);
    answer(
        exchange,
        (view, cards, json) -> {
          for (int i = 0; i < services.size() && !page.hasMore(); i++) {
            view.programmes(services.get(i), span).stream()
                .filter(one -> Cards.isOf(one, genre))
                .forEach(page::offer);
          }
          page.write(json, cards::programme);
        });
  }

  void programme(Exchange exchange) throws IOException {
    Key service = library.service(exchange);
    answer(
        exchange, (view, cards, json) -> cards.details(Library.programme(view, service, exchange)));
  }

  void now(Exchange exchange) throws IOException {
    Instant at = exchange.time("at").orElseGet(library::start);
    String genre = exchange.text("genre");
    Collection<Key> services = library.summary().services.values();
    Page<Showing> page = new Page<>(exchange, 50, 100);
    byte[] body =
        library.askAt(
            at,
            view ->
                Exchange.json(
                    json -> {
                      Cards cards = new Cards(view, exchange.viewer(), json, gallery);
                      for (Iterator<Key> each = services.iterator();
                          each.hasNext() && !page.hasMore(); ) {
                        Showing showing = new Showing(view, each.next());
                        if (genre.isEmpty() || showing.isOf(genre)) {
                          page.offer(showing);
                        }
                      }
                      page.write(
                          json.write("at", at.toString()), showing -> showing.write(json, cards));
                    }));
    exchange.sendJson(body);
  }

  /** Earliest first. A genre alone has no index, so it is looked for in the next day only. */
  void search(Exchange exchange) throws IOException {
    String words = exchange.text("q").trim();
    String genre = exchange.text("genre");
    if (words.isEmpty() && genre.isEmpty()) {
      throw new Refusal(400, "q or genre must be given");
    }
    Instant from = exchange.time("from").orElseGet(library::start);
    Collection<Key> services = library.summary().services.values();
    Set<Key> listed = new HashSet<>(services);
    Page<Programme> page = new Page<>(exchange, 30, 100);
    answer(
        exchange,
        (view, cards, json) -> {
          if (!words.isEmpty()) {
            view.search(
                words,
                new Span(from, null),
                one ->
                    !listed.contains(one.service()) || !Cards.isOf(one, genre) || page.offer(one));
          }
          for (int hour = 0;
              words.isEmpty() && hour < LONGEST_SPAN.toHours() && !page.hasMore();
              hour++) {
            Instant start = from.plus(HOUR.multipliedBy(hour));
            services.stream()
                .flatMap(
                    service -> view.programmes(service, new Span(start, start.plus(HOUR))).stream())
                .filter(
                    one ->
                        Cards.isOf(one, genre)
                            && (start.equals(from) || !one.start().isBefore(start)))
                .sorted(Comparator.comparing(Programme::start))
                .forEachOrdered(page::offer);
          }
          page.write(json, cards::programme);
        });
  }

  /** The commonest first, from the next day, or less of it where there are many services. */
  void genres(Exchange exchange) throws IOException {
    Instant from = exchange.time("from").orElseGet(library::start);
    Collection<Key> services = library.summary().services.values();
    long hours =
        Math.max(1, Math.min(LONGEST_SPAN.toHours(), GENRE_HOURS / Math.max(1, services.size())));
    Span span = new Span(from, from.plus(HOUR.multipliedBy(hours)));
    List<String> languages = exchange.viewer().languages();
    answer(
        exchange,
        (view, cards, json) -> {
          Map<String, Integer> counts = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
          services.forEach(
              service ->
                  view.programmes(service, span).stream()
                      .flatMap(Cards::genresOf)
                      .forEach(genre -> counts.merge(genre.in(languages), 1, Integer::sum)));
          Members.strings(
              json,
              "items",
              counts.entrySet().stream()
                  .sorted(Map.Entry.comparingByValue(Comparator.reverseOrder()))
                  .limit(MOST_GENRES)
                  .map(Map.Entry::getKey));
        });
  }

  private Span span(Exchange exchange) {
    Instant from = exchange.time("from").orElseGet(library::start);
    Instant to = exchange.time("to").orElse(from.plus(USUAL_SPAN));
    if (!to.isAfter(from) || to.isAfter(from.plus(LONGEST_SPAN))) {
      throw new Refusal(
          400, "to must be after from, by " + LONGEST_SPAN.toHours() + " hours at most");
    }
    return new Span(from, to);
  }

  private void answer(Exchange exchange, Answer answer) throws IOException {
    Viewer viewer = exchange.viewer();
    exchange.sendJson(
        library.ask(
            view ->
                Exchange.json(
                    json -> answer.write(view, new Cards(view, viewer, json, gallery), json))));
  }

  private interface Answer {
    void write(GuideView view, Cards cards, JsonGenerator json);
  }

  private static final class Showing {
    private final Key service;
    private final NowNext programmes;

    Showing(GuideView view, Key service) {
      this.service = service;
      this.programmes = view.nowNext(service);
    }

    boolean isOf(String genre) {
      return Stream.of(programmes.now(), programmes.next())
          .anyMatch(one -> one.filter(known -> Cards.isOf(known, genre)).isPresent());
    }

    void write(JsonGenerator json, Cards cards) {
      json.write("service", Library.refOf(service));
      programmes.now().ifPresent(one -> member(json, "now", one, cards));
      programmes.next().ifPresent(one -> member(json, "next", one, cards));
    }

    private static void member(JsonGenerator json, String name, Programme programme, Cards cards) {
      json.writeStartObject(name);
      cards.programme(programme);
      json.writeEnd();
    }
  }
}
