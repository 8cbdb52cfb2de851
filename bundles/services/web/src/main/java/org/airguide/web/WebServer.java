package org.airguide.web;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.util.HashMap;
import java.util.Map;
import org.osgi.framework.BundleContext;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.InvalidSyntaxException;
import org.osgi.service.cm.ConfigurationException;
import org.osgi.service.cm.ManagedServiceFactory;

/**
 * A server of Felix HTTP that is the web guide's alone. Its factory is called directly: through
 * Config Admin the port would open and close at some later time, and the configuration would
 * outlast a power cut.
 */
final class WebServer implements AutoCloseable {
  static final String NAME = "org.airguide.web";
  private static final String PREFIX = "org.apache.felix.http.";

  private final ManagedServiceFactory servers;
  private final InetAddress address;
  final int port;

  /** Finds out whether the port is free, since Felix would only log that it is not. */
  WebServer(ManagedServiceFactory servers, InetAddress address, int wanted) throws IOException {
    this.servers = servers;
    this.address = address;
    try (ServerSocket probe = new ServerSocket()) {
      probe.setReuseAddress(true);
      probe.bind(new InetSocketAddress(address, wanted));
      port = probe.getLocalPort();
    }
  }

  /** Where a browser on this machine finds it. */
  URI url() {
    String host = address.isAnyLocalAddress() ? "localhost" : address.getHostAddress();
    return URI.create(
        "http://" + (host.contains(":") ? "[" + host + "]" : host) + ":" + port + "/");
  }

  void open(BundleContext context) throws IOException {
    Map<String, Object> settings = new HashMap<>();
    settings.put("org.osgi.service.http.port", port);
    settings.put("org.apache.felix.https.enable", false);
    settings.put("org.apache.felix.jetty.stopTimeout", 2000);
    settings.put(PREFIX + "enable", true);
    settings.put(PREFIX + "name", NAME);
    settings.put(PREFIX + "host", address.getHostAddress());
    settings.put(PREFIX + "context_path", "/");
    settings.put(PREFIX + "timeout", 30_000);
    settings.put(PREFIX + "jetty.threadpool.max", 12);
    settings.put(PREFIX + "jetty.acceptors", 1);
    settings.put(PREFIX + "jetty.selectors", 1);
    settings.put(PREFIX + "jetty.headerBufferSize", 8192);
    try {
      servers.updated(NAME, FrameworkUtil.asDictionary(settings));
      if (context.getAllServiceReferences(
              "org.osgi.service.http.runtime.HttpServiceRuntime", filter())
          == null) {
        throw new IOException("Felix HTTP did not start");
      }
    } catch (ConfigurationException | InvalidSyntaxException e) {
      throw new IOException(e.getMessage(), e);
    }
  }

  /** Picks this server among those of the framework. */
  static String filter() {
    return "(" + PREFIX + "name=" + NAME + ")";
  }

  @Override
  public void close() {
    servers.deleted(NAME);
  }
}
