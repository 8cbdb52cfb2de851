package org.airguide.web.handler;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import javax.servlet.AsyncContext;
import javax.servlet.ServletOutputStream;
import javax.servlet.WriteListener;
import org.airguide.web.HttpStatusException;
import org.airguide.web.WebExchange;

/**
 * Server-sent events. An event only names what to ask again, so those for a slow client merge, and
 * no client holds a thread or more than a few bytes.
 */
public final class ServerSentEvents implements AutoCloseable {
  private static final int MAX_CLIENTS = 32;
  private static final long BEAT_SECONDS = 10;

  private final Set<Client> clients = ConcurrentHashMap.newKeySet();
  private final ScheduledExecutorService timer =
      Executors.newSingleThreadScheduledExecutor(task -> new Thread(task, "airguide-web-events"));
  private final Future<?> beats =
      timer.scheduleWithFixedDelay(
          () -> post("beat"), BEAT_SECONDS, BEAT_SECONDS, TimeUnit.SECONDS);

  public int clients() {
    return clients.size();
  }

  /** It never blocks. */
  public void post(String name) {
    clients.forEach(client -> client.post(name));
  }

  public void open(WebExchange exchange) throws IOException {
    if (clients.size() >= MAX_CLIENTS) {
      // Only a write shows that a client has gone.
      post("beat");
      throw new HttpStatusException(503, "past the limit of " + MAX_CLIENTS + " event streams");
    }
    exchange.response.setContentType("text/event-stream");
    if (!exchange.request.getMethod().equals("HEAD")) {
      AsyncContext context = exchange.request.startAsync();
      context.setTimeout(0);
      Client client = new Client(context, exchange.response.getOutputStream());
      clients.add(client);
      client.out.setWriteListener(client);
    }
  }

  @Override
  public void close() {
    beats.cancel(false);
    timer.shutdown();
    clients.forEach(Client::end);
  }

  private final class Client implements WriteListener {
    final ServletOutputStream out;
    private final AsyncContext context;
    private final Set<String> waiting = new LinkedHashSet<>(Collections.singleton("hello"));
    private boolean started;
    private boolean unflushed;

    Client(AsyncContext context, ServletOutputStream out) {
      this.context = context;
      this.out = out;
    }

    synchronized void post(String name) {
      waiting.add(name);
      if (started) {
        onWritePossible();
      }
    }

    @Override
    public synchronized void onWritePossible() {
      started = true;
      try {
        while (clients.contains(this) && out.isReady() && (unflushed || !waiting.isEmpty())) {
          if (unflushed) {
            out.flush();
          } else {
            out.write(
                waiting.stream()
                    .map(name -> "event: " + name + "\ndata: {}\n\n")
                    .collect(Collectors.joining())
                    .getBytes(UTF_8));
            waiting.clear();
          }
          unflushed = !unflushed;
        }
      } catch (IOException | IllegalStateException gone) {
        end();
      }
    }

    @Override
    public void onError(Throwable gone) {
      end();
    }

    void end() {
      try {
        if (clients.remove(this)) {
          context.complete();
        }
      } catch (IllegalStateException alreadyOver) {
        // The server has ended the request itself.
      }
    }
  }
}
