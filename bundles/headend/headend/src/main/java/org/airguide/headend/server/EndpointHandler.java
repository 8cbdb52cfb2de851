package org.airguide.headend.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.EOFException;
import java.io.IOException;
import java.security.MessageDigest;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Semaphore;
import java.util.function.Consumer;
import javax.servlet.http.HttpServletRequest;
import javax.servlet.http.HttpServletResponse;
import org.airguide.api.headend.HttpEndpoint;
import org.airguide.api.headend.HttpQuery;
import org.airguide.api.headend.HttpReply;
import org.airguide.base.bytes.BoundedStreams;
import org.airguide.base.bytes.Compression;
import org.eclipse.jetty.http.HttpField;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.io.EndPoint;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.handler.AbstractHandler;

/** Reads each request whole and within its limits, and then asks the endpoint of its path. */
final class EndpointHandler extends AbstractHandler {
  private static final int MAX_HEADERS = 100;
  private static final int GZIP_FROM = 1024;

  /** What answers under a path. */
  private static final class Route {
    final String path;
    final HttpEndpoint endpoint;
    final int limit;
    final Optional<String> token;

    Route(String path, HttpEndpoint endpoint, int limit, Optional<String> token) {
      this.path = path;
      this.endpoint = endpoint;
      this.limit = limit;
      this.token = token;
    }

    boolean admits(String authorization) {
      byte[] shown = authorization.replaceFirst("(?i)^Bearer +", "Bearer ").getBytes(UTF_8);
      return !token.isPresent()
          || MessageDigest.isEqual(shown, ("Bearer " + token.get()).getBytes(UTF_8));
    }
  }

  private final List<Route> routes = new CopyOnWriteArrayList<>();
  private final RequestDeadlines deadlines;
  private final Consumer<String> warnings;

  /** A long answer takes much memory while it is made, so only a few are made at once. */
  private final Semaphore answering = new Semaphore(4, true);

  EndpointHandler(RequestDeadlines deadlines, Consumer<String> warnings) {
    this.deadlines = deadlines;
    this.warnings = warnings;
  }

  void add(String path, HttpEndpoint endpoint, int limit, Optional<String> token) {
    routes.add(new Route(path, endpoint, limit, token));
  }

  @Override
  public void handle(
      String decodedPath, Request request, HttpServletRequest same, HttpServletResponse response)
      throws IOException {
    request.setHandled(true);
    EndPoint client = request.getHttpChannel().getEndPoint();
    HttpReply reply = answer(request, client);
    response.setStatus(reply.status());
    reply.headers().forEach(request.getResponse().getHttpFields()::put);
    response.setHeader("X-Content-Type-Options", "nosniff");
    byte[] body = reply.body();
    if (body.length >= GZIP_FROM
        && !reply.headers().containsKey("Content-Encoding")
        && !reply.headers().containsKey("Content-MD5")
        && request.getHttpFields().getQualityCSV(HttpHeader.ACCEPT_ENCODING).stream()
            .anyMatch("gzip"::equalsIgnoreCase)) {
      body = Compression.GZIP.compress(body);
      response.setHeader("Content-Encoding", "gzip");
      response.setHeader("Vary", "Accept-Encoding");
    }
    deadlines.allow(client, body.length);
    if (reply.status() != 204 && reply.status() != 304) {
      response.setContentLength(body.length);
      response.getOutputStream().write(body);
    }
    deadlines.allow(client, 0);
  }

  private HttpReply answer(Request request, EndPoint client) throws IOException {
    Map<String, String> headers = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    for (HttpField header : request.getHttpFields()) {
      headers.merge(
          header.getName(),
          Objects.toString(header.getValue(), ""),
          (first, next) -> first + ", " + next);
    }
    String path = request.getRequestURI();
    Route route =
        routes.stream()
            .filter(one -> (path + "/").startsWith(one.path + "/"))
            .findFirst()
            .orElse(null);
    if (request.getHttpChannel().getConnector().getConnectedEndPoints().size()
        > HeadEndServer.MAX_CONNECTIONS) {
      return HttpReply.text(503, "too many connections")
          .with("Retry-After", "10")
          .with("Connection", "close");
    } else if (request.getHttpFields().size() > MAX_HEADERS) {
      return HttpReply.text(431, "past the limit of " + MAX_HEADERS + " headers");
    } else if (route == null) {
      return HttpReply.text(404, "nothing is served here; the guide is at " + HeadEndServer.GUIDE);
    } else if (!route.admits(headers.getOrDefault("Authorization", ""))) {
      return HttpReply.text(401, "this interface needs 'Authorization: Bearer' with the token")
          .with("WWW-Authenticate", "Bearer");
    } else if (!headers.getOrDefault("Content-Encoding", "identity").equalsIgnoreCase("identity")) {
      return HttpReply.text(415, "a request may have no Content-Encoding");
    }
    long length = request.getContentLengthLong();
    byte[] body = new byte[0];
    if (length <= route.limit) {
      deadlines.allow(client, headers.containsKey("Transfer-Encoding") ? route.limit : length);
      try {
        body = BoundedStreams.readUpTo(request.getInputStream(), route.limit + 1);
      } catch (EOFException e) {
        return HttpReply.text(400, "the request is shorter than it says, or has a broken chunk");
      }
    }
    if (Math.max(length, body.length) > route.limit) {
      return HttpReply.text(413, "past the limit of " + route.limit + " bytes for this request");
    }
    deadlines.cancel(client);
    String method = request.getMethod().equals("HEAD") ? "GET" : request.getMethod();
    String target =
        path.substring(route.path.length()) + "?" + Objects.toString(request.getQueryString(), "");
    return ask(
        route,
        new HttpQuery(method, target, headers, body, Instant.now())
            .from(client.getRemoteAddress().getAddress()));
  }

  private HttpReply ask(Route route, HttpQuery query) {
    int permits = route.token.isPresent() ? 0 : 1;
    answering.acquireUninterruptibly(permits);
    try {
      return route.endpoint.answer(query);
    } catch (IOException | RuntimeException | OutOfMemoryError e) {
      warnings.accept("a request to " + route.path + " failed: " + e);
      return HttpReply.text(500, "the head-end failed; its log has the cause");
    } finally {
      answering.release(permits);
    }
  }
}
