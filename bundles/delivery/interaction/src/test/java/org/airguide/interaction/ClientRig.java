package org.airguide.interaction;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.InetAddress;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import org.airguide.api.http.HttpFailure;
import org.airguide.api.http.Outcome;
import org.airguide.api.http.Request;
import org.airguide.api.http.WebAddress;
import org.airguide.fixtures.MockServer;
import org.airguide.fixtures.RecordedFindings;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;

/** A client whose names all resolve to loopback, and a server for it to talk to. */
abstract class ClientRig {
  final RecordedFindings findings = new RecordedFindings();
  final TestClock clock = new TestClock();
  final Map<String, Object> settings = new HashMap<>(Map.of("backOffMillis", 5, "proxy", "none"));
  final List<String> resolved = new CopyOnWriteArrayList<>();
  MockServer server;
  private WebClient client;

  @BeforeEach
  void listen() throws IOException {
    server = new MockServer(call -> call.reply(200, "fine"));
  }

  @AfterEach
  void stop() throws IOException {
    restart();
    server.close();
  }

  WebClient client() {
    if (client == null) {
      client =
          new WebClient(
              new InteractionSettings(settings, Optional.empty(), findings),
              clock,
              findings,
              host -> {
                resolved.add(host);
                return new InetAddress[] {InetAddress.getLoopbackAddress()};
              });
    }
    return client;
  }

  void restart() {
    if (client != null) {
      client.close();
      client = null;
    }
  }

  Request get(String path) {
    return Request.get(WebAddress.configured(server.url(path)));
  }

  /** The status and the body, or the kind of failure and its message. */
  String fetch(Request request) throws Exception {
    return begin(request).get(1, TimeUnit.MINUTES);
  }

  CompletableFuture<String> begin(Request request) {
    CompletableFuture<String> result = new CompletableFuture<>();
    client()
        .fetch(
            request,
            Runnable::run,
            into(
                result,
                response ->
                    response.status() + " " + new String(response.body().readAllBytes(), UTF_8)));
    return result;
  }

  static <T> Outcome<T> into(CompletableFuture<String> result, Words<T> words) {
    return new Outcome<>() {
      @Override
      public void succeeded(T value) throws IOException {
        result.complete(words.of(value));
      }

      @Override
      public void failed(HttpFailure failure) {
        result.complete(failure.kind() + " " + failure.getMessage());
      }
    };
  }

  interface Words<T> {
    String of(T value) throws IOException;
  }
}
