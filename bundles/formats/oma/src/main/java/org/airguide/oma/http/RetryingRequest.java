package org.airguide.oma.http;

import java.io.IOException;
import java.util.List;
import org.airguide.api.Subscription;
import org.airguide.api.finding.FindingCode;
import org.airguide.api.http.HttpClient;
import org.airguide.api.http.HttpFailure;
import org.airguide.api.http.Outcome;
import org.airguide.api.http.Request;
import org.airguide.api.http.Response;
import org.airguide.api.http.WebAddress;
import org.airguide.base.bytes.MalformedException;
import org.airguide.oma.OmaFinding;
import org.jspecify.annotations.Nullable;

/**
 * The one request that a job has under way, and the pause after its failures: a minute that doubles
 * up to an hour, less a random part. It is for the worker alone.
 */
final class RetryingRequest {
  private static final long FIRST_PAUSE_MILLIS = 60_000;
  private static final long LONGEST_PAUSE_MILLIS = 3_600_000;

  /** Uses a result. A {@link MalformedException} says what is wrong with it. */
  interface Use<T> {
    void of(T result) throws IOException;
  }

  private final InteractionChannel channel;
  private final Runnable ended;
  private @Nullable Subscription request;
  private long notBefore = Long.MIN_VALUE;
  private int failures;

  /** Runs {@code ended} after each request, however that went. */
  RetryingRequest(InteractionChannel channel, Runnable ended) {
    this.channel = channel;
    this.ended = ended;
  }

  boolean isFree() {
    return request == null
        && channel.services.client != null
        && channel.services.elapsedMillis() >= notBefore;
  }

  /** Tells {@code failed} of any failure, which is reported and followed by a pause. */
  void fetch(Request asked, Use<Response> use, Runnable failed) {
    HttpClient client = channel.services.client;
    if (client != null) {
      WebAddress address = asked.address();
      request =
          client.fetch(
              asked,
              channel.receiver::execute,
              outcome(address.toString(), address.isTrusted(), use, failed));
    }
  }

  void lookUp(String name, Use<List<WebAddress>> use) {
    HttpClient client = channel.services.client;
    if (client != null) {
      request = client.lookUp(name, channel.receiver::execute, outcome(name, false, use, () -> {}));
    }
  }

  /** Takes back the pause, because there is something else to try. */
  void resume() {
    notBefore = Long.MIN_VALUE;
  }

  void succeeded() {
    failures = 0;
  }

  void close() {
    if (request != null) {
      request.close();
    }
    notBefore = Long.MAX_VALUE;
  }

  private <T> Outcome<T> outcome(String where, boolean typed, Use<T> use, Runnable failed) {
    return new Outcome<T>() {
      @Override
      public void succeeded(T result) {
        request = null;
        try {
          use.of(result);
        } catch (MalformedException e) {
          fail(OmaFinding.BAD_ANSWER, String.valueOf(e.getMessage()));
        } catch (IOException reportedByTheStore) {
          pause();
        }
        ended.run();
      }

      @Override
      public void failed(HttpFailure failure) {
        request = null;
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
        long longest =
            Math.min(FIRST_PAUSE_MILLIS << Math.min(failures++, 10), LONGEST_PAUSE_MILLIS);
        notBefore =
            channel.services.elapsedMillis()
                + (long) (longest * (1 + channel.random.nextDouble()) / 2);
        failed.run();
      }
    };
  }
}
