package org.airguide.api.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Duration;
import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;

/** What to ask of a server. It is immutable. */
public final class Request {
  private static final String TOKEN = "[\\w!#$%&'*+.^`|~-]+";

  private final String method;
  private final WebAddress address;
  private final byte[] body;

  // Each is set only on a fresh copy, before that is handed out.
  private final Map<String, String> headers = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
  private long limit = 1 << 20;
  private int attempts = 4;
  private Duration delay = Duration.ZERO;
  private boolean metered = true;

  private Request(String method, WebAddress address, byte[] body) {
    this.method = method;
    this.address = address;
    this.body = body;
  }

  public static Request get(WebAddress address) {
    return new Request("GET", address, new byte[0]);
  }

  /** The body is not copied. A request is repeated after a failure, so it must bear that. */
  public static Request post(WebAddress address, String contentType, byte[] body) {
    return of("POST", address, body).withHeader("Content-Type", contentType);
  }

  /** Posts a form that is already encoded. */
  public static Request form(WebAddress address, String form) {
    return post(address, "application/x-www-form-urlencoded", form.getBytes(UTF_8));
  }

  public static Request of(String method, WebAddress address, byte[] body) {
    if (!method.matches("[A-Z]+")) {
      throw new IllegalArgumentException("a method is a word in capitals");
    }
    return new Request(method, address, body);
  }

  /**
   * Sets a header. Without {@code Accept-Encoding} or {@code Range}, gzip is offered and undone.
   *
   * @throws IllegalArgumentException if it holds what a header cannot, such as a line end
   */
  public Request withHeader(String name, String value) {
    if (!name.matches(TOKEN)
        || name.matches("(?i)Host|Content-Length|Transfer-Encoding|Connection")
        || !value.matches("[\\t -~]*")) {
      throw new IllegalArgumentException("that header cannot be sent");
    }
    Request copy = copy();
    copy.headers.put(name, value);
    return copy;
  }

  /** The most bytes that the answer's body may have, as sent and as inflated. 1 MiB by default. */
  public Request withLimit(long bytes) {
    Request copy = copy();
    copy.limit = bytes;
    return copy;
  }

  /** How often {@link HttpClient#fetch} tries. 4 by default. */
  public Request withAttempts(int count) {
    Request copy = copy();
    copy.attempts = count;
    return copy;
  }

  /** How long {@link HttpClient#fetch} waits before its first attempt. */
  public Request after(Duration wait) {
    Request copy = copy();
    copy.delay = wait;
    return copy;
  }

  /** Exempts it from the data budget. Only for what must not wait, such as an alert. */
  public Request unmetered() {
    Request copy = copy();
    copy.metered = false;
    return copy;
  }

  public String method() {
    return method;
  }

  public WebAddress address() {
    return address;
  }

  public Map<String, String> headers() {
    return Collections.unmodifiableMap(headers);
  }

  public byte[] body() {
    return body;
  }

  public long limit() {
    return limit;
  }

  public int attempts() {
    return attempts;
  }

  public Duration delay() {
    return delay;
  }

  public boolean isMetered() {
    return metered;
  }

  private Request copy() {
    Request copy = new Request(method, address, body);
    copy.headers.putAll(headers);
    copy.limit = limit;
    copy.attempts = attempts;
    copy.delay = delay;
    copy.metered = metered;
    return copy;
  }
}
