package org.airguide.web.handler;

import java.io.UncheckedIOException;
import java.security.SecureRandom;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.function.Supplier;
import org.airguide.api.guide.Completeness;
import org.airguide.api.guide.Guide;
import org.airguide.api.guide.GuideView;
import org.airguide.api.guide.Programme;
import org.airguide.api.guide.Viewer;
import org.airguide.api.model.Key;
import org.airguide.api.model.Span;
import org.airguide.api.time.ReceiverClock;
import org.airguide.base.bytes.KeyHash;
import org.airguide.web.HttpStatusException;
import org.airguide.web.WebExchange;
import org.jspecify.annotations.Nullable;

/**
 * The guide as requests use it: a few questions at a time, with what is slow to count remembered.
 */
public final class GuideQueries {
  private static final int QUESTIONS = 2;
  private static final long WAIT_SECONDS = 20;
  private static final long SUMMARY_NANOS = TimeUnit.SECONDS.toNanos(30);

  /** What every page wants to know, as of one change. */
  static final class Summary {
    final Completeness completeness;
    final Optional<Span> coverage;
    final Map<String, Key> services = new LinkedHashMap<>();
    private final long edition;
    private final long nanos = System.nanoTime();

    private Summary(GuideView view, long edition) {
      this.edition = edition;
      completeness = view.completeness();
      coverage = view.coverage();
      view.services(Viewer.ANYONE)
          .forEach(service -> services.put(refOf(service.key()), service.key()));
    }
  }

  private final Guide guide;
  private final ReceiverClock clock;
  private final Semaphore turns = new Semaphore(QUESTIONS, true);
  private final AtomicLong edition = new AtomicLong(new SecureRandom().nextLong());
  private final AtomicBoolean preparing = new AtomicBoolean();
  private volatile @Nullable Summary summary;

  public GuideQueries(Guide guide, ReceiverClock clock) {
    this.guide = guide;
    this.clock = clock;
  }

  /** A short name for a key, which is safe in a URL and the same in every run. */
  static String refOf(Key key) {
    String digits = Long.toHexString(KeyHash.of(key.origin() + "\n" + key.id()));
    return "0000000000000000".substring(digits.length()) + digits;
  }

  public void changed() {
    edition.incrementAndGet();
  }

  /** Differs after each change, and from run to run. */
  long edition() {
    return edition.get();
  }

  Optional<Instant> time() {
    return clock.now().map(now -> now.truncatedTo(ChronoUnit.SECONDS));
  }

  /** The time or, while that is unknown, the last that was known. */
  Optional<Instant> lastKnownTime() {
    return clock.lastKnown().map(now -> now.truncatedTo(ChronoUnit.SECONDS));
  }

  /** Where the time comes from. A recording's stands still once it has been played. */
  String clock() {
    return !clock.now().isPresent() ? "none" : clock.followsRecording() ? "recording" : "live";
  }

  /** Each question takes a reader of the store and some heap, of which a device has little. */
  <T> T ask(Function<GuideView, T> question) {
    return inTurn(() -> askAtLength(question));
  }

  <T> T askAt(Instant time, Function<GuideView, T> question) {
    return inTurn(
        () ->
            clock.now().isPresent()
                ? guide.askAt(time, question)
                : guide.askArchiveAt(time, question));
  }

  <T> T inTurn(Supplier<T> question) {
    try {
      if (!turns.tryAcquire(WAIT_SECONDS, TimeUnit.SECONDS)) {
        throw new HttpStatusException(503, "the guide is busy");
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new HttpStatusException(503, "the server is stopping");
    }
    try {
      return question.get();
    } finally {
      turns.release();
    }
  }

  /**
   * Asks without waiting for a turn. A guide with no clock may be of any age, so nothing in it has
   * expired.
   */
  <T> T askAtLength(Function<GuideView, T> question) {
    return clock.now().isPresent()
        ? guide.ask(question)
        : guide.askArchiveAt(Instant.now(), question);
  }

  synchronized Summary summary() {
    Summary known = summary;
    long current = edition.get();
    if (known == null
        || known.edition != current
        || System.nanoTime() - known.nanos > SUMMARY_NANOS) {
      known = ask(view -> new Summary(view, current));
      summary = known;
    }
    return known;
  }

  /** Has the summary ready for a request that is about to come, unless another is at it. */
  public void prepare() {
    if (preparing.compareAndSet(false, true)) {
      try {
        summary();
      } catch (HttpStatusException | UncheckedIOException e) {
        // That request fails in the same way, and says why.
      } finally {
        preparing.set(false);
      }
    }
  }

  /** The listed service of a reference, if there is one. */
  Optional<Key> find(String ref) {
    Summary known = summary;
    return Optional.ofNullable(
        (known != null && known.services.containsKey(ref) ? known : summary()).services.get(ref));
  }

  /** The service that a request names. */
  Key service(WebExchange exchange) {
    return find(exchange.text("service"))
        .orElseThrow(() -> new HttpStatusException(404, "there is no such service"));
  }

  /** The time that lists start from: now, or the last time known, or else the guide's start. */
  Instant start() {
    return lastKnownTime()
        .orElseGet(() -> summary().coverage.flatMap(Span::start).orElse(Instant.EPOCH));
  }

  /** Finds the programme that a request names by its start and content. */
  static Programme programme(GuideView view, Key service, WebExchange exchange) {
    Instant start =
        exchange
            .time("start")
            .orElseThrow(() -> new HttpStatusException(400, "start must be given"));
    return programme(view, service, start, exchange.text("content"));
  }

  static Programme programme(GuideView view, Key service, Instant start, String content) {
    List<Programme> found = new ArrayList<>();
    view.programmes(
        service,
        new Span(start.minusSeconds(1), start.plusSeconds(1)),
        one -> !(one.start().equals(start) && one.contentId().equals(content) && found.add(one)));
    if (found.isEmpty()) {
      throw new HttpStatusException(404, "there is no such programme");
    }
    return found.get(0);
  }
}
