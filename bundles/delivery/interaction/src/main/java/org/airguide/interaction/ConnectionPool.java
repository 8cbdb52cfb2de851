package org.airguide.interaction;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.Closeable;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.UnknownHostException;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLSocketFactory;
import org.airguide.api.http.HttpFailure;
import org.airguide.api.http.WebAddress;
import org.jspecify.annotations.Nullable;

/**
 * Opens connections to the very addresses that the policy has passed, so that a name cannot resolve
 * one way for the check and another for the request. It keeps the last one for a few seconds.
 */
final class ConnectionPool implements Closeable {
  private static final int IDLE_SECONDS = 5;
  private static final int MAX_ADDRESSES = 4;

  /** Turns a host's name into addresses. */
  interface Names {
    InetAddress[] resolve(String host) throws UnknownHostException;
  }

  private final InteractionSettings settings;
  private final Names names;
  private final ScheduledExecutorService timer;
  private @Nullable HttpConnection idle;
  private @Nullable Future<?> expiry;

  ConnectionPool(InteractionSettings settings, Names names, ScheduledExecutorService timer) {
    this.settings = settings;
    this.names = names;
    this.timer = timer;
  }

  static boolean isSecure(URI uri) {
    return "https".equalsIgnoreCase(uri.getScheme());
  }

  /** Scheme, host and port. */
  static String siteOf(URI uri) {
    return (uri.getScheme() + "://" + uri.getHost() + ":" + portOf(uri)).toLowerCase(Locale.ROOT);
  }

  synchronized Optional<HttpConnection> reuse(WebAddress address) {
    Optional<HttpConnection> found =
        Optional.ofNullable(idle).filter(connection -> connection.route.equals(routeOf(address)));
    if (found.isPresent()) {
      idle = null;
    }
    return found;
  }

  synchronized void keep(HttpConnection connection) {
    close();
    idle = connection;
    try {
      expiry = timer.schedule(this::close, IDLE_SECONDS, TimeUnit.SECONDS);
    } catch (RejectedExecutionException stopped) {
      close();
    }
  }

  /**
   * Connects, through the proxy if there is one.
   *
   * @param opened hears of each connection before it blocks, so that it can be aborted
   */
  HttpConnection open(WebAddress address, Consumer<Closeable> opened) throws IOException {
    URI uri = address.uri();
    String host = uri.getHost().replaceAll("[\\[\\]]", "");
    Optional<InetSocketAddress> proxy = settings.proxies.of(uri);
    List<InetAddress> peers =
        proxy.isPresent() && settings.policy.exempts(address)
            ? Collections.emptyList()
            : permitted(address, host);
    HttpConnection connection =
        proxy.isPresent()
            ? connect(
                address,
                Arrays.asList(names.resolve(proxy.get().getHostString())),
                proxy.get().getPort(),
                opened)
            : connect(address, peers, portOf(uri), opened);
    try {
      if (isSecure(uri)) {
        if (proxy.isPresent()) {
          tunnel(connection, uri.getHost() + ":" + portOf(uri));
        }
        connection.secure(
            settings
                .tls
                .map(SSLContext::getSocketFactory)
                .orElseGet(() -> (SSLSocketFactory) SSLSocketFactory.getDefault()),
            host,
            portOf(uri));
      }
      return connection;
    } catch (IOException | RuntimeException e) {
      connection.close();
      throw e;
    }
  }

  /** Closes the one that is idle. */
  @Override
  public synchronized void close() {
    if (idle != null) {
      idle.close();
      idle = null;
    }
    if (expiry != null) {
      expiry.cancel(false);
    }
  }

  private List<InetAddress> permitted(WebAddress address, String host) throws IOException {
    List<InetAddress> all = Arrays.asList(names.resolve(host));
    List<InetAddress> permitted =
        all.stream()
            .filter(one -> settings.policy.exempts(address) || settings.policy.permits(one))
            .collect(Collectors.toList());
    if (permitted.isEmpty()) {
      throw new HttpFailure(
          HttpFailure.Kind.REFUSED,
          "an address from the air may not lead to "
              + all.get(0).getHostAddress()
              + ", which is private, unless the setting 'allow' or --allow names it");
    }
    return permitted;
  }

  private HttpConnection connect(
      WebAddress address, List<InetAddress> peers, int port, Consumer<Closeable> opened)
      throws IOException {
    for (int i = 0; ; i++) {
      HttpConnection connection =
          new HttpConnection(routeOf(address), timer, settings.timeoutMillis);
      try {
        opened.accept(connection);
        connection.connect(new InetSocketAddress(peers.get(i), port));
        return connection;
      } catch (IOException e) {
        connection.close();
        if (i + 1 == Math.min(peers.size(), MAX_ADDRESSES)) {
          throw e;
        }
      }
    }
  }

  private void tunnel(HttpConnection connection, String authority) throws IOException {
    connection.write(
        ("CONNECT "
                + authority
                + " HTTP/1.1\r\nHost: "
                + authority
                + "\r\n"
                + settings.proxies.authorization()
                + "\r\n")
            .getBytes(US_ASCII));
    int status = connection.readHead().getCode();
    // What came before the handshake would later pass for the server's own words.
    if (status / 100 != 2 || connection.buffer.length() > 0) {
      throw new HttpFailure(
          status >= 500 ? HttpFailure.Kind.UNAVAILABLE : HttpFailure.Kind.REFUSED,
          "the proxy gave no tunnel, with status " + status);
    }
  }

  private static String routeOf(WebAddress address) {
    return address.isTrusted() + " " + siteOf(address.uri());
  }

  private static int portOf(URI uri) {
    return uri.getPort() >= 0 ? uri.getPort() : isSecure(uri) ? 443 : 80;
  }
}
