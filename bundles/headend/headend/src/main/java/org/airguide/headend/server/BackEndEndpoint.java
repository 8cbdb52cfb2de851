package org.airguide.headend.server;

import static java.util.Objects.requireNonNull;

import java.io.ByteArrayInputStream;
import java.io.Closeable;
import java.io.IOException;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import org.airguide.api.headend.HttpEndpoint;
import org.airguide.api.headend.HttpQuery;
import org.airguide.api.headend.HttpReply;
import org.airguide.api.http.HttpClient;
import org.airguide.api.http.Outcome;
import org.airguide.api.http.Request;
import org.airguide.api.http.Response;
import org.airguide.api.http.WebAddress;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.concurrent.DaemonThreads;
import org.airguide.base.text.UntrustedText;
import org.airguide.base.xml.XmlReader;
import org.airguide.base.xml.XmlValues;
import org.airguide.headend.EditionPublisher;
import org.jspecify.annotations.Nullable;

/**
 * The servers of SG-1 and SG-2 (the OMA SG draft, 5.6.1 and 5.6.2). Messages are applied one at a
 * time, in order. One that takes long is answered later, at the address that it gave.
 */
public final class BackEndEndpoint implements Closeable {
  private static final int MAX_WAITING = 16;

  private final EditionPublisher publisher;
  private final HttpClient client;
  private final Duration deferAfter;
  private final Consumer<String> warnings;
  private final ExecutorService queue =
      new ThreadPoolExecutor(
          1,
          1,
          0,
          TimeUnit.SECONDS,
          new ArrayBlockingQueue<>(MAX_WAITING),
          DaemonThreads.named("airguide-server"));

  public BackEndEndpoint(
      EditionPublisher publisher,
      HttpClient client,
      Duration deferAfter,
      Consumer<String> warnings) {
    this.publisher = publisher;
    this.client = client;
    this.deferAfter = deferAfter;
    this.warnings = warnings;
  }

  /** SG-1, for those who create content. */
  public HttpEndpoint contents() {
    return query -> take(query, new Message("SGCCS", "CCAddress", true));
  }

  /** SG-2, for those who run services. */
  public HttpEndpoint services() {
    return query -> take(query, new Message("SGAS", "BSAAddress", false));
  }

  /** Messages that still wait get no response, and so are for their senders to repeat. */
  @Override
  public void close() {
    queue.shutdownNow();
  }

  private HttpReply take(HttpQuery query, Message message) throws IOException {
    if (!query.method().equals("POST")) {
      return HttpReply.text(405, "this interface takes POST").with("Allow", "POST");
    }
    CompletableFuture<HttpReply> result;
    try {
      message.read(query.body());
      result = CompletableFuture.supplyAsync(() -> apply(message), queue);
    } catch (MalformedException e) {
      return message.response(400, String.valueOf(e.getMessage()));
    } catch (RejectedExecutionException e) {
      return message
          .response(503, "past the limit of " + MAX_WAITING + " waiting messages")
          .with("Retry-After", "10");
    }
    WebAddress address = message.address;
    try {
      if (address == null) {
        return result.get();
      } else if (!deferAfter.isZero()) {
        return result.get(deferAfter.toMillis(), TimeUnit.MILLISECONDS);
      }
    } catch (TimeoutException e) {
      // It is answered later.
    } catch (InterruptedException | ExecutionException e) {
      throw new IOException(e);
    }
    return defer(result, requireNonNull(address));
  }

  // The client throws nothing, and tells its failures to the outcome.
  @SuppressWarnings("FutureReturnValueIgnored")
  private HttpReply defer(CompletableFuture<HttpReply> result, WebAddress address) {
    Outcome<Response> outcome =
        BackEndMessages.outcome(
            body -> {},
            cause -> warnings.accept("a response did not reach " + address + ": " + cause));
    result.thenAccept(
        reply ->
            client.fetch(
                Request.post(address, BackEndMessages.TYPE, reply.body())
                    .withAttempts(8)
                    .unmetered(),
                Runnable::run,
                outcome));
    return HttpReply.text(202, "not yet accepted; the response will be posted to " + address);
  }

  private HttpReply apply(Message message) {
    try {
      publisher.accept(message.fragments);
      return message.response(200, "");
    } catch (EditionPublisher.InvalidEditionException e) {
      return message.response(400, String.valueOf(e.getMessage()));
    } catch (IOException | RuntimeException | OutOfMemoryError e) {
      warnings.accept("a message could not be kept: " + e);
      return message.response(500, "the message could not be kept");
    }
  }

  /** A request of either interface. Their names differ only in a prefix. */
  private static final class Message {
    final Map<String, byte[]> fragments = new LinkedHashMap<>();
    @Nullable WebAddress address;

    private final String prefix;
    private final String addressName;
    private final boolean mustIdentify;
    private String id = "";

    Message(String prefix, String addressName, boolean mustIdentify) {
      this.prefix = prefix;
      this.addressName = addressName;
      this.mustIdentify = mustIdentify;
    }

    void read(byte[] body) throws IOException {
      XmlReader xml = new XmlReader();
      xml.open(new ByteArrayInputStream(body));
      if (!xml.name().equals(prefix + "Req")) {
        throw new MalformedException(
            "this interface takes <"
                + prefix
                + "Req>, not <"
                + UntrustedText.excerpt(xml.name())
                + ">");
      }
      Optional<String> given = BackEndMessages.attribute(xml.tag(), prefix + "Id");
      Optional<String> url = BackEndMessages.attribute(xml.tag(), addressName);
      if (given.map(text -> XmlValues.unsigned(text).orElse(-1)).orElse(0L) >>> 32 != 0) {
        throw new MalformedException(prefix + "Id is no 32-bit number");
      }
      id = given.orElse("");
      if (mustIdentify && !(given.isPresent() && url.isPresent())) {
        throw new MalformedException("it needs both " + prefix + "Id and " + addressName);
      }
      try {
        // A response that comes later needs the id to be matched with its request.
        address = url.map(WebAddress::fromAir).filter(any -> given.isPresent()).orElse(null);
      } catch (IllegalArgumentException e) {
        throw new MalformedException(
            addressName + ": " + UntrustedText.excerpt(String.valueOf(e.getMessage())), e);
      }
      while (xml.nextChild(1)) {
        if (!xml.name().equals("SGData")) {
          throw new MalformedException(
              "<" + UntrustedText.excerpt(xml.name()) + "> lies outside SGData");
        }
        while (xml.nextChild(2)) {
          BackEndMessages.collect(xml.element(), fragments);
        }
      }
      xml.end();
    }

    HttpReply response(int status, String reason) {
      return BackEndMessages.response(prefix + "Res", prefix + "Id", id, status, reason);
    }
  }
}
