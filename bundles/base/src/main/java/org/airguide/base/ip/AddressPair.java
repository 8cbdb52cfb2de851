package org.airguide.base.ip;

import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;
import org.airguide.api.bearer.Flow;

/** The source and destination of a packet, as numbers, so that comparing them makes no object. */
final class AddressPair {
  private boolean v6;
  private long sourceHigh;
  private long sourceLow;
  private long destinationHigh;
  private long destinationLow;

  void readV4(ByteBuffer packet, int at) {
    v6 = false;
    sourceHigh = Integer.toUnsignedLong(packet.getInt(at));
    destinationHigh = Integer.toUnsignedLong(packet.getInt(at + 4));
    sourceLow = 0;
    destinationLow = 0;
  }

  void readV6(ByteBuffer packet, int at) {
    v6 = true;
    sourceHigh = packet.getLong(at);
    sourceLow = packet.getLong(at + 8);
    destinationHigh = packet.getLong(at + 16);
    destinationLow = packet.getLong(at + 24);
  }

  void set(AddressPair other) {
    v6 = other.v6;
    sourceHigh = other.sourceHigh;
    sourceLow = other.sourceLow;
    destinationHigh = other.destinationHigh;
    destinationLow = other.destinationLow;
  }

  boolean matches(AddressPair other) {
    return v6 == other.v6
        && sourceHigh == other.sourceHigh
        && sourceLow == other.sourceLow
        && destinationHigh == other.destinationHigh
        && destinationLow == other.destinationLow;
  }

  /** A hash that is best in its high bits. */
  long hash(int port) {
    long golden = 0x9E3779B97F4A7C15L;
    long source = (sourceHigh ^ sourceLow) * golden;
    return ((source + (destinationHigh ^ destinationLow)) * golden + port) * golden;
  }

  Flow flow(int port) {
    return new Flow(address(sourceHigh, sourceLow), address(destinationHigh, destinationLow), port);
  }

  @Override
  public String toString() {
    return address(sourceHigh, sourceLow).getHostAddress()
        + " to "
        + address(destinationHigh, destinationLow).getHostAddress();
  }

  private InetAddress address(long high, long low) {
    ByteBuffer bytes =
        v6
            ? ByteBuffer.allocate(16).putLong(high).putLong(low)
            : ByteBuffer.allocate(4).putInt((int) high);
    try {
      return InetAddress.getByAddress(bytes.array());
    } catch (UnknownHostException e) {
      throw new AssertionError("4 and 16 bytes are both addresses", e);
    }
  }
}
