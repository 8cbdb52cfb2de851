package org.airguide.web;

import java.io.IOException;
import java.net.InetAddress;
import java.net.URI;
import org.eclipse.jetty.server.Handler;
import org.eclipse.jetty.server.HttpConfiguration;
import org.eclipse.jetty.server.HttpConnectionFactory;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.server.ServerConnector;
import org.eclipse.jetty.util.thread.QueuedThreadPool;

/** The web guide's HTTP server, on Jetty. */
final class WebServer implements AutoCloseable {
  static final String NAME = "org.airguide.web";

  private final Server jetty;
  private final ServerConnector connector;
  private final InetAddress address;
  final int port;

  /** Takes the port, and answers from {@link #start}. Port 0 is any free one. */
  WebServer(InetAddress address, int wanted) throws IOException {
    this.address = address;
    QueuedThreadPool threads = new QueuedThreadPool(12, 3);
    threads.setName("airguide-web");
    threads.setStopTimeout(2000);
    jetty = new Server(threads);
    jetty.setStopTimeout(2000);
    HttpConfiguration http = new HttpConfiguration();
    http.setSendServerVersion(false);
    connector = new ServerConnector(jetty, 1, 1, new HttpConnectionFactory(http));
    connector.setHost(address.getHostAddress());
    connector.setPort(wanted);
    connector.setIdleTimeout(30_000);
    jetty.addConnector(connector);
    try {
      connector.open();
    } catch (IOException e) {
      throw new IOException((e.getCause() == null ? e : e.getCause()).getMessage(), e);
    }
    port = connector.getLocalPort();
  }

  /** Where a browser on this machine finds it. */
  URI url() {
    String host = address.isAnyLocalAddress() ? "localhost" : address.getHostAddress();
    return URI.create(
        "http://" + (host.contains(":") ? "[" + host + "]" : host) + ":" + port + "/");
  }

  void start(Handler handler) throws IOException {
    jetty.setHandler(handler);
    try {
      jetty.start();
    } catch (Exception e) {
      throw new IOException(e.getMessage(), e);
    }
  }

  @Override
  public void close() {
    connector.close();
    try {
      jetty.stop();
    } catch (Exception e) {
      // The port is free, and a request that outlasts the time-out has lost its connection.
    }
  }
}
