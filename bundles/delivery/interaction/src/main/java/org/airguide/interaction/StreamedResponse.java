package org.airguide.interaction;

import java.io.IOException;
import java.io.InputStream;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.airguide.api.http.HttpFailure;
import org.airguide.api.http.Request;
import org.airguide.api.http.Response;
import org.airguide.api.http.WebAddress;
import org.airguide.base.bytes.BoundedStreams;
import org.airguide.base.bytes.BulkInputStream;
import org.airguide.base.bytes.Compression;
import org.airguide.base.text.UntrustedText;
import org.apache.hc.core5.http.ClassicHttpResponse;
import org.apache.hc.core5.http.Header;
import org.apache.hc.core5.http.HttpVersion;
import org.apache.hc.core5.http.impl.io.ChunkedInputStream;
import org.apache.hc.core5.http.impl.io.ContentLengthInputStream;
import org.apache.hc.core5.http.impl.io.IdentityInputStream;
import org.jspecify.annotations.Nullable;

/** An answer whose body is still on its connection (RFC 9112 6.3). */
final class StreamedResponse implements Response {
  private final ClassicHttpResponse head;
  private final WebAddress address;
  private final HttpConnection connection;
  private final ConnectionPool connections;
  private final long limit;
  private final boolean gzipped;
  private final InputStream framed;
  private final boolean reusable;

  /** What the headers promise, or -1. */
  final long length;

  private @Nullable InputStream body;
  private long count;
  private boolean ended;
  private boolean closed;

  StreamedResponse(
      Request request,
      ClassicHttpResponse head,
      WebAddress address,
      HttpConnection connection,
      ConnectionPool connections)
      throws IOException {
    this.head = head;
    this.address = address;
    this.connection = connection;
    this.connections = connections;
    this.limit = request.limit();
    boolean empty =
        request.method().equals("HEAD") || head.getCode() == 204 || head.getCode() == 304;
    String transfer = empty ? "" : joined("Transfer-Encoding");
    if (!transfer.isEmpty() && !transfer.equals("chunked")) {
      throw new IOException(
          "the transfer coding " + UntrustedText.excerpt(transfer) + " is unknown");
    }
    String declared = empty ? "0" : transfer.isEmpty() ? joined("Content-Length") : "";
    if (!declared.matches("\\d{0,18}")) {
      throw new IOException(
          "the Content-Length " + UntrustedText.excerpt(declared) + " is not one number");
    }
    length = declared.isEmpty() ? -1 : Long.parseLong(declared);
    ended = length == 0;
    framed =
        length >= 0
            ? new ContentLengthInputStream(connection.buffer, connection.input, length)
            : transfer.isEmpty()
                ? new IdentityInputStream(connection.buffer, connection.input)
                : new ChunkedInputStream(
                    connection.buffer, connection.input, HttpConnection.LIMITS);
    gzipped = offersGzip(request) && !ended && joined("Content-Encoding").matches("(x-)?gzip");
    reusable =
        (length >= 0 || !transfer.isEmpty())
            && HttpVersion.HTTP_1_1.equals(head.getVersion())
            && !joined("Connection").contains("close");
  }

  static boolean offersGzip(Request request) {
    return !request.headers().containsKey("Accept-Encoding")
        && !request.headers().containsKey("Range");
  }

  @Override
  public int status() {
    return head.getCode();
  }

  @Override
  public Optional<String> header(String name) {
    return gzipped && name.matches("(?i)Content-(Encoding|Length)")
        ? Optional.empty()
        : Optional.ofNullable(head.getFirstHeader(name)).map(Header::getValue);
  }

  @Override
  public WebAddress address() {
    return address;
  }

  @Override
  public InputStream body() throws IOException {
    if (body == null) {
      body = decoded(asSent());
    }
    return body;
  }

  /** The bytes of the body that have still to come over the connection, if that is known. */
  long unread() {
    return length - count - connection.buffer.length();
  }

  boolean isGzipped() {
    return gzipped;
  }

  /** The body before its Content-Encoding is undone. */
  InputStream asSent() {
    return new BulkInputStream() {
      @Override
      public int read(byte[] into, int offset, int most) throws IOException {
        int read;
        try {
          read = ended ? -1 : framed.read(into, offset, most);
        } catch (IOException e) {
          throw HttpExchange.failure(e);
        }
        count += Math.max(read, 0);
        checkLimit(count);
        ended = read < 0 || count == length;
        if (ended && connection.buffer.length() > 0) {
          throw new HttpFailure(HttpFailure.Kind.UNAVAILABLE, "the answer is longer than it says");
        }
        return read;
      }
    };
  }

  InputStream decoded(InputStream sent) throws IOException {
    return gzipped
        ? BoundedStreams.limited(Compression.GZIP.inflate(sent), limit, "this answer")
        : sent;
  }

  void checkLimit(long bytes) throws HttpFailure {
    if (bytes > limit) {
      throw new HttpFailure(
          HttpFailure.Kind.REFUSED, "past the limit of " + limit + " bytes for this answer");
    }
  }

  @Override
  public void close() throws IOException {
    if (closed) {
      return;
    }
    closed = true;
    if (ended && reusable && connection.buffer.length() == 0) {
      connections.keep(connection);
    } else {
      connection.close();
    }
    if (body != null) {
      body.close();
    }
  }

  private String joined(String name) {
    return Stream.of(head.getHeaders(name))
        .map(header -> header.getValue().trim().toLowerCase(Locale.ROOT))
        .distinct()
        .collect(Collectors.joining(","));
  }
}
