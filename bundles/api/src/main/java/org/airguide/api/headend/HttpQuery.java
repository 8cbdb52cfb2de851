package org.airguide.api.headend;

import java.net.InetAddress;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** An HTTP request, read whole and within the server's limits. */
public final class HttpQuery {
  private final String method;
  private final String path;
  private final String query;
  private final Map<String, String> headers = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
  private final byte[] body;
  private final Instant time;

  // It is set only on a fresh copy, before that is handed out.
  private Optional<InetAddress> peer = Optional.empty();

  /**
   * Describes a request.
   *
   * @param target what follows the endpoint's own path, as sent: empty, or as {@code /a?b=c}
   */
  public HttpQuery(
      String method, String target, Map<String, String> headers, byte[] body, Instant time) {
    int mark = target.indexOf('?');
    this.method = method;
    this.path = mark < 0 ? target : target.substring(0, mark);
    this.query = mark < 0 ? "" : target.substring(mark + 1);
    this.headers.putAll(headers);
    this.body = body;
    this.time = time;
  }

  /** The same request, from a client at this address. */
  public HttpQuery from(InetAddress client) {
    HttpQuery copy = new HttpQuery(method, path + "?" + query, headers, body, time);
    copy.peer = Optional.of(client);
    return copy;
  }

  /** The client's address, if it is known. */
  public Optional<InetAddress> peer() {
    return peer;
  }

  /** A HEAD request is shown as GET. */
  public String method() {
    return method;
  }

  /** Below the endpoint's own, and still encoded. It is empty, or starts with a slash. */
  public String path() {
    return path;
  }

  /** What follows the question mark, still encoded. */
  public String query() {
    return query;
  }

  public Optional<String> header(String name) {
    return Optional.ofNullable(headers.get(name));
  }

  public byte[] body() {
    return body;
  }

  /** When it arrived. */
  public Instant time() {
    return time;
  }
}
