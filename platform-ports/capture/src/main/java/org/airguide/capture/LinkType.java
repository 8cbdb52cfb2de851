package org.airguide.capture;

import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** The link layers that can be read, by their numbers in tcpdump's registry. */
enum LinkType {
  /** BSD loopback: an address family, in either byte order. */
  LOOPBACK(4, -1),
  ETHERNET(14, 12),
  RAW_IP(0, -1),
  LINUX_COOKED(16, 14),
  LINUX_COOKED_V2(20, 0),
  /** One ALP packet of ATSC 3.0, which {@link FrameDecoder} opens up. */
  ATSC_ALP(0, -1);

  /** The frame holds something other than IP. */
  static final int NOT_IP = -1;

  /** The frame ends within its link-layer header. */
  static final int TOO_SHORT = -2;

  private static final int VLAN_TAG = 4;

  private final int headerLength;
  private final int etherTypeAt;

  LinkType(int headerLength, int etherTypeAt) {
    this.headerLength = headerLength;
    this.etherTypeAt = etherTypeAt;
  }

  static @Nullable LinkType of(int number) {
    switch (number) {
      case 0:
      case 108:
        return LOOPBACK;
      case 1:
        return ETHERNET;
      // Files from older systems carry their own number for raw IP, 12 or 14.
      case 12:
      case 14:
      case 101:
      case 228:
      case 229:
        return RAW_IP;
      case 113:
        return LINUX_COOKED;
      case 276:
        return LINUX_COOKED_V2;
      case 289:
        return ATSC_ALP;
      default:
        return null;
    }
  }

  static String unknown(int number) {
    return "link type "
        + number
        + " is none of Ethernet, Linux cooked, raw IP, BSD loopback and ATSC ALP";
  }

  /** Where the IP packet starts in a frame's buffer, or {@link #NOT_IP} or {@link #TOO_SHORT}. */
  int findIp(ByteBuffer frame) {
    if (frame.remaining() < headerLength) {
      return TOO_SHORT;
    }
    int at = frame.position() + headerLength;
    if (this == RAW_IP) {
      return at;
    }
    if (this == LOOPBACK) {
      int family = frame.getInt(frame.position());
      return isIpFamily(family) || isIpFamily(Integer.reverseBytes(family)) ? at : NOT_IP;
    }
    int etherType = frame.getShort(frame.position() + etherTypeAt) & 0xFFFF;
    for (; etherType == 0x8100 || etherType == 0x88A8 || etherType == 0x9100; at += VLAN_TAG) {
      if (frame.limit() - at < VLAN_TAG) {
        return TOO_SHORT;
      }
      etherType = frame.getShort(at + 2) & 0xFFFF;
    }
    return etherType == 0x0800 || etherType == 0x86DD ? at : NOT_IP;
  }

  /** AF_INET, or AF_INET6 as Linux, Windows, NetBSD, FreeBSD and macOS number it. */
  private static boolean isIpFamily(int family) {
    return family == 2
        || family == 10
        || family == 23
        || family == 24
        || family == 28
        || family == 30;
  }
}
