package org.airguide.writers.ip;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.nio.channels.UnsupportedAddressTypeException;
import org.airguide.api.bearer.Flow;
import org.airguide.api.bearer.Transmission;
import org.airguide.ip.HostNetwork;
import org.airguide.ip.IpSettings;

/** One sending socket. Its destination picks the interface and the source; each flow, the rest. */
final class UdpTransmission implements Transmission {
  private final DatagramChannel channel;

  UdpTransmission(Flow destination, IpSettings settings) throws IOException {
    channel = HostNetwork.channelFor(destination.destination());
    try {
      if (destination.source().isPresent()) {
        channel.bind(new InetSocketAddress(destination.source().get(), 0));
      }
      if (destination.destination().isMulticastAddress()) {
        channel.setOption(StandardSocketOptions.IP_MULTICAST_TTL, settings.ttl());
        channel.setOption(
            StandardSocketOptions.IP_MULTICAST_IF,
            HostNetwork.interfaceFor(destination, settings.networkInterface()));
      }
    } catch (IOException | IllegalArgumentException e) {
      channel.close();
      throw e;
    }
  }

  @Override
  public boolean isLive() {
    return true;
  }

  @Override
  public void send(Flow flow, ByteBuffer payload, long epochMicros) throws IOException {
    try {
      channel.send(payload.duplicate(), new InetSocketAddress(flow.destination(), flow.port()));
    } catch (UnsupportedAddressTypeException e) {
      throw new IOException("cannot send to " + flow + " from an IPv4 socket", e);
    }
  }

  @Override
  public void close() throws IOException {
    channel.close();
  }
}
