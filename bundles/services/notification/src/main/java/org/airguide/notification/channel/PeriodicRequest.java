package org.airguide.notification.channel;

import java.io.IOException;
import org.airguide.api.Subscription;
import org.airguide.api.http.HttpClient;
import org.airguide.api.http.Request;
import org.airguide.api.http.Response;
import org.airguide.base.retry.Backoff;
import org.airguide.base.retry.RequestSchedule;
import org.airguide.notification.NotificationContext;

/** A request that is made again and again: a poll, or the renewal of a subscription. */
abstract class PeriodicRequest implements Subscription {
  private static final long FIRST_PAUSE_MILLIS = 15_000;

  final NotificationContext context;
  private final long periodMillis;
  private final RequestSchedule schedule;
  private Subscription running = () -> {};
  private int turn;
  private boolean closed;

  PeriodicRequest(NotificationContext context, long periodMillis) {
    this.context = context;
    this.periodMillis = periodMillis;
    schedule =
        new RequestSchedule(
            context.clock::elapsedMillis, new Backoff(FIRST_PAUSE_MILLIS, periodMillis), 0.9, 1);
  }

  /** The next request, after so many failures in all. */
  abstract Request request(int turn);

  /** It is called on one of the client's threads, so that it does not wait behind the guide. */
  abstract void take(Response response) throws IOException;

  synchronized void tick() {
    HttpClient client = context.client;

    if (client != null && !closed && schedule.isDue()) {
      running.close();
      // A client that is stopped calls no outcome, so a request is not waited for without end.
      schedule.dueIn(600_000);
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
    if (success) {
      schedule.succeeded();
      schedule.dueIn(Backoff.jitter(periodMillis, 0.9, 1));
    } else {
      turn++;
      schedule.backOff();
    }
  }
}
