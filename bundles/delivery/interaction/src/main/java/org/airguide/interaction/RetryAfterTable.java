package org.airguide.interaction;

import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.airguide.api.http.HttpFailure;
import org.airguide.api.http.Response;
import org.airguide.api.http.WebAddress;
import org.airguide.base.collections.BoundedMap;
import org.airguide.base.mime.MimeHeaders;

/** Remembers the servers that have asked, by Retry-After, to be left alone for a while. */
final class RetryAfterTable {
  private static final int MAX_SITES = 64;
  private static final long LONGEST_MILLIS = 86_400_000;

  private final Map<String, Long> untilNanos = BoundedMap.byArrival(MAX_SITES);

  synchronized void note(WebAddress asked, Response response, Optional<Instant> now) {
    String value = response.header("Retry-After").orElse("").trim();
    // The server's own date is the better measure, as a device's clock may be wrong.
    Optional<Instant> from = response.header("Date").flatMap(MimeHeaders::date);
    Optional<Instant> base = from.isPresent() ? from : now;
    long millis =
        value.matches("\\d{1,12}")
            ? 1000 * Long.parseLong(value)
            : MimeHeaders.date(value)
                .flatMap(until -> base.map(start -> Duration.between(start, until).toMillis()))
                .orElse(0L);
    if (millis > 0) {
      untilNanos.put(
          ConnectionPool.siteOf(asked.uri()),
          System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(Math.min(millis, LONGEST_MILLIS)));
    }
  }

  synchronized long millisLeft(WebAddress address) {
    Long until = untilNanos.get(ConnectionPool.siteOf(address.uri()));
    return until == null
        ? 0
        : Math.max(0, TimeUnit.NANOSECONDS.toMillis(until - System.nanoTime()));
  }

  static HttpFailure refusal(long millisLeft) {
    return new HttpFailure(
        HttpFailure.Kind.UNAVAILABLE,
        "the server has asked for a pause of " + millisLeft / 1000 + " s");
  }
}
