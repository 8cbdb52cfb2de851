package org.airguide.api.headend;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;

/**
 * The answer to a {@link HttpQuery}. It is immutable. The server gzips a long body for a client
 * that accepts that, unless the reply has a Content-Encoding or a Content-MD5.
 */
public final class HttpReply {
  private final int status;
  private final Map<String, String> headers = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
  private final byte[] body;

  /** The body is not copied. */
  public HttpReply(int status, String contentType, byte[] body) {
    this.status = status;
    this.headers.put("Content-Type", contentType);
    this.body = body;
  }

  /** A status with its reason, as a line of plain text. */
  public static HttpReply text(int status, String reason) {
    return new HttpReply(status, "text/plain; charset=utf-8", (reason + "\n").getBytes(UTF_8));
  }

  /** Sets a header, whose value is printable ASCII. */
  public HttpReply with(String header, String value) {
    if (!(header + value).matches("[ -~]*")) {
      throw new IllegalArgumentException("that header cannot be sent");
    }
    HttpReply copy = new HttpReply(status, "", body);
    copy.headers.putAll(headers);
    copy.headers.put(header, value);
    return copy;
  }

  public int status() {
    return status;
  }

  public Map<String, String> headers() {
    return Collections.unmodifiableMap(headers);
  }

  public byte[] body() {
    return body;
  }
}
