package org.airguide.ip;

import java.io.IOException;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.NetworkInterface;
import java.net.SocketException;
import java.net.StandardProtocolFamily;
import java.nio.channels.DatagramChannel;
import java.util.Collections;
import java.util.Enumeration;
import java.util.stream.Collectors;
import org.airguide.api.bearer.Flow;
import org.airguide.api.finding.FindingCode;
import org.airguide.api.finding.Findings;
import org.airguide.api.finding.Severity;
import org.airguide.base.port.LastingFinding;
import org.jspecify.annotations.Nullable;

/** Finds the host's interfaces and opens its sockets. */
public final class HostNetwork {
  private static final FindingCode NO_INTERFACE =
      new FindingCode("ip.no-interface", Severity.ERROR, "");

  private HostNetwork() {}

  /** What tells that the interface for some place is not there. */
  static LastingFinding absence(Findings findings, String where) {
    return new LastingFinding(findings, NO_INTERFACE, where);
  }

  public static DatagramChannel channelFor(InetAddress address) throws IOException {
    try {
      return DatagramChannel.open(
          address instanceof Inet6Address
              ? StandardProtocolFamily.INET6
              : StandardProtocolFamily.INET);
    } catch (UnsupportedOperationException e) {
      throw new IOException("this host has no IPv6", e);
    }
  }

  /** The interface with this name or address; for an empty name, the one that routes the flow. */
  public static NetworkInterface interfaceFor(Flow flow, String name) throws IOException {
    NetworkInterface found = name.isEmpty() ? routing(flow) : named(name);
    if (found != null) {
      return found;
    }
    String problem =
        name.isEmpty()
            ? "no route leads to the group, so an interface must be named"
            : "no interface '" + name + "' has an address";
    throw new IOException(problem + "; this host has " + names());
  }

  static @Nullable NetworkInterface named(String name) throws SocketException {
    NetworkInterface found = NetworkInterface.getByName(name);
    try {
      return found != null ? found : NetworkInterface.getByInetAddress(Flow.address(name));
    } catch (IllegalArgumentException notAnAddress) {
      return null;
    }
  }

  /**
   * Connecting asks the routing table and sends nothing. It takes a channel, since on Java 8 a
   * DatagramSocket hides that there is no route.
   */
  private static @Nullable NetworkInterface routing(Flow flow) {
    try (DatagramChannel probe = channelFor(flow.destination())) {
      probe.connect(new InetSocketAddress(flow.destination(), flow.port()));
      InetAddress local = ((InetSocketAddress) probe.getLocalAddress()).getAddress();
      // A route through loopback leaves the local address open.
      return NetworkInterface.getByInetAddress(
          local.isAnyLocalAddress() ? InetAddress.getLoopbackAddress() : local);
    } catch (IOException noRoute) {
      return null;
    }
  }

  private static String names() {
    try {
      Enumeration<NetworkInterface> all = NetworkInterface.getNetworkInterfaces();
      return all == null
          ? "none"
          : Collections.list(all).stream()
              .map(NetworkInterface::getName)
              .sorted()
              .collect(Collectors.joining(", "));
    } catch (SocketException e) {
      return "none";
    }
  }
}
