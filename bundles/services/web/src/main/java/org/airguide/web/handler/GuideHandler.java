package org.airguide.web.handler;

import jakarta.json.stream.JsonGenerator;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.airguide.api.guide.GuideView;
import org.airguide.api.guide.NowNext;
import org.airguide.api.guide.Programme;
import org.airguide.api.model.Key;
import org.airguide.api.model.Service;
import org.airguide.api.model.Span;
import org.airguide.web.HttpStatusException;
import org.airguide.web.WebExchange;

/** Answers the questions about services and programmes. */
public final class GuideHandler {
  private static final Duration LONGEST_SPAN = Duration.ofHours(24);
  private static final Duration USUAL_SPAN = Duration.ofHours(3);
  private static final Duration HOUR = Duration.ofHours(1);
  private static final int MOST_NAMED = 100;
  private static final int MOST_SHOWINGS = 100;
  private static final int MOST_GENRES = 100;
  private static final int MOST_COUNTED = 2000;
  private static final int MOST_SORTED = 10_000;

  /** About how many hours of one service are looked through for genres. */
  private static final int GENRE_HOURS = 1200;

  private final GuideQueries queries;
  private final RequestViewers viewers;
  private final PictureHandler pictures;

  public GuideHandler(GuideQueries queries, RequestViewers viewers, PictureHandler pictures) {
    this.queries = queries;
    this.viewers = viewers;
    this.pictures = pictures;
  }

  public void services(WebExchange exchange) throws IOException {
    Pagination page = new Pagination(exchange, 100, 500);
    RequestViewer who = viewers.of(exchange);
    answer(
        exchange,
        who,
        (view, programmeJson, json) -> {
          List<Service> all = who.services(exchange.text("list"), () -> view.services(who.viewer));
          page.writeList(json.write("total", all.size()), all, programmeJson::service);
        });
  }

  /** By service, and then by start. A service that has gone since the client listed it has none. */
  public void programmes(WebExchange exchange) throws IOException {
    Span span = span(exchange);
    String genre = exchange.text("genre");
    List<String> refs = exchange.all("service");
    if (refs.size() > MOST_NAMED) {
      throw new HttpStatusException(400, "service is given more than " + MOST_NAMED + " times");
    }
    RequestViewer who = viewers.of(exchange);
    List<Key> services =
        new ArrayList<>(refs.isEmpty() ? listed(exchange, who) : Collections.emptyList());
    refs.stream().distinct().forEach(ref -> queries.find(ref).ifPresent(services::add));
    Pagination page = new Pagination(exchange, 100, 200);
    answer(
        exchange,
        who,
        (view, programmeJson, json) ->
            page.write(
                json,
                visitor -> {
                  for (int i = 0; i < services.size() && !page.hasMore(); i++) {
                    view.programmes(
                        services.get(i), span, one -> !who.isOf(one, genre) || visitor.test(one));
                  }
                },
                programmeJson::programme));
  }

  public void programme(WebExchange exchange) throws IOException {
    Key service = queries.service(exchange);
    RequestViewer who = viewers.of(exchange);
    answer(
        exchange,
        who,
        (view, programmeJson, json) ->
            programmeJson.details(GuideQueries.programme(view, service, exchange)));
  }

  /** A programme's other showings, and its next episode, as far as the viewer may see them. */
  public void showings(WebExchange exchange) throws IOException {
    Key service = queries.service(exchange);
    Span span = new Span(exchange.time("from").orElseGet(queries::start), null);
    int limit = exchange.number("limit", 20, 1, MOST_SHOWINGS);
    RequestViewer who = viewers.of(exchange);
    Set<Key> listed = new HashSet<>(listed(exchange, who));
    answer(
        exchange,
        who,
        (view, programmeJson, json) -> {
          Programme given = GuideQueries.programme(view, service, exchange);
          Predicate<Programme> isShown =
              one -> !who.bars(given) && listed.contains(one.service()) && !who.bars(one);
          JsonMembers.objects(
              json,
              "items",
              view.otherShowings(given, span, 2 * MOST_SHOWINGS).stream()
                  .filter(isShown)
                  .limit(limit)
                  .collect(Collectors.toList()),
              programmeJson::programme);
          view.nextEpisode(given, span)
              .filter(isShown)
              .ifPresent(next -> Showing.member(json, "nextEpisode", next, programmeJson));
        });
  }

  public void now(WebExchange exchange) throws IOException {
    Instant at = exchange.time("at").orElseGet(queries::start);
    String genre = exchange.text("genre");
    RequestViewer who = viewers.of(exchange);
    Collection<Key> services = listed(exchange, who);
    Pagination page = new Pagination(exchange, 50, 100);
    byte[] body =
        queries.askAt(
            at,
            view ->
                WebExchange.json(
                    json -> {
                      ProgrammeJson programmeJson = new ProgrammeJson(view, who, json, pictures);
                      page.<Showing>write(
                          json.write("at", at.toString()),
                          visitor -> {
                            for (Key service : services) {
                              Showing showing = new Showing(view, service);
                              if ((genre.isEmpty() || showing.isOf(genre, who))
                                  && !visitor.test(showing)) {
                                return;
                              }
                            }
                          },
                          showing -> showing.write(json, programmeJson));
                    }));
    exchange.sendJson(body);
  }

  /** Hits in titles come first. */
  public void search(WebExchange exchange) throws IOException {
    String words = exchange.text("q").trim();
    String genre = exchange.text("genre");
    String field = exchange.text("in");
    if (!field.isEmpty() && !field.equals("titles")) {
      throw new HttpStatusException(400, "in must be titles, or be left out");
    } else if (words.isEmpty() && genre.isEmpty()) {
      throw new HttpStatusException(400, "q or genre must be given");
    }
    Instant from = exchange.time("from").orElseGet(queries::start);
    RequestViewer who = viewers.of(exchange);
    Collection<Key> services = listed(exchange, who);
    Set<Key> listed = new HashSet<>(services);
    Instant end =
        words.isEmpty() ? queries.summary().coverage.flatMap(Span::end).orElse(from) : from;
    Pagination page = new Pagination(exchange, 30, 100);
    answer(
        exchange,
        who,
        (view, programmeJson, json) -> {
          if (words.isEmpty()) {
            page.<Slot>write(
                json,
                visitor ->
                    slotsOf(
                        one -> who.isOf(one, genre), view, services, new Span(from, end), visitor),
                slot ->
                    programmeJson.programme(
                        GuideQueries.programme(view, slot.service, slot.start, slot.content)));
            return;
          }
          page.write(
              json,
              visitor -> {
                Predicate<Programme> wanted =
                    one ->
                        !listed.contains(one.service())
                            || who.bars(one)
                            || !who.isOf(one, genre)
                            || visitor.test(one);
                if (field.isEmpty()) {
                  view.search(words, new Span(from, null), wanted);
                } else {
                  view.searchTitles(words, new Span(from, null), wanted);
                }
              },
              programmeJson::programme);
        });
  }

  /**
   * Shows where a genre is on, earliest first. It has no index, so this goes through the guide and
   * sorts a stretch at a time, without the texts. The stretches grow while they find little.
   */
  private static void slotsOf(
      Predicate<Programme> isWanted,
      GuideView view,
      Collection<Key> services,
      Span span,
      Predicate<Slot> visitor) {
    Instant from = span.start().orElse(Instant.EPOCH);
    Duration length = HOUR;
    for (Instant next = from; span.includes(next); ) {
      Instant start = next;
      next = start.plus(length);
      List<Slot> found = new ArrayList<>();
      for (Key service : services) {
        view.programmes(
            service,
            new Span(start, next),
            one ->
                (!start.equals(from) && one.start().isBefore(start))
                    || !isWanted.test(one)
                    || (found.add(new Slot(one)) && found.size() < MOST_SORTED));
      }
      if (found.size() >= MOST_SORTED && length.compareTo(HOUR) > 0) {
        next = start;
        length = HOUR;
        continue;
      }
      found.sort(Comparator.comparing(slot -> slot.start));
      if (!found.stream().allMatch(visitor)) {
        return;
      }
      length = found.size() < MOST_SORTED / 8 ? length.multipliedBy(2) : length;
    }
  }

  /** The commonest first, from the next day, or less of it where there are many services. */
  public void genres(WebExchange exchange) throws IOException {
    Instant from = exchange.time("from").orElseGet(queries::start);
    RequestViewer who = viewers.of(exchange);
    Collection<Key> services = listed(exchange, who);
    long hours =
        Math.max(1, Math.min(LONGEST_SPAN.toHours(), GENRE_HOURS / Math.max(1, services.size())));
    Span span = new Span(from, from.plus(HOUR.multipliedBy(hours)));
    List<String> languages = who.viewer.languages();
    answer(
        exchange,
        who,
        (view, programmeJson, json) -> {
          Map<String, Integer> counts = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
          for (Key service : services) {
            view.programmes(
                service,
                span,
                one -> {
                  ProgrammeJson.genresOf(one)
                      .filter(any -> !who.bars(one))
                      .forEach(genre -> counts.merge(genre.in(languages), 1, Integer::sum));
                  return counts.size() < MOST_COUNTED;
                });
          }
          JsonMembers.strings(
              json,
              "items",
              counts.entrySet().stream()
                  .sorted(Map.Entry.comparingByValue(Comparator.reverseOrder()))
                  .limit(MOST_GENRES)
                  .map(Map.Entry::getKey));
        });
  }

  private Span span(WebExchange exchange) {
    Instant from = exchange.time("from").orElseGet(queries::start);
    Instant to = exchange.time("to").orElse(from.plus(USUAL_SPAN));
    if (!to.isAfter(from) || to.isAfter(from.plus(LONGEST_SPAN))) {
      throw new HttpStatusException(
          400, "to must be after from, by " + LONGEST_SPAN.toHours() + " hours at most");
    }
    return new Span(from, to);
  }

  /** The services of the list that a request names, in the viewer's order. */
  private Collection<Key> listed(WebExchange exchange, RequestViewer who) {
    String list = exchange.text("list");
    return (list.isEmpty() || list.equals("all")) && !who.lineup.isPresent()
        ? queries.summary().services.values()
        : who.services(list, Collections::emptyList).stream()
            .map(Service::key)
            .collect(Collectors.toList());
  }

  private void answer(WebExchange exchange, RequestViewer who, Answer answer) throws IOException {
    exchange.sendJson(
        queries.ask(
            view ->
                WebExchange.json(
                    json ->
                        answer.write(view, new ProgrammeJson(view, who, json, pictures), json))));
  }

  private interface Answer {
    void write(GuideView view, ProgrammeJson programmeJson, JsonGenerator json);
  }

  /** What finds a programme again. */
  private static final class Slot {
    final Key service;
    final Instant start;
    final String content;

    Slot(Programme programme) {
      service = programme.service();
      start = programme.start();
      content = programme.contentId();
    }
  }

  private static final class Showing {
    private final Key service;
    private final NowNext programmes;

    Showing(GuideView view, Key service) {
      this.service = service;
      this.programmes = view.nowNext(service);
    }

    boolean isOf(String genre, RequestViewer who) {
      return Stream.of(programmes.now(), programmes.next())
          .anyMatch(one -> one.filter(known -> who.isOf(known, genre)).isPresent());
    }

    void write(JsonGenerator json, ProgrammeJson programmeJson) {
      json.write("service", GuideQueries.refOf(service));
      programmes.now().ifPresent(one -> member(json, "now", one, programmeJson));
      programmes.next().ifPresent(one -> member(json, "next", one, programmeJson));
    }

    private static void member(
        JsonGenerator json, String name, Programme programme, ProgrammeJson programmeJson) {
      json.writeStartObject(name);
      programmeJson.programme(programme);
      json.writeEnd();
    }
  }
}
