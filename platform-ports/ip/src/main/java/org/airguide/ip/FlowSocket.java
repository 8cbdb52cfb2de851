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
import org.jspecify.annotations.Nullable;

/** The socket of one open flow. */
final class FlowSocket implements Closeable {
  /** Datagrams read in one turn, so that a flood on one flow does not starve the others. */
  private static final int BATCH = 64;

  final DatagramChannel channel;
  final Flow flow;
  private final DatagramSink sink;
  private @Nullable InetAddress lastSender;
  private Flow actual;

  FlowSocket(Flow flow, DatagramSink sink, IpSettings settings) throws IOException {
    this.flow = flow;
    this.sink = sink;
    this.actual = flow;
    this.channel = Network.channelFor(flow.destination());
    try {
      channel.configureBlocking(false);
      channel.setOption(StandardSocketOptions.SO_RCVBUF, settings.receiveBuffer());
      if (flow.destination().isMulticastAddress()) {
        join(Network.interfaceFor(flow, settings.networkInterface()));
      } else {
        channel.bind(new InetSocketAddress(flow.destination(), flow.port()));
      }
    } catch (IOException | IllegalArgumentException | UnsupportedOperationException e) {
      channel.close();
      throw new IOException(e.getMessage(), e);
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
  public void close() throws IOException {
    channel.close();
  }

  private void join(NetworkInterface through) throws IOException {
    InetAddress group = flow.destination();
    channel.setOption(StandardSocketOptions.SO_REUSEADDR, true);
    try {
      // Bound to the wildcard, a Linux socket would also get the port's other groups.
      channel.bind(new InetSocketAddress(scoped(group, through), flow.port()));
    } catch (SocketException windowsBindsNoGroup) {
      channel.bind(new InetSocketAddress(flow.port()));
    }
    if (flow.source().isPresent()) {
      channel.join(group, through, flow.source().get());
    } else {
      channel.join(group, through);
    }
  }

  private static InetAddress scoped(InetAddress group, NetworkInterface through)
      throws UnknownHostException {
    return group instanceof Inet6Address
        ? Inet6Address.getByAddress(null, group.getAddress(), through.getIndex())
        : group;
  }
}
