package org.airguide.notification.channel;

import java.io.IOException;
import java.util.concurrent.ThreadLocalRandom;
import org.airguide.api.Subscription;
import org.airguide.api.http.HttpClient;
import org.airguide.api.http.Request;
import org.airguide.api.http.Response;
import org.airguide.notification.NotificationContext;

/** A request that is made again and again: a poll, or the renewal of a subscription. */
abstract class PeriodicRequest implements Subscription {
  private static final long FIRST_PAUSE_MILLIS = 15_000;

  final NotificationContext context;
  private final long periodMillis;
  private Subscription running = () -> {};
  private long dueAt = Long.MIN_VALUE;
  private int failures;
  private int turn;
  private boolean closed;

  PeriodicRequest(NotificationContext context, long periodMillis) {
    this.context = context;
    this.periodMillis = periodMillis;
  }

  /** The next request, after so many failures in all. */
  abstract Request request(int turn);

  /** It is called on one of the client's threads, so that it does not wait behind the guide. */
  abstract void take(Response response) throws IOException;

  synchronized void tick() {
    HttpClient client = context.client;
    long now = context.clock.elapsedMillis();
    if (client != null && !closed && now >= dueAt) {
      running.close();
      // A client that is stopped calls no outcome, so a request is not waited for without end.
      dueAt = now + 600_000;
      Request request = request(turn).withAttempts(1);
      running =
          client.fetch(
              request.address().isTrusted() ? request.unmetered() : request,
              Runnable::run,
              context.outcome(request, this::take, this::ended));
    }
  }

  @Override
  public synchronized void close() {
    closed = true;
    running.close();
  }

  /** The random part keeps a fleet that started together from asking together. */
  private synchronized void ended(boolean success) {
    failures = success ? 0 : Math.min(failures + 1, 12);
    turn += success ? 0 : 1;
    long pause =
        success ? periodMillis : Math.min(periodMillis, FIRST_PAUSE_MILLIS << (failures - 1));
    dueAt =
        context.clock.elapsedMillis()
            + pause
            - ThreadLocalRandom.current().nextLong(1 + pause / 10);
  }
}
