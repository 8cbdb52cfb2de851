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
import org.airguide.base.text.UntrustedText;
import org.airguide.ipdc.IpdcContext;
import org.airguide.ipdc.IpdcFinding;
import org.jspecify.annotations.Nullable;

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

  private @Nullable Subscription running;
  private long pause = FIRST_PAUSE_MILLIS;
  private long dueAt = Long.MIN_VALUE;

  public AccessPointClient(IpdcContext context) {
    this.context = context;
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

  /** Whether nothing is under way, and the time to ask has come. */
  public boolean isDue() {
    return running == null && context.clock.elapsedMillis() >= dueAt;
  }

  public void restFor(long millis) {
    pause = FIRST_PAUSE_MILLIS;
    dueAt = context.clock.elapsedMillis() + millis;
  }

  /** Brings the next time forward, unless it is backing off. */
  void dueWithin(long millis) {
    if (pause == FIRST_PAUSE_MILLIS) {
      dueAt = Math.min(dueAt, context.clock.elapsedMillis() + millis);
    }
  }

  /** Rests for twice as long as after the last failure. */
  public void backOff() {
    dueAt = context.clock.elapsedMillis() + pause + ThreadLocalRandom.current().nextLong(pause / 2);
    pause = Math.min(2 * pause, LONGEST_PAUSE_MILLIS);
  }

  void ask(List<WebAddress> addresses, EsgQueryKeys query, Reader reader, IpdcContext.Step next) {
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
      IpdcContext.Step next,
      BiConsumer<String, String> failed) {
    new Attempt(addresses, query, reader, next, failed).start();
  }

  /** Starts at the first of the next addresses, since they come in the order to try them. */
  public void fromTheFirst() {
    turn = 0;
  }

  /** Runs other work in the background in the place of a query. */
  public void busyWith(@Nullable Subscription work) {
    running = work;
  }

  @Override
  public void close() {
    Optional.ofNullable(running).ifPresent(Subscription::close);
    running = null;
  }

  private final class Attempt implements Outcome<Response> {
    private final List<WebAddress> addresses;
    private final EsgQueryKeys query;
    private final Reader reader;
    private final IpdcContext.Step next;
    private final BiConsumer<String, String> failed;
    private int tried;

    Attempt(
        List<WebAddress> addresses,
        EsgQueryKeys query,
        Reader reader,
        IpdcContext.Step next,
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
      running =
          context
              .client
              .orElseThrow(IllegalStateException::new)
              .fetch(request, context.receiver::execute, this);
    }

    @Override
    public void succeeded(Response answer) throws IOException {
      running = null;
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
      running = null;
      fail(String.valueOf(failure.getMessage()));
    }

    private void fail(String cause) {
      String where = address().toString();
      turn = (turn + 1) & 0xFFFFFF;
      if (++tried < addresses.size()) {
        start();
      } else {
        backOff();
        failed.accept(where, cause);
      }
    }

    private WebAddress address() {
      return addresses.get(turn % addresses.size());
    }
  }
}
