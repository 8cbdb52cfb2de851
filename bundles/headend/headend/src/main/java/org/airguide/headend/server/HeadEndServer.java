package org.airguide.headend.server;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Closeable;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.security.MessageDigest;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.airguide.api.headend.HttpEndpoint;
import org.apache.hc.core5.http.HttpException;

/** The head-end's HTTP server. It has a thread for each connection, up to a limit. */
public final class HeadEndServer implements Closeable {
  /** The path of the guide, which OMA SG 6.2.1 fixes for a server that DNS names. */
  public static final String GUIDE = "/bcast-service-guide";

  private static final int MAX_CONNECTIONS = 256;
  private static final int MAX_QUERY_BYTES = 1 << 20;
  private static final int MAX_MESSAGE_BYTES = 16 << 20;

  /** What answers under a path. */
  static final class Route {
    final String path;
    final HttpEndpoint endpoint;
    final int limit;
    private final Optional<String> token;

    private Route(String path, HttpEndpoint endpoint, int limit, Optional<String> token) {
      this.path = path;
      this.endpoint = endpoint;
      this.limit = limit;
      this.token = token;
    }

    boolean isGuarded() {
      return token.isPresent();
    }

    boolean admits(String authorization) {
      return token
          .map(
              secret ->
                  MessageDigest.isEqual(
                      authorization.replaceFirst("(?i)^Bearer +", "Bearer ").getBytes(UTF_8),
                      ("Bearer " + secret).getBytes(UTF_8)))
          .orElse(true);
    }
  }

  final ScheduledThreadPoolExecutor timer =
      new ScheduledThreadPoolExecutor(1, HeadEndServer::thread);
  final Consumer<String> warnings;

  /** A long answer takes much memory while it is made, so only a few are made at once. */
  final Semaphore turns = new Semaphore(4, true);

  private final ServerSocket listener = new ServerSocket();
  private final List<Route> routes = new CopyOnWriteArrayList<>();
  private final Set<Socket> open = ConcurrentHashMap.newKeySet();
  private final ExecutorService threads = Executors.newCachedThreadPool(HeadEndServer::thread);

  /** Takes the port, and answers from {@link #start}. Port 0 is any free one. */
  public HeadEndServer(InetSocketAddress address, Consumer<String> warnings) throws IOException {
    this.warnings = warnings;
    timer.setRemoveOnCancelPolicy(true);
    try {
      listener.bind(address, MAX_CONNECTIONS);
    } catch (IOException e) {
      listener.close();
      throw new IOException(
          "cannot listen on "
              + address.getHostString()
              + ":"
              + address.getPort()
              + ": "
              + e.getMessage(),
          e);
    }
  }

  /** Scheme, address and port, with no path. */
  public String site() {
    String host = listener.getInetAddress().getHostAddress().replaceFirst("%.*", "");
    return "http://"
        + (host.contains(":") ? "[" + host + "]" : host)
        + ":"
        + listener.getLocalPort();
  }

  /** Answers anyone, at a path and below it. */
  public void serve(String path, HttpEndpoint endpoint) {
    routes.add(new Route(path, endpoint, MAX_QUERY_BYTES, Optional.empty()));
  }

  /** Answers only those who show {@code Authorization: Bearer} with the token. */
  public void guard(String path, String token, HttpEndpoint endpoint) {
    routes.add(new Route(path, endpoint, MAX_MESSAGE_BYTES, Optional.of(token)));
  }

  public void start() {
    threads.execute(this::acceptAll);
  }

  @Override
  public void close() throws IOException {
    listener.close();
    threads.shutdown();
    timer.shutdownNow();
    open.forEach(HeadEndServer::drop);
  }

  Optional<Route> routeOf(String target) {
    String path = target.replaceFirst("(?s)\\?.*", "") + "/";
    return routes.stream().filter(route -> path.startsWith(route.path + "/")).findFirst();
  }

  static void drop(Socket socket) {
    try {
      socket.close();
    } catch (IOException e) {
      // There is nothing more to do with it.
    }
  }

  public static Thread thread(Runnable task) {
    Thread thread = new Thread(task, "airguide-server");
    thread.setDaemon(true);
    return thread;
  }

  private void acceptAll() {
    while (!listener.isClosed()) {
      try {
        admit(listener.accept());
      } catch (IOException e) {
        // Out of file descriptors, perhaps, which time may mend.
        LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(100));
      }
    }
  }

  private void admit(Socket socket) {
    try {
      if (open.size() < MAX_CONNECTIONS) {
        open.add(socket);
        threads.execute(() -> serveConnection(socket));
        return;
      }
      socket
          .getOutputStream()
          .write(
              "HTTP/1.1 503 Service Unavailable\r\nRetry-After: 10\r\nConnection: close\r\n\r\ntoo many connections\n"
                  .getBytes(US_ASCII));
    } catch (IOException | RejectedExecutionException e) {
      // The client has left, or the server has stopped.
    }
    drop(socket);
  }

  private void serveConnection(Socket socket) {
    try {
      new ServerConnection(this, socket).run();
    } catch (IOException | HttpException | RejectedExecutionException e) {
      // The client has left or stalled, which concerns nobody else.
    } finally {
      drop(socket);
      open.remove(socket);
    }
  }
}
