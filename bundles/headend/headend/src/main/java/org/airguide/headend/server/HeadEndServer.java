package org.airguide.headend.server;

import java.io.Closeable;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Optional;
import java.util.function.Consumer;
import org.airguide.api.headend.HttpEndpoint;
import org.airguide.base.text.UntrustedText;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.server.ConnectionLimit;
import org.eclipse.jetty.server.HttpConfiguration;
import org.eclipse.jetty.server.HttpConnectionFactory;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.server.ServerConnector;
import org.eclipse.jetty.server.handler.ErrorHandler;
import org.eclipse.jetty.util.thread.QueuedThreadPool;
import org.jspecify.annotations.Nullable;

/** The head-end's HTTP server, on Jetty. */
public final class HeadEndServer implements Closeable {
  /** The path of the guide, which OMA SG 6.2.1 fixes for a server that DNS names. */
  public static final String GUIDE = "/bcast-service-guide";

  static final int MAX_CONNECTIONS = 256;
  private static final int MAX_HEAD_BYTES = 16_384;
  private static final int MAX_QUERY_BYTES = 1 << 20;
  private static final int MAX_MESSAGE_BYTES = 16 << 20;

  private final InetSocketAddress address;
  private final Server jetty;
  private final ServerConnector connector;
  private final EndpointHandler handler;

  /** Takes the port, and answers from {@link #start}. Port 0 is any free one. */
  public HeadEndServer(InetSocketAddress address, Consumer<String> warnings) throws IOException {
    this.address = address;
    // A thread for each connection, and some to refuse the rest.
    QueuedThreadPool threads = new QueuedThreadPool(MAX_CONNECTIONS + 16, 4);
    threads.setName("airguide-server");
    threads.setDaemon(true);
    jetty = new Server(threads);
    jetty.setStopTimeout(0);
    HttpConfiguration http = new HttpConfiguration();
    http.setRequestHeaderSize(MAX_HEAD_BYTES);
    http.setSendServerVersion(false);
    connector = new ServerConnector(jetty, 1, 1, new HttpConnectionFactory(http));
    connector.setHost(address.getAddress().getHostAddress());
    connector.setPort(address.getPort());
    connector.setAcceptQueueSize(MAX_CONNECTIONS);
    RequestDeadlines deadlines = new RequestDeadlines(connector.getScheduler());
    connector.addBean(deadlines);
    connector.setIdleTimeout(0);
    jetty.addConnector(connector);
    jetty.addBean(new ConnectionLimit(2 * MAX_CONNECTIONS, connector));
    handler = new EndpointHandler(deadlines, warnings);
    jetty.setHandler(handler);
    jetty.setErrorHandler(
        new ErrorHandler() {
          @Override
          public ByteBuffer badMessageError(
              int status, @Nullable String reason, HttpFields fields) {
            fields.put("Content-Type", "text/plain; charset=utf-8");
            String cause =
                status == 414 || status == 431
                    ? "past the limit of " + MAX_HEAD_BYTES + " bytes before the body"
                    : "the request is not HTTP/1.1: "
                        + UntrustedText.excerpt(String.valueOf(reason));
            return StandardCharsets.UTF_8.encode(cause + "\n");
          }
        });
    try {
      connector.open();
    } catch (IOException e) {
      String cause = (e.getCause() == null ? e : e.getCause()).getMessage();
      throw new IOException(
          "cannot listen on " + address.getHostString() + ":" + address.getPort() + ": " + cause,
          e);
    }
  }

  /** Scheme, address and port, with no path. */
  public String site() {
    String host = address.getAddress().getHostAddress().replaceFirst("%.*", "");
    return "http://"
        + (host.contains(":") ? "[" + host + "]" : host)
        + ":"
        + connector.getLocalPort();
  }

  /** Answers anyone, at a path and below it. */
  public void serve(String path, HttpEndpoint endpoint) {
    handler.add(path, endpoint, MAX_QUERY_BYTES, Optional.empty());
  }

  /** Answers only those who show {@code Authorization: Bearer} with the token. */
  public void guard(String path, String token, HttpEndpoint endpoint) {
    handler.add(path, endpoint, MAX_MESSAGE_BYTES, Optional.of(token));
  }

  public void start() throws IOException {
    try {
      jetty.start();
    } catch (Exception e) {
      throw new IOException("the server cannot start: " + e.getMessage(), e);
    }
  }

  @Override
  public void close() throws IOException {
    // A command ends by an interrupt, which would cut Jetty's stop short.
    boolean interrupted = Thread.interrupted();
    try {
      connector.close();
      jetty.stop();
    } catch (Exception e) {
      throw new IOException("the server cannot stop: " + e.getMessage(), e);
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }
}
