package org.airguide.ip;

import java.io.Closeable;
import java.io.IOException;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.NetworkInterface;
import java.net.SocketException;
import java.net.StandardSocketOptions;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.DatagramChannel;
import org.airguide.api.bearer.DatagramSink;
import org.airguide.api.bearer.Flow;
import org.airguide.api.finding.Findings;
import org.airguide.base.port.LastingFinding;
import org.jspecify.annotations.Nullable;

/** The socket of one open flow. */
final class FlowSocket implements Closeable {
  /** Datagrams read in one turn, so that a flood on one flow does not starve the others. */
  private static final int BATCH = 64;

  final Flow flow;
  private final DatagramSink sink;
  private final IpSettings settings;
  private final LastingFinding noInterface;
  private volatile DatagramChannel channel;
  private int joinedIndex;
  private @Nullable InetAddress lastSender;
  private Flow actual;

  FlowSocket(Flow flow, DatagramSink sink, IpSettings settings, Findings findings)
      throws IOException {
    this.noInterface = HostNetwork.absence(findings, flow.toString());
    this.flow = flow;
    this.sink = sink;
    this.settings = settings;
    this.actual = flow;
    this.channel = open();
  }

  DatagramChannel channel() {
    return channel;
  }

  /**
   * Joins on a new channel if the interface is another one by now, and tells whether it did. A
   * modem that restarts makes its interface anew, and the system forgets the old one's groups.
   */
  synchronized boolean followInterface() {
    try {
      if (!channel.isOpen()
          || !flow.destination().isMulticastAddress()
          || HostNetwork.interfaceFor(flow, settings.networkInterface()).getIndex()
              == joinedIndex) {
        noInterface.clear();
        return false;
      }
      DatagramChannel old = channel;
      channel = open();
      old.close();
      noInterface.clear();
      return true;
    } catch (IOException stillAway) {
      noInterface.raise(
          String.valueOf(stillAway.getMessage()),
          System.nanoTime() / 1_000_000,
          LastingFinding.GRACE_MILLIS);
      return false;
    }
  }

  /** Passes on what has arrived, through a buffer that all flows share. */
  void deliver(ByteBuffer buffer) throws IOException {
    for (int i = 0; i < BATCH; i++) {
      buffer.clear();
      InetSocketAddress sender = (InetSocketAddress) channel.receive(buffer);
      if (sender == null) {
        return;
      }
      if (!sender.getAddress().equals(lastSender)) {
        lastSender = sender.getAddress();
        actual = new Flow(lastSender, flow.destination(), flow.port());
      }
      // The kernel filters a group by source, but not a unicast address.
      if (flow.includes(actual)) {
        buffer.order(ByteOrder.BIG_ENDIAN).flip();
        sink.accept(actual, buffer);
      }
    }
  }

  @Override
  public synchronized void close() throws IOException {
    noInterface.clear();
    channel.close();
  }

  private DatagramChannel open() throws IOException {
    DatagramChannel fresh = HostNetwork.channelFor(flow.destination());
    try {
      fresh.configureBlocking(false);
      fresh.setOption(StandardSocketOptions.SO_RCVBUF, settings.receiveBuffer());
      if (flow.destination().isMulticastAddress()) {
        join(fresh, HostNetwork.interfaceFor(flow, settings.networkInterface()));
      } else {
        fresh.bind(new InetSocketAddress(flow.destination(), flow.port()));
      }
      return fresh;
    } catch (IOException | IllegalArgumentException | UnsupportedOperationException e) {
      fresh.close();
      throw new IOException(e.getMessage(), e);
    }
  }

  private void join(DatagramChannel fresh, NetworkInterface through) throws IOException {
    InetAddress group = flow.destination();
    fresh.setOption(StandardSocketOptions.SO_REUSEADDR, true);
    try {
      // Bound to the wildcard, a Linux socket would also get the port's other groups.
      fresh.bind(new InetSocketAddress(scoped(group, through), flow.port()));
    } catch (SocketException windowsBindsNoGroup) {
      fresh.bind(new InetSocketAddress(flow.port()));
    }
    if (flow.source().isPresent()) {
      fresh.join(group, through, flow.source().get());
    } else {
      fresh.join(group, through);
    }
    joinedIndex = through.getIndex();
  }

  private static InetAddress scoped(InetAddress group, NetworkInterface through)
      throws UnknownHostException {
    return group instanceof Inet6Address
        ? Inet6Address.getByAddress(null, group.getAddress(), through.getIndex())
        : group;
  }
}
