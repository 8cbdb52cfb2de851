package org.airguide.ipdc.http;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.BiConsumer;
import org.airguide.api.Subscription;
import org.airguide.api.http.HttpFailure;
import org.airguide.api.http.Outcome;
import org.airguide.api.http.Request;
import org.airguide.api.http.Response;
import org.airguide.api.http.WebAddress;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.io.IoRunnable;
import org.airguide.base.retry.Backoff;
import org.airguide.base.retry.RequestSchedule;
import org.airguide.base.text.UntrustedText;
import org.airguide.ipdc.IpdcContext;
import org.airguide.ipdc.IpdcFinding;

/** Posts one query at a time to an access point, and turns to its alternatives when it fails. */
public final class AccessPointClient implements Subscription {
  private static final long FIRST_PAUSE_MILLIS = 30_000;
  private static final long LONGEST_PAUSE_MILLIS = 3_600_000;

  /**
   * Reads an answer with the status 200 or 304. A {@link MalformedException} counts as a failure.
   */
  public interface Reader {
    void read(Response answer) throws IOException;
  }

  private final IpdcContext context;

  /** Receivers start at different alternatives, which spreads the load. */
  private int turn = ThreadLocalRandom.current().nextInt(1 << 16);

  public final RequestSchedule schedule;

  public AccessPointClient(IpdcContext context) {
    this.context = context;
    schedule =
        new RequestSchedule(
            context.clock::elapsedMillis,
            new Backoff(FIRST_PAUSE_MILLIS, LONGEST_PAUSE_MILLIS),
            1,
            1.5);
  }

  /** The addresses that a bootstrap or a list gives, trusted as far as its server is. */
  public static List<WebAddress> addresses(
      IpdcContext context, Optional<WebAddress> server, List<String> urls) {
    List<WebAddress> all = new ArrayList<>();
    for (String url : urls) {
      try {
        all.add(server.isPresent() ? server.get().resolve(url) : WebAddress.fromAir(url));
      } catch (IllegalArgumentException e) {
        context.findings.report(
            IpdcFinding.BOOTSTRAP,
            UntrustedText.excerpt(url),
            "it is no access point: " + e.getMessage());
      }
    }
    return all;
  }

  public void restFor(long millis) {
    schedule.succeeded();
    schedule.dueIn(millis);
  }

  void ask(List<WebAddress> addresses, EsgQueryKeys query, Reader reader, IoRunnable next) {
    ask(
        addresses,
        query,
        reader,
        next,
        (where, cause) ->
            context.findings.report(IpdcFinding.QUERY, where, query.type() + ": " + cause));
  }

  /**
   * Asks.
   *
   * @param next runs once an answer has been read
   * @param failed is told where and why, once every address has failed, and it then backs off
   */
  public void ask(
      List<WebAddress> addresses,
      EsgQueryKeys query,
      Reader reader,
      IoRunnable next,
      BiConsumer<String, String> failed) {
    new Attempt(addresses, query, reader, next, failed).start();
  }

  /** Starts at the first of the next addresses, since they come in the order to try them. */
  public void fromTheFirst() {
    turn = 0;
  }

  @Override
  public void close() {
    schedule.close();
  }

  private final class Attempt implements Outcome<Response> {
    private final List<WebAddress> addresses;
    private final EsgQueryKeys query;
    private final Reader reader;
    private final IoRunnable next;
    private final BiConsumer<String, String> failed;
    private int tried;

    Attempt(
        List<WebAddress> addresses,
        EsgQueryKeys query,
        Reader reader,
        IoRunnable next,
        BiConsumer<String, String> failed) {
      this.addresses = addresses;
      this.query = query;
      this.reader = reader;
      this.next = next;
      this.failed = failed;
    }

    void start() {
      // With this header the client leaves gzip alone, and a digest may be of the bytes as sent.
      Request request =
          Request.form(address(), query.toString())
              .withHeader("Accept-Encoding", "gzip")
              .withLimit(context.settings.maxObject)
              .withAttempts(addresses.size() > 1 ? 1 : 3);
      schedule.began(
          context
              .client
              .orElseThrow(IllegalStateException::new)
              .fetch(request, context.receiver::execute, this));
    }

    @Override
    public void succeeded(Response answer) throws IOException {
      schedule.ended();
      try {
        if (answer.status() != 200 && answer.status() != 304) {
          throw new MalformedException(
              "the server answers with status "
                  + answer.status()
                  + (answer.status() == 404 && query.type().equals(EsgQueryKeys.LIST)
                      ? ", as one does that has only BiM"
                      : ""));
        }
        reader.read(answer);
      } catch (MalformedException e) {
        fail(String.valueOf(e.getMessage()));
        context.answered.run();
        return;
      }
      next.run();
      context.answered.run();
    }

    @Override
    public void failed(HttpFailure failure) {
      schedule.ended();
      fail(String.valueOf(failure.getMessage()));
    }

    private void fail(String cause) {
      String where = address().toString();
      turn = (turn + 1) & 0xFFFFFF;
      if (++tried < addresses.size()) {
        start();
      } else {
        schedule.backOff();
        failed.accept(where, cause);
      }
    }

    private WebAddress address() {
      return addresses.get(turn % addresses.size());
    }
  }
}
