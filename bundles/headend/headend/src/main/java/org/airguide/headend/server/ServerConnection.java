package org.airguide.headend.server;

import java.io.IOException;
import java.net.Socket;
import java.time.Instant;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.airguide.api.headend.HttpQuery;
import org.airguide.api.headend.HttpReply;
import org.airguide.base.bytes.BoundedStreams;
import org.airguide.base.bytes.Compression;
import org.airguide.base.text.UntrustedText;
import org.apache.hc.core5.http.ClassicHttpRequest;
import org.apache.hc.core5.http.ClassicHttpResponse;
import org.apache.hc.core5.http.ConnectionClosedException;
import org.apache.hc.core5.http.Header;
import org.apache.hc.core5.http.HttpEntity;
import org.apache.hc.core5.http.HttpException;
import org.apache.hc.core5.http.HttpVersion;
import org.apache.hc.core5.http.MalformedChunkCodingException;
import org.apache.hc.core5.http.RequestHeaderFieldsTooLargeException;
import org.apache.hc.core5.http.config.Http1Config;
import org.apache.hc.core5.http.impl.io.DefaultBHttpServerConnection;
import org.apache.hc.core5.http.impl.io.DefaultHttpRequestParserFactory;
import org.apache.hc.core5.http.io.entity.ByteArrayEntity;
import org.apache.hc.core5.http.message.BasicClassicHttpResponse;
import org.jspecify.annotations.Nullable;

/**
 * The requests of one connection, each read whole and within its limits before anything acts on it.
 */
final class ServerConnection {
  private static final Http1Config LIMITS =
      Http1Config.custom().setMaxLineLength(16_384).setMaxHeaderCount(100).build();
  private static final int HEAD_SECONDS = 15;

  /** A body gets {@link #HEAD_SECONDS}, and a second more for each so many bytes. */
  private static final int SLOWEST_BYTES = 8192;

  private static final int GZIP_FROM = 1024;

  private final HeadEndServer server;
  private final Socket socket;
  private final DefaultBHttpServerConnection connection =
      // Its own parser would take any number of headers.
      new DefaultBHttpServerConnection(
          "http",
          LIMITS,
          null,
          null,
          null,
          null,
          new DefaultHttpRequestParserFactory(LIMITS),
          null);
  private @Nullable Future<?> deadline;

  /** Whether the request has been read to its end, so that another may follow. */
  private boolean inStep;

  ServerConnection(HeadEndServer server, Socket socket) {
    this.server = server;
    this.socket = socket;
  }

  void run() throws IOException, HttpException {
    socket.setTcpNoDelay(true);
    connection.bind(socket);
    try {
      boolean more = true;
      while (more) {
        more = exchange();
      }
      // Closing with bytes unread would reset the connection, and could cost the client its answer.
      allow(0);
      socket.shutdownOutput();
      byte[] rest = new byte[8192];
      for (int read = 0; read >= 0; ) {
        read = socket.getInputStream().read(rest);
      }
    } finally {
      stopClock();
    }
  }

  private boolean exchange() throws IOException, HttpException {
    Map<String, String> headers = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    boolean headOnly = false;
    boolean persistent = false;
    inStep = false;
    HttpReply reply;
    try {
      allow(0);
      ClassicHttpRequest request = connection.receiveRequestHeader();
      if (request == null) {
        return false;
      }
      for (Header header : request.getHeaders()) {
        headers.merge(header.getName(), header.getValue(), (first, next) -> first + ", " + next);
      }
      headOnly = request.getMethod().equals("HEAD");
      persistent =
          HttpVersion.HTTP_1_1.equals(request.getVersion())
              && !headers.getOrDefault("Connection", "").matches("(?i).*close.*");
      reply = answer(request, headers);
    } catch (RequestHeaderFieldsTooLargeException e) {
      reply = HttpReply.text(431, "past the limit of 100 headers, or of 16384 bytes in a line");
    } catch (ConnectionClosedException e) {
      reply = HttpReply.text(400, "the request is shorter than it says");
    } catch (HttpException | MalformedChunkCodingException | IllegalArgumentException e) {
      reply =
          HttpReply.text(
              400,
              "the request is not HTTP/1.1: "
                  + UntrustedText.excerpt(String.valueOf(e.getMessage())));
    }
    send(acceptsGzip(headers) ? packed(reply) : reply, headOnly, persistent && inStep);
    return persistent && inStep;
  }

  private HttpReply answer(ClassicHttpRequest request, Map<String, String> headers)
      throws IOException, HttpException {
    connection.receiveRequestEntity(request);
    HttpEntity entity = request.getEntity();
    long length = entity == null ? 0 : entity.getContentLength();
    inStep = length == 0;
    String target = Objects.toString(request.getPath(), "/");
    HeadEndServer.Route route = server.routeOf(target).orElse(null);
    if (headers.containsKey("Transfer-Encoding") && headers.containsKey("Content-Length")) {
      return HttpReply.text(
          400, "a request may not have both Transfer-Encoding and Content-Length");
    } else if (route == null) {
      return HttpReply.text(404, "nothing is served here; the guide is at " + HeadEndServer.GUIDE);
    } else if (!route.admits(headers.getOrDefault("Authorization", ""))) {
      return HttpReply.text(401, "this interface needs 'Authorization: Bearer' with the token")
          .with("WWW-Authenticate", "Bearer");
    } else if (!headers.getOrDefault("Content-Encoding", "identity").equalsIgnoreCase("identity")) {
      return HttpReply.text(415, "a request may have no Content-Encoding");
    }
    byte[] body = new byte[0];
    if (entity != null && length <= route.limit) {
      if (headers.getOrDefault("Expect", "").equalsIgnoreCase("100-continue")) {
        connection.sendResponseHeader(new BasicClassicHttpResponse(100));
        connection.flush();
      }
      allow(length < 0 ? route.limit : length);
      body = BoundedStreams.readUpTo(entity.getContent(), route.limit + 1);
    }
    if (Math.max(length, body.length) > route.limit) {
      return HttpReply.text(413, "past the limit of " + route.limit + " bytes for this request");
    }
    inStep = true;
    stopClock();
    String method = request.getMethod().equals("HEAD") ? "GET" : request.getMethod();
    return ask(
        route,
        new HttpQuery(method, target.substring(route.path.length()), headers, body, Instant.now())
            .from(socket.getInetAddress()));
  }

  private HttpReply ask(HeadEndServer.Route route, HttpQuery query) {
    int turns = route.isGuarded() ? 0 : 1;
    server.turns.acquireUninterruptibly(turns);
    try {
      return route.endpoint.answer(query);
    } catch (IOException | RuntimeException | OutOfMemoryError e) {
      server.warnings.accept("a request to " + route.path + " failed: " + e);
      return HttpReply.text(500, "the head-end failed; its log has the cause");
    } finally {
      server.turns.release(turns);
    }
  }

  private static boolean acceptsGzip(Map<String, String> headers) {
    return Stream.of(headers.getOrDefault("Accept-Encoding", "").split(",", -1))
        .anyMatch(one -> one.trim().matches("(?i)gzip(?! *; *q=0(\\.0*)?$).*"));
  }

  private static HttpReply packed(HttpReply reply) {
    if (reply.body().length < GZIP_FROM
        || reply.headers().containsKey("Content-Encoding")
        || reply.headers().containsKey("Content-MD5")) {
      return reply;
    }
    HttpReply packed = new HttpReply(reply.status(), "", Compression.GZIP.compress(reply.body()));
    for (Map.Entry<String, String> header : reply.headers().entrySet()) {
      packed = packed.with(header.getKey(), header.getValue());
    }
    return packed.with("Content-Encoding", "gzip").with("Vary", "Accept-Encoding");
  }

  private void send(HttpReply reply, boolean headOnly, boolean persistent)
      throws IOException, HttpException {
    ClassicHttpResponse response = new BasicClassicHttpResponse(reply.status());
    reply.headers().forEach(response::setHeader);
    boolean bodiless = reply.status() == 204 || reply.status() == 304;
    if (!bodiless) {
      response.setHeader("Content-Length", reply.body().length);
    }
    response.setHeader("X-Content-Type-Options", "nosniff");
    if (!persistent) {
      response.setHeader("Connection", "close");
    }
    allow(reply.body().length);
    connection.sendResponseHeader(response);
    if (!headOnly && !bodiless) {
      response.setEntity(new ByteArrayEntity(reply.body(), null));
      connection.sendResponseEntity(response);
    }
    connection.flush();
  }

  /** Gives the client the time that so many bytes may take. */
  private void allow(long bytes) {
    stopClock();
    deadline =
        server.timer.schedule(
            () -> HeadEndServer.drop(socket),
            HEAD_SECONDS + bytes / SLOWEST_BYTES,
            TimeUnit.SECONDS);
  }

  private void stopClock() {
    if (deadline != null) {
      deadline.cancel(false);
    }
  }
}
