package org.airguide.bench.guide;

import java.io.IOException;
import java.nio.file.Paths;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import org.airguide.api.guide.Guide;
import org.airguide.api.guide.GuideView;
import org.airguide.api.guide.NowNext;
import org.airguide.api.guide.Programme;
import org.airguide.api.guide.Viewer;
import org.airguide.api.model.Content;
import org.airguide.api.model.Key;
import org.airguide.api.model.Service;
import org.airguide.api.model.Span;
import org.airguide.api.model.Texts;
import org.airguide.api.time.HostTime;
import org.airguide.embedded.Airguide;

/**
 * Asks a kept guide what a screen asks, at random times and of random services, and reads each
 * title. It prints the milliseconds of each question on a line.
 */
public final class TimedQuestions {
  /** A question that is slow is asked less often. */
  private static final long PATIENCE_NANOS = TimeUnit.SECONDS.toNanos(3);

  private static final int SEARCHES = 700;
  private static final List<String> ANY_LANGUAGE = Collections.emptyList();

  private final Random random = new Random(1);
  private final Guide guide;
  private final List<Key> services;
  private final Instant first;
  private final int seconds;

  private TimedQuestions(Guide guide) {
    this.guide = guide;
    services =
        guide.ask(view -> view.services(Viewer.ANYONE)).stream()
            .map(Service::key)
            .collect(Collectors.toList());
    Span covered = guide.ask(GuideView::coverage).orElseThrow(IllegalStateException::new);
    first = covered.start().orElse(Instant.EPOCH);
    // Something comes next at any of these times.
    seconds = (int) Duration.between(first, covered.end().orElse(first)).minusHours(3).getSeconds();
  }

  /** Takes a store's folder. */
  public static void main(String[] arguments) throws IOException {
    try (Airguide airguide =
        Airguide.builder()
            .store(Paths.get(arguments[0]))
            .setting("org.airguide.guide", "needsEntryPoint", false)
            .service(HostTime.class, () -> Optional.of(Shape.SENT))
            .start()) {
      new TimedQuestions(airguide.guide()).askAll();
    }
  }

  private void askAll() {
    time(2000, 50, i -> guide.askAt(anyTime(), this::listsServices));
    time(2000, 50, i -> guide.askAt(anyTime(), this::fillsGrid));
    time(200, 50, i -> guide.askAt(anyTime(), this::knowsAllNowAndNext));
    time(10_000, 99, i -> guide.askAt(anyTime(), view -> hasTitles(view.nowNext(anyService()))));
    List<String> searches = new ArrayList<>();
    while (searches.size() < 2 * SEARCHES) {
      guide
          .askAt(anyTime(), view -> view.nowNext(anyService()).now().flatMap(Programme::content))
          .ifPresent(content -> searches.addAll(searchesFor(content)));
    }
    time(
        SEARCHES,
        99,
        i ->
            guide.ask(
                view -> {
                  List<Programme> hits = view.search(searches.get(i), Span.ALWAYS, 50);
                  return !hits.isEmpty() && hits.stream().allMatch(TimedQuestions::hasTitle);
                }));
  }

  private boolean listsServices(GuideView view) {
    return view.services(Viewer.ANYONE).stream()
            .filter(service -> !service.names().in(ANY_LANGUAGE).isEmpty())
            .count()
        == services.size();
  }

  private boolean fillsGrid(GuideView view) {
    Instant from = view.time().orElse(first);
    Span span = new Span(from, from.plus(Duration.ofHours(3)));
    int top = random.nextInt(services.size() - 9);
    return services.subList(top, top + 10).stream()
        .map(service -> view.programmes(service, span))
        .allMatch(row -> !row.isEmpty() && row.stream().allMatch(TimedQuestions::hasTitle));
  }

  private boolean knowsAllNowAndNext(GuideView view) {
    return services.stream().map(view::nowNext).allMatch(TimedQuestions::hasTitles);
  }

  /** A title as it is typed, and words of a description, in one of their languages. */
  private List<String> searchesFor(Content content) {
    List<String> searches = new ArrayList<>();
    String title = anyOf(content.names());
    for (int typed : new int[] {1, 2, 3, 6, title.length()}) {
      searches.add(title.substring(0, Math.min(typed, title.length())));
    }
    String[] words = anyOf(content.descriptions()).split(" ", -1);
    String word = words[random.nextInt(words.length)];
    searches.add(word);
    searches.add(word + " " + words[random.nextInt(words.length)]);
    searches.removeIf(search -> search.codePoints().noneMatch(Character::isLetter));
    return searches;
  }

  private String anyOf(Texts texts) {
    List<String> all = new ArrayList<>(texts.byLanguage().values());
    return all.isEmpty() ? "" : all.get(random.nextInt(all.size()));
  }

  private Key anyService() {
    return services.get(random.nextInt(services.size()));
  }

  private Instant anyTime() {
    return first.plusSeconds(random.nextInt(seconds));
  }

  private static boolean hasTitles(NowNext pair) {
    return pair.now().filter(TimedQuestions::hasTitle).isPresent()
        && pair.next().filter(TimedQuestions::hasTitle).isPresent();
  }

  private static boolean hasTitle(Programme programme) {
    return !programme.title(ANY_LANGUAGE).isEmpty();
  }

  /** As many calls again come first, unmeasured. */
  private static void time(int calls, int percentile, IntPredicate answered) {
    List<Long> nanos = new ArrayList<>();
    for (int first : new int[] {0, calls}) {
      nanos.clear();
      long end = System.nanoTime() + PATIENCE_NANOS;
      for (int i = first; i < first + calls && System.nanoTime() < end; i++) {
        long start = System.nanoTime();
        if (!answered.test(i)) {
          throw new IllegalStateException("a question had no answer");
        }
        nanos.add(System.nanoTime() - start);
      }
    }
    Collections.sort(nanos);
    System.out.println(nanos.get(nanos.size() * percentile / 100) / 1e6);
  }
}
