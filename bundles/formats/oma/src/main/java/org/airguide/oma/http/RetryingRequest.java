package org.airguide.oma.http;

import java.io.IOException;
import java.util.List;
import org.airguide.api.finding.FindingCode;
import org.airguide.api.http.HttpClient;
import org.airguide.api.http.HttpFailure;
import org.airguide.api.http.Outcome;
import org.airguide.api.http.Request;
import org.airguide.api.http.Response;
import org.airguide.api.http.WebAddress;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.io.IoConsumer;
import org.airguide.base.retry.Backoff;
import org.airguide.base.retry.RequestSchedule;
import org.airguide.oma.OmaFinding;

/**
 * The one request that a job has under way, and the pause after its failures: a minute that doubles
 * up to an hour, less a random part. It is for the worker alone.
 */
final class RetryingRequest {
  private static final long FIRST_PAUSE_MILLIS = 60_000;
  private static final long LONGEST_PAUSE_MILLIS = 3_600_000;

  private final InteractionChannel channel;
  private final Runnable ended;
  private final RequestSchedule schedule;
  private boolean closed;

  /** Runs {@code ended} after each request, however that went. */
  RetryingRequest(InteractionChannel channel, Runnable ended) {
    this.channel = channel;
    this.ended = ended;
    schedule =
        new RequestSchedule(
            () -> channel.services.elapsedMillis(),
            new Backoff(FIRST_PAUSE_MILLIS, LONGEST_PAUSE_MILLIS),
            0.5,
            1);
  }

  boolean isFree() {
    return !closed && channel.services.client.get().isPresent() && schedule.isDue();
  }

  /**
   * Tells {@code failed} of any failure, which is reported and followed by a pause. A {@link
   * MalformedException} from {@code use} says what is wrong with the answer.
   */
  void fetch(Request asked, IoConsumer<Response> use, Runnable failed) {
    HttpClient client = channel.services.client.get().orElse(null);
    if (client != null) {
      WebAddress address = asked.address();
      schedule.began(
          client.fetch(
              asked,
              channel.receiver::execute,
              outcome(address.toString(), address.isTrusted(), use, failed)));
    }
  }

  void lookUp(String name, IoConsumer<List<WebAddress>> use) {
    HttpClient client = channel.services.client.get().orElse(null);
    if (client != null) {
      schedule.began(
          client.lookUp(name, channel.receiver::execute, outcome(name, false, use, () -> {})));
    }
  }

  /** Takes back the pause, because there is something else to try. */
  void resume() {
    schedule.dueIn(0);
  }

  void succeeded() {
    schedule.succeeded();
  }

  void close() {
    schedule.close();
    closed = true;
  }

  private <T> Outcome<T> outcome(String where, boolean typed, IoConsumer<T> use, Runnable failed) {
    return new Outcome<T>() {
      @Override
      public void succeeded(T result) {
        schedule.ended();
        try {
          use.accept(result);
        } catch (MalformedException e) {
          fail(OmaFinding.BAD_ANSWER, String.valueOf(e.getMessage()));
        } catch (IOException reportedByTheStore) {
          pause();
        }
        ended.run();
      }

      @Override
      public void failed(HttpFailure failure) {
        schedule.ended();
        if (typed || failure.kind() != HttpFailure.Kind.OFFLINE) {
          fail(OmaFinding.UNREACHABLE, String.valueOf(failure.getMessage()));
        } else {
          pause();
        }
        ended.run();
      }

      private void fail(FindingCode code, String cause) {
        channel.context.findings.report(code, where, cause);
        pause();
      }

      private void pause() {
        schedule.backOff();
        failed.run();
      }
    };
  }
}
