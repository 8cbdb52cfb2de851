package org.airguide.interaction;

import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.SocketException;
import java.net.SocketTimeoutException;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.SSLSocketFactory;
import org.airguide.api.http.HttpFailure;
import org.airguide.base.bytes.BulkInputStream;
import org.airguide.base.text.UntrustedText;
import org.apache.hc.core5.http.ClassicHttpResponse;
import org.apache.hc.core5.http.HttpException;
import org.apache.hc.core5.http.config.Http1Config;
import org.apache.hc.core5.http.impl.io.DefaultHttpResponseParser;
import org.apache.hc.core5.http.impl.io.SessionInputBufferImpl;
import org.jspecify.annotations.Nullable;

/**
 * One connection. A watchdog closes it when the server stalls or only trickles, which a socket's
 * own time-out would miss, as it would a write that blocks.
 */
final class HttpConnection implements Closeable {
  static final Http1Config LIMITS =
      Http1Config.custom()
          .setMaxLineLength(16_384)
          .setMaxHeaderCount(100)
          .setMaxEmptyLineCount(4)
          .build();

  /** Each time-out's worth of waiting must bring about so many bytes. */
  private static final int BYTES_PER_TIMEOUT = 4096;

  private static final int CHUNK = 16_384;

  /** Says whom it leads to, and under which trust. */
  final String route;

  final SessionInputBufferImpl buffer =
      new SessionInputBufferImpl(CHUNK, LIMITS.getMaxLineLength());
  final InputStream input = new Input();

  private final Socket raw;
  private final ScheduledExecutorService timer;
  private final long timeoutNanos;
  private Socket socket;
  private @Nullable DailyByteBudget budget;
  private long allowedNanos;
  private long received;
  private volatile boolean stalled;

  HttpConnection(String route, ScheduledExecutorService timer, long timeoutMillis) {
    this.route = route;
    this.raw = new Socket(java.net.Proxy.NO_PROXY);
    this.socket = raw;
    this.timer = timer;
    this.timeoutNanos = TimeUnit.MILLISECONDS.toNanos(timeoutMillis);
    this.allowedNanos = timeoutNanos;
  }

  void connect(InetSocketAddress peer) throws IOException {
    raw.setTcpNoDelay(true);
    raw.connect(peer, (int) TimeUnit.NANOSECONDS.toMillis(timeoutNanos));
  }

  /** Starts TLS, and checks the server's certificate and its name. */
  void secure(SSLSocketFactory factory, String host, int port) throws IOException {
    SSLSocket secured = (SSLSocket) factory.createSocket(raw, host, port, true);
    SSLParameters parameters = secured.getSSLParameters();
    parameters.setEndpointIdentificationAlgorithm("HTTPS");
    secured.setSSLParameters(parameters);
    socket = secured;
    watched(
        () -> {
          secured.startHandshake();
          return BYTES_PER_TIMEOUT;
        });
  }

  /** Starts an exchange, whose bytes count against a budget if there is one. */
  void begin(@Nullable DailyByteBudget charged) {
    budget = charged;
    received = 0;
    allowedNanos = timeoutNanos;
  }

  /** Whether the server has simply closed it, as it may do with one that lay idle. */
  boolean wasDropped() {
    return received == 0 && !stalled;
  }

  void write(byte[] bytes) throws IOException {
    if (budget != null) {
      budget.require(bytes.length);
      budget.spend(bytes.length);
    }
    for (int at = 0; at < bytes.length; at += BYTES_PER_TIMEOUT) {
      int from = at;
      int length = Math.min(BYTES_PER_TIMEOUT, bytes.length - at);
      watched(
          () -> {
            socket.getOutputStream().write(bytes, from, length);
            return length;
          });
    }
  }

  /** Reads a status line and headers, past those of a few interim answers. */
  ClassicHttpResponse readHead() throws IOException {
    try {
      for (int interim = 0; interim < 8; interim++) {
        ClassicHttpResponse head = new DefaultHttpResponseParser(LIMITS).parse(buffer, input);
        if (head == null) {
          throw new EOFException("the server closed the connection without an answer");
        }
        if (head.getCode() >= 200) {
          return head;
        }
      }
      throw new IOException("the server sends nothing but interim answers");
    } catch (HttpException | IllegalArgumentException e) {
      throw new IOException(
          "the answer is not HTTP: " + UntrustedText.excerpt(String.valueOf(e.getMessage())), e);
    }
  }

  /** Any thread may call it. The plain socket is closed, since TLS would wait to say goodbye. */
  @Override
  public void close() {
    try {
      raw.close();
    } catch (IOException e) {
      // There is nothing more to do with it.
    }
  }

  private int watched(Step step) throws IOException {
    long start = System.nanoTime();
    Future<?> alarm;
    try {
      alarm =
          timer.schedule(
              () -> {
                stalled = true;
                close();
              },
              allowedNanos,
              TimeUnit.NANOSECONDS);
    } catch (RejectedExecutionException e) {
      throw new HttpFailure(HttpFailure.Kind.OFFLINE, "the client has stopped", e);
    }
    try {
      int bytes = step.run();
      if (stalled) {
        throw new SocketException();
      }
      long earned = Math.max(bytes, 0) * (timeoutNanos / BYTES_PER_TIMEOUT);
      allowedNanos = Math.min(timeoutNanos, allowedNanos - (System.nanoTime() - start) + earned);
      return bytes;
    } catch (IOException e) {
      throw stalled ? new SocketTimeoutException("the server has stalled") : e;
    } finally {
      alarm.cancel(false);
    }
  }

  private interface Step {
    /** Gives the number of bytes moved. */
    int run() throws IOException;
  }

  private final class Input extends BulkInputStream {
    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
      DailyByteBudget charged = budget;
      int most =
          (int)
              Math.min(
                  Math.min(length, CHUNK), charged == null ? CHUNK : Math.max(1, charged.left()));
      int read = watched(() -> socket.getInputStream().read(into, offset, most));
      if (read > 0) {
        received += read;
        if (charged != null) {
          charged.require(read);
          charged.spend(read);
        }
      }
      return read;
    }
  }
}
