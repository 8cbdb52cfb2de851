package org.airguide.headend.server;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.zip.GZIPInputStream;
import org.airguide.api.headend.HttpEndpoint;
import org.airguide.api.headend.HttpReply;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The HTTP server, spoken to in bytes. */
class HeadEndServerTest {
  private static final String TOKEN = "an-invented-token";

  private final List<String> heard = new CopyOnWriteArrayList<>();
  private final List<String> warnings = new CopyOnWriteArrayList<>();
  private HeadEndServer server;

  @BeforeEach
  void start() throws IOException {
    server =
        new HeadEndServer(
            new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), warnings::add);
    HttpEndpoint echo =
        query -> {
          heard.add(
              query.method()
                  + " "
                  + query.path()
                  + "?"
                  + query.query()
                  + " "
                  + new String(query.body(), UTF_8));
          return HttpReply.text(200, "word ".repeat(400));
        };
    server.serve("/open", echo);
    server.guard("/shut", TOKEN, echo);
    server.serve(
        "/broken",
        query -> {
          throw new IOException("a private cause");
        });
    server.start();
  }

  @AfterEach
  void stop() throws IOException {
    server.close();
  }

  /** Sends lines that are parted by semicolons, and gives all that comes back. */
  private String say(String lines) throws IOException {
    try (Socket socket =
        new Socket(InetAddress.getLoopbackAddress(), URI.create(server.site()).getPort())) {
      socket.setSoTimeout(60_000);
      socket
          .getOutputStream()
          .write(
              lines
                  .replace("HTTP/1.1;", "HTTP/1.1;Host: h;")
                  .replace(";", "\r\n")
                  .getBytes(ISO_8859_1));
      socket.shutdownOutput();
      return new String(socket.getInputStream().readAllBytes(), ISO_8859_1);
    }
  }

  @Test
  void requestsFollowEachOtherOnOneConnectionInAnyFraming() throws IOException {
    String answers =
        say(
            "GET /open/a?b=c HTTP/1.1;;"
                + "POST /open HTTP/1.1;Content-Length: 2;Expect: 100-continue;;hi"
                + "POST /shut HTTP/1.1;authorization: bearer "
                + TOKEN
                + ";Transfer-Encoding: chunked;;2;ab;1;c;0;;"
                + "HEAD /open HTTP/1.1;;");
    assertThat(heard).containsExactly("GET /a?b=c ", "POST ? hi", "POST ? abc", "GET ? ");
    assertThat(answers).endsWith("\r\n\r\n");
    assertThat(answers.split("HTTP/1.1 200 ", -1)).hasSize(5);
  }

  @Test
  void aClientThatAsksFirstIsToldToContinue() throws IOException {
    try (Socket socket =
        new Socket(InetAddress.getLoopbackAddress(), URI.create(server.site()).getPort())) {
      socket.setSoTimeout(60_000);
      String head = "POST /open HTTP/1.1;Host: h;Content-Length: 2;Expect: 100-continue;;";
      socket.getOutputStream().write(head.replace(";", "\r\n").getBytes(ISO_8859_1));
      assertThat(socket.getInputStream().readNBytes(12))
          .asString(ISO_8859_1)
          .isEqualTo("HTTP/1.1 100");
    }
  }

  @Test
  void aLongAnswerIsGzippedForThoseWhoAcceptThat() throws IOException {
    String body = say("GET /open HTTP/1.1;Accept-Encoding: br, gzip;;").split("\r\n\r\n", 2)[1];
    assertThat(new GZIPInputStream(new ByteArrayInputStream(body.getBytes(ISO_8859_1))))
        .hasContent("word ".repeat(400) + "\n");
    assertThat(say("GET /open HTTP/1.1;;")).contains("word word");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "hello;; | 400 | not HTTP",
        "GET /opening HTTP/1.1;; | 404 | /bcast-service-guide",
        "POST /shut HTTP/1.1;Content-Length: 1;;x | 401 | Bearer",
        "POST /shut HTTP/1.1;Authorization: Bearer an-invented-toke;; | 401 | Bearer",
        "POST /open HTTP/1.1;Content-Length: 1048577;; | 413 | 1048576 bytes",
        "POST /shut HTTP/1.1;Authorization: Bearer an-invented-token;Content-Length: 16777217;; | 413 | 16777216 bytes",
        "POST /open HTTP/1.1;Content-Length: many;; | 400 | Content-Length",
        "POST /open HTTP/1.1;Content-Length: 9;;short | 400 | shorter",
        "POST /open HTTP/1.1;Content-Length: 1;Transfer-Encoding: chunked;;0;; | 400 | Transfer-Encoding and Content-Length",
        "POST /open HTTP/1.1;Transfer-Encoding: chunked;;zz; | 400 | chunk",
        "POST /open HTTP/1.1;Content-Encoding: gzip;Content-Length: 1;;x | 415 | Content-Encoding"
      })
  void aBadRequestGetsItsStatusAndAReasonAndReachesNothing(
      String request, int status, String reason) throws IOException {
    assertThat(say(request)).startsWith("HTTP/1.1 " + status).contains(reason);
    assertThat(heard).isEmpty();
  }

  @Test
  void aLongHeadOrALongChunkedBodyIsRefused() throws IOException {
    assertThat(say("GET /open HTTP/1.1;X: " + "x".repeat(20_000) + ";;"))
        .startsWith("HTTP/1.1 431");
    assertThat(say("GET /open HTTP/1.1;" + "X: x;".repeat(101) + ";")).startsWith("HTTP/1.1 431");
    assertThat(
            say(
                "POST /open HTTP/1.1;Transfer-Encoding: chunked;;100001;"
                    + "x".repeat(0x100001)
                    + ";0;;"))
        .startsWith("HTTP/1.1 413");
    assertThat(heard).isEmpty();
  }

  @Test
  void aFailureIsLoggedAndItsCauseIsNotSent() throws IOException {
    assertThat(say("GET /broken HTTP/1.1;;GET /open HTTP/1.1;;"))
        .startsWith("HTTP/1.1 500")
        .contains("HTTP/1.1 200")
        .doesNotContain("private");
    assertThat(warnings).singleElement().asString().contains("a private cause");
  }

  @Test
  void aConnectionPastTheLimitIsToldToComeBack() throws Exception {
    List<Socket> idle = new ArrayList<>();
    try {
      while (idle.size() < 256) {
        idle.add(new Socket(InetAddress.getLoopbackAddress(), URI.create(server.site()).getPort()));
      }
      assertThat(say("GET /open HTTP/1.1;;")).startsWith("HTTP/1.1 503").contains("Retry-After");
    } finally {
      for (Socket socket : idle) {
        socket.close();
      }
    }
  }

  @Test
  void aPortThatIsTakenIsNamedWithTheCause() {
    InetSocketAddress taken =
        new InetSocketAddress(
            InetAddress.getLoopbackAddress(), URI.create(server.site()).getPort());
    assertThatThrownBy(() -> new HeadEndServer(taken, warnings::add))
        .hasMessageContainingAll(":" + taken.getPort(), "in use");
  }
}
