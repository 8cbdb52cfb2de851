package org.airguide.interaction;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.Closeable;
import java.io.IOException;
import java.net.URI;
import java.net.UnknownHostException;
import java.security.cert.CertificateException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.airguide.api.http.HttpFailure;
import org.airguide.api.http.Request;
import org.airguide.api.http.WebAddress;
import org.airguide.base.bytes.ByteWriter;
import org.airguide.base.text.UntrustedText;
import org.apache.hc.core5.http.ConnectionClosedException;
import org.apache.hc.core5.http.TruncatedChunkException;
import org.jspecify.annotations.Nullable;

/** One attempt at a request, with its redirects. */
final class HttpExchange {
  private static final int MAX_REDIRECTS = 5;
  private static final List<Integer> REDIRECTS = Arrays.asList(301, 302, 303, 307, 308);

  private final Request request;
  private final InteractionSettings settings;
  private final ConnectionPool connections;
  private final @Nullable DailyByteBudget budget;
  private final Consumer<Closeable> opened;
  private WebAddress address;
  private boolean turnedIntoGet;

  /** Tells {@code opened} of each connection that it uses, so that another thread can end it. */
  HttpExchange(
      Request request,
      InteractionSettings settings,
      ConnectionPool connections,
      DailyByteBudget budget,
      Consumer<Closeable> opened) {
    this.request = request;
    this.settings = settings;
    this.connections = connections;
    this.budget = request.isMetered() ? budget : null;
    this.opened = opened;
    this.address = request.address();
  }

  /** Puts a failure in the user's words. */
  static HttpFailure failure(IOException e) {
    if (e instanceof HttpFailure) {
      return (HttpFailure) e;
    }
    for (Throwable cause = e; cause != null; cause = cause.getCause()) {
      if (cause instanceof CertificateException) {
        String why = String.valueOf(cause.getMessage()).replaceFirst(".*Exception: ", "");
        return new HttpFailure(
            HttpFailure.Kind.REFUSED,
            "its certificate is not accepted: " + UntrustedText.excerpt(why),
            e);
      }
    }
    String why = e.getMessage() == null ? e.getClass().getSimpleName() : e.getMessage();
    if (e instanceof UnknownHostException) {
      why = "the host's name is not known";
    } else if (e instanceof ConnectionClosedException || e instanceof TruncatedChunkException) {
      why = "the answer is cut short";
    }
    return new HttpFailure(HttpFailure.Kind.UNAVAILABLE, UntrustedText.excerpt(why), e);
  }

  StreamedResponse run() throws HttpFailure {
    try {
      for (int redirects = 0; redirects <= MAX_REDIRECTS; redirects++) {
        StreamedResponse response = ask();
        Optional<String> location = response.header("Location");
        if (!REDIRECTS.contains(response.status()) || !location.isPresent()) {
          return admitted(response);
        }
        response.close();
        turnedIntoGet |= response.status() == 303 && !request.method().equals("HEAD");
        moveTo(location.get());
      }
    } catch (IOException e) {
      throw failure(e);
    }
    throw new HttpFailure(
        HttpFailure.Kind.REFUSED, "past the limit of " + MAX_REDIRECTS + " redirects");
  }

  /** Refuses at once what is known to be too long. */
  private StreamedResponse admitted(StreamedResponse response) throws IOException {
    try {
      response.checkLimit(response.length);
      if (budget != null) {
        budget.require(response.unread());
      }
      return response;
    } catch (HttpFailure e) {
      response.close();
      throw e;
    }
  }

  private void moveTo(String location) throws HttpFailure {
    WebAddress next;
    try {
      next = address.resolve(location);
    } catch (IllegalArgumentException e) {
      throw new HttpFailure(
          HttpFailure.Kind.REFUSED,
          "it redirects to " + UntrustedText.excerpt(location) + ", which is no HTTP URL",
          e);
    }
    if (ConnectionPool.isSecure(address.uri()) && !ConnectionPool.isSecure(next.uri())) {
      throw new HttpFailure(HttpFailure.Kind.REFUSED, "it redirects from HTTPS to plain HTTP");
    }
    address = next;
  }

  private StreamedResponse ask() throws IOException {
    byte[] message = message();
    if (budget != null) {
      budget.require(message.length);
    }
    Optional<HttpConnection> idle = connections.reuse(address);
    if (idle.isPresent()) {
      try {
        opened.accept(idle.get());
        return askOn(idle.get(), message);
      } catch (IOException e) {
        if (!idle.get().wasDropped()) {
          throw e;
        }
      }
    }
    return askOn(connections.open(address, opened), message);
  }

  private StreamedResponse askOn(HttpConnection connection, byte[] message) throws IOException {
    try {
      connection.begin(budget);
      connection.write(message);
      return new StreamedResponse(request, connection.readHead(), address, connection, connections);
    } catch (IOException | RuntimeException e) {
      connection.close();
      throw e;
    }
  }

  private byte[] message() {
    URI uri = address.uri();
    boolean proxied = !ConnectionPool.isSecure(uri) && settings.proxies.of(uri).isPresent();
    String target =
        proxied
            ? uri.toString()
            : uri.getRawPath() + (uri.getRawQuery() == null ? "" : "?" + uri.getRawQuery());
    String method = turnedIntoGet ? "GET" : request.method();
    byte[] body = turnedIntoGet ? new byte[0] : request.body();
    Map<String, String> headers = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    headers.put("User-Agent", "Airguide");
    headers.putAll(request.headers());
    if (!ConnectionPool.siteOf(uri).equals(ConnectionPool.siteOf(request.address().uri()))) {
      headers.remove("Authorization");
      headers.remove("Cookie");
    }
    if (StreamedResponse.offersGzip(request)) {
      headers.put("Accept-Encoding", "gzip");
    }
    if (turnedIntoGet) {
      headers.remove("Content-Type");
    }
    if (body.length > 0 || method.matches("POST|PUT")) {
      headers.put("Content-Length", Integer.toString(body.length));
    }
    StringBuilder head = new StringBuilder(method + " " + target + " HTTP/1.1\r\n");
    head.append("Host: ").append(uri.getRawAuthority()).append("\r\n");
    headers.forEach((name, value) -> head.append(name).append(": ").append(value).append("\r\n"));
    head.append(proxied ? settings.proxies.authorization() : "").append("\r\n");
    return new ByteWriter().bytes(head.toString().getBytes(US_ASCII)).bytes(body).toByteArray();
  }
}
