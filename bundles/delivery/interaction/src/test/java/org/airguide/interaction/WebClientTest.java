package org.airguide.interaction;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.airguide.api.Subscription;
import org.airguide.api.http.Request;
import org.airguide.api.http.Response;
import org.airguide.api.http.WebAddress;
import org.airguide.base.bytes.Compression;
import org.airguide.fixtures.Await;
import org.airguide.fixtures.MockServer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WebClientTest extends ClientRig {
  @Test
  void sendsTheRequestAsGivenAndKeepsItsConnection() throws Exception {
    WebAddress address = WebAddress.configured(server.url("/a b/ü?x=1#part"));
    assertThat(fetch(Request.form(address, "k=v").withHeader("X-Unit", "7"))).isEqualTo("200 fine");
    server.play(call -> call.reply(404, "gone"));
    assertThat(fetch(get(""))).isEqualTo("404 gone");
    MockServer.Call call = server.calls().get(0);
    assertThat(call.line).isEqualTo("POST /a%20b/%C3%BC?x=1 HTTP/1.1");
    assertThat(call.body).isEqualTo("k=v");
    assertThat(call.headers)
        .containsEntry("X-Unit", "7")
        .containsEntry("Host", "127.0.0.1:" + server.port());
    assertThat(server.calls().get(1).line).isEqualTo("GET / HTTP/1.1");
    assertThat(server.connections()).isOne();
  }

  @Test
  void textCannotEndALineOfTheRequest() {
    assertThat(WebAddress.fromAir(server.url("/a\r\nX: y")).uri().getRawPath())
        .isEqualTo("/a%0D%0AX:%20y");
    assertThatThrownBy(() -> get("/").withHeader("X", "a\r\nY: b"))
        .isInstanceOf(IllegalArgumentException.class);
    for (String url :
        List.of("file:///tmp/x", "http://", "http://a:b@localhost/", "http://localhost:99999/")) {
      assertThatThrownBy(() -> WebAddress.fromAir(url))
          .as(url)
          .isInstanceOf(IllegalArgumentException.class);
    }
  }

  @Test
  void referencesResolveAsInRfc3986() {
    WebAddress base = WebAddress.configured("http://a/b/c/d;p?q");
    assertThat(
            Stream.of("g", "/g", "//g", "?y", "", "../g", "#s")
                .map(one -> base.resolve(one).toString()))
        .containsExactly(
            "http://a/b/c/g",
            "http://a/g",
            "http://g/",
            "http://a/b/c/d;p?y",
            "http://a/b/c/d;p?q",
            "http://a/b/g",
            "http://a/b/c/d;p?q");
  }

  @Test
  void readsEveryFramingAndAConnectionThatWasDropped() throws Exception {
    server.play(
        call -> {
          call.write(
              "HTTP/1.1 100 Go\r\n\r\nHTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n2\r\nab\r\n1;x=y\r\nc\r\n0\r\n\r\n");
          call.socket.close();
        });
    assertThat(fetch(get("/").withAttempts(1))).isEqualTo("200 abc");
    server.play(
        call -> {
          call.write("HTTP/1.0 200 OK\r\n\r\nto the end");
          call.socket.close();
        });
    assertThat(fetch(get("/").withAttempts(1))).isEqualTo("200 to the end");
    server.play(call -> call.write("HTTP/1.1 304 Same\r\nContent-Length: 9\r\n\r\n"));
    assertThat(fetch(get("/"))).isEqualTo("304 ");
  }

  @Test
  void aLongAnswerIsInflatedAndLeavesNoFile(@TempDir Path folder) throws Exception {
    settings.put("folder", folder);
    byte[] noise = new byte[400_000];
    new Random(1).nextBytes(noise);
    String text = Base64.getEncoder().encodeToString(noise);
    server.play(
        call ->
            call.reply(
                200, Compression.GZIP.compress(text.getBytes(UTF_8)), "Content-Encoding: gzip"));
    assertThat(fetch(get("/"))).isEqualTo("200 " + text);
    try (Response streamed = client().send(get("/"))) {
      assertThat(streamed.body()).hasContent(text);
    }
    try (Response raw = client().send(get("/").withHeader("Accept-Encoding", "gzip"))) {
      assertThat(raw.body().read()).isEqualTo(0x1F);
    }
    assertThat(folder.toFile().list()).containsOnly("budget");
  }

  @Test
  void anAnswerPastTheLimitIsRefusedHoweverItComes() throws Exception {
    for (MockServer.Script script :
        List.<MockServer.Script>of(
            call -> call.write("HTTP/1.1 200 OK\r\nContent-Length: 1001\r\n\r\n"),
            call -> call.write("HTTP/1.1 200 OK\r\n\r\n" + "x".repeat(2000)),
            call ->
                call.reply(
                    200, Compression.GZIP.compress(new byte[100_000]), "Content-Encoding: gzip"))) {
      server.play(script);
      assertThat(fetch(get("/").withLimit(1000)))
          .isEqualTo("REFUSED past the limit of 1000 bytes for this answer");
    }
    assertThat(server.calls()).hasSize(3);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "HTTP/1.1 200 OK~Content-Length: 9~~short|cut short",
        "HTTP/1.1 200 OK~Content-Length: 2~~longer|longer than it says",
        "HTTP/1.1 200 OK~Content-Length: 2~Content-Length: 3~~abc|not one number",
        "HTTP/1.1 200 OK~Content-Length: -2~~abc|not one number",
        "HTTP/1.1 200 OK~Transfer-Encoding: chunked~~9~abc|cut short",
        "HTTP/1.1 200 OK~Transfer-Encoding: chunked~~zz~abc|chunk",
        "HTTP/1.1 200 OK~Content-Encoding: gzip~Content-Length: 3~~abc|gzip data is",
        "SSH-2.0~~|not HTTP",
        "HTTP/1.1 503 Busy~~|status 503"
      })
  void aBrokenAnswerIsTriedAgainAndThenNamed(String answer, String cause) throws Exception {
    server.play(
        call -> {
          call.write(answer.replace("~", "\r\n"));
          call.socket.close();
        });
    assertThat(fetch(get("/").withAttempts(3))).startsWith("UNAVAILABLE").contains(cause);
    assertThat(server.calls()).hasSize(3);
  }

  @Test
  void aStallAndATrickleAreBothEnded() throws Exception {
    settings.put("timeoutMillis", 300);
    server.play(call -> {});
    assertThat(fetch(get("/").withAttempts(1))).isEqualTo("UNAVAILABLE the server has stalled");
    server.play(
        call -> {
          call.write("HTTP/1.1 200 OK\r\n\r\n");
          while (true) {
            call.write("x");
            Thread.sleep(20);
          }
        });
    assertThat(fetch(get("/").withAttempts(1))).isEqualTo("UNAVAILABLE the server has stalled");
  }

  @Test
  void retryAfterHoldsBackEveryRequestToThatServer() throws Exception {
    server.play(call -> call.reply(server.calls().size() == 1 ? 503 : 200, "ok", "Retry-After: 1"));
    assertThat(fetch(get("/"))).isEqualTo("200 ok");
    server.play(
        call ->
            call.reply(
                429,
                "",
                "Date: Wed, 01 May 2019 12:00:00 GMT",
                "Retry-After: Wed, 01 May 2019 14:00:00 GMT"));
    assertThat(fetch(get("/")))
        .matches("UNAVAILABLE the server has asked for a pause of 7[12]\\d\\d s");
    assertThat(fetch(get("/other"))).contains("pause");
    assertThatThrownBy(() -> client().send(get("/update"))).hasMessageContaining("pause");
    assertThat(server.calls()).hasSize(3);
  }

  @Test
  void redirectsKeepTheQueryButEndAndCarryNoSecretAway() throws Exception {
    try (MockServer other =
        new MockServer(
            call ->
                call.reply(200, call.line + " " + call.body + call.headers.get("Authorization")))) {
      server.play(
          call ->
              call.reply(
                  Integer.parseInt(call.target().substring(1)),
                  "moved",
                  "Location: " + other.url("/new")));
      for (int status : List.of(301, 302, 303, 307, 308)) {
        Request request =
            Request.form(WebAddress.configured(server.url("/" + status)), "k=v ")
                .withHeader("Authorization", "secret");
        assertThat(fetch(request))
            .isEqualTo(
                status == 303 ? "200 GET /new HTTP/1.1 null" : "200 POST /new HTTP/1.1 k=v null");
      }
    }
    server.play(call -> call.reply(302, "", "Location: again"));
    assertThat(fetch(get("/"))).isEqualTo("REFUSED past the limit of 5 redirects");
    server.play(call -> call.reply(302, "", "Location: file:///tmp/x"));
    assertThat(fetch(get("/"))).startsWith("REFUSED it redirects to file:");
  }

  @Test
  void theBudgetStopsRequestsUntilTomorrowEvenAcrossARestart(@TempDir Path folder)
      throws Exception {
    settings.putAll(Map.of("budgetBytes", 3000, "folder", folder));
    server.play(call -> call.reply(200, "x".repeat(2000)));
    assertThat(fetch(get("/"))).startsWith("200");
    assertThat(client().budgetLeft()).isBetween(800L, 900L);
    restart();
    assertThat(fetch(get("/")))
        .isEqualTo("BUDGET it would pass the data budget of 3000 bytes a day");
    assertThat(fetch(get("/"))).startsWith("BUDGET");
    assertThat(server.calls()).hasSize(2);
    assertThat(fetch(get("/").unmetered())).startsWith("200");
    clock.time = Optional.of(Instant.parse("2030-05-02T00:00:00Z"));
    assertThat(fetch(get("/"))).startsWith("200");
    clock.time = Optional.empty();
    assertThat(client().budgetLeft()).isLessThan(1000);
    clock.elapsed += 86_400_000;
    assertThat(client().budgetLeft()).isEqualTo(3000);
    restart();
    Files.writeString(folder.resolve("budget"), "airguide-budget 2");
    assertThat(client().budgetLeft()).isEqualTo(3000);
    assertThat(findings.codes()).containsExactly("interaction.budget-file");
  }

  @Test
  void closingEndsWorkSilentlyAndStoppingFailsIt() throws Exception {
    server.play(call -> {});
    CompletableFuture<String> silent = new CompletableFuture<>();
    Subscription work = client().fetch(get("/"), Runnable::run, into(silent, response -> "heard"));
    CompletableFuture<String> stopped = begin(get("/"));
    Await.until("both are sent", () -> server.calls().size() == 2);
    server.play(call -> call.reply(200, "alert"));
    assertThat(fetch(get("/").unmetered())).isEqualTo("200 alert");
    work.close();
    restart();
    assertThat(stopped).isCompletedWithValue("OFFLINE the client has stopped");
    assertThat(silent).isNotDone();
  }

  @Test
  void nothingIsSentOfflineOrWithAWrongSettingOrForARecording() throws Exception {
    settings.put("allow", "127.0.0.1");
    clock.recording = true;
    Request fromAir = Request.get(WebAddress.fromAir(server.url("/")));
    assertThat(fetch(fromAir)).isEqualTo("OFFLINE a recording is being played");
    restart();
    settings.put("online", false);
    assertThat(fetch(get("/"))).startsWith("OFFLINE");
    restart();
    settings.putAll(Map.of("online", true, "proxy", "nonsense"));
    assertThat(fetch(get("/"))).startsWith("OFFLINE");
    assertThat(findings.codes()).containsExactly("interaction.bad-setting");
    assertThat(resolved).isEmpty();
    restart();
    settings.putAll(Map.of("proxy", "none", "followRecordings", true));
    assertThat(fetch(fromAir)).isEqualTo("200 fine");
  }
}
