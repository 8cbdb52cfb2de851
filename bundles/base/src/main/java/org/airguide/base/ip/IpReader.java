package org.airguide.base.ip;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.airguide.api.bearer.DatagramSink;
import org.airguide.api.bearer.Flow;
import org.airguide.api.finding.Findings;

/**
 * Takes IPv4 and IPv6 packets and passes on the UDP datagrams in them, joining fragments. One
 * thread uses it. It allocates nothing for a sound packet of a flow that it has seen.
 *
 * <p>Checksums are not checked: a capture made on the sending host has them unfinished, and every
 * broadcast link has a stronger check of its own.
 */
public final class IpReader {
  static final int UDP = 17;
  static final int UDP_HEADER = 8;
  static final int V4_HEADER = 20;
  static final int V6_HEADER = 40;

  private static final int HOP_BY_HOP = 0;
  private static final int ROUTING = 43;
  private static final int FRAGMENT = 44;
  private static final int AUTHENTICATION = 51;
  private static final int DESTINATION_OPTIONS = 60;

  private final Findings findings;
  private final String where;
  private final DatagramSink sink;
  private final AddressPair addresses = new AddressPair();
  private final FlowCache flows = new FlowCache();
  private final Reassembly reassembly;
  private long nowMicros;
  private long otherProtocols;

  /**
   * Makes a reader.
   *
   * @param where names the input in findings
   */
  public IpReader(Findings findings, String where, DatagramSink sink) {
    this.findings = findings;
    this.where = where;
    this.sink = sink;
    this.reassembly = new Reassembly(findings, where);
  }

  /**
   * Reads the packet between position and limit, which may be followed by padding. The buffer's
   * position, limit and byte order are changed.
   *
   * @param micros when it came, on any clock; only fragments time out by it
   */
  public void read(ByteBuffer packet, long micros) {
    nowMicros = micros;
    packet.order(ByteOrder.BIG_ENDIAN);
    if (isCutShort(packet, V4_HEADER)) {
      return;
    }
    int version = u8(packet, packet.position()) >> 4;
    if (version == 4) {
      readV4(packet);
    } else if (version == 6) {
      readV6(packet);
    } else {
      malformed("its IP version is " + version);
    }
  }

  /** How many packets were passed over because they held something other than UDP. */
  public long otherProtocols() {
    return otherProtocols;
  }

  /** Ends the input, reporting the datagrams that still lack fragments. */
  public void finish() {
    reassembly.abandonAll();
  }

  private void readV4(ByteBuffer packet) {
    int at = packet.position();
    if (u8(packet, at + 9) != UDP) {
      otherProtocols++;
      return;
    }
    int headerLength = 4 * (u8(packet, at) & 15);
    int totalLength = u16(packet, at + 2);
    if (headerLength < V4_HEADER || totalLength < headerLength) {
      malformed("its header length is " + headerLength + " and its total length " + totalLength);
      return;
    }
    if (isCutShort(packet, totalLength)) {
      return;
    }
    addresses.readV4(packet, at + 12);
    int fragment = u16(packet, at + 6);
    boolean more = (fragment & 0x2000) != 0;
    int offset = (fragment & 0x1FFF) * PartialDatagram.UNIT;
    packet.limit(at + totalLength).position(at + headerLength);
    if (more || offset != 0) {
      readFragment(packet, u16(packet, at + 4), offset, more, UDP);
    } else {
      readUdp(packet);
    }
  }

  private void readV6(ByteBuffer packet) {
    int at = packet.position();
    int nextHeader = u8(packet, at + 6);
    int totalLength = V6_HEADER + u16(packet, at + 4);
    if (!mayLeadToUdp(nextHeader)) {
      otherProtocols++;
    } else if (!isCutShort(packet, totalLength)) {
      addresses.readV6(packet, at + 8);
      packet.limit(at + totalLength).position(at + V6_HEADER);
      readHeaders(packet, nextHeader, false);
    }
  }

  /** Walks the chain of extension headers (RFC 8200 4). */
  private void readHeaders(ByteBuffer packet, int first, boolean reassembled) {
    int header = first;
    while (header != UDP) {
      if (!mayLeadToUdp(header)) {
        otherProtocols++;
        return;
      }
      int at = packet.position();
      int length = packet.remaining() < 8 ? 8 : extensionLength(header, u8(packet, at + 1));
      if (length > packet.remaining()) {
        malformed("extension header " + header + " runs past its end");
        return;
      }
      packet.position(at + length);
      int next = u8(packet, at);
      int fragment = header == FRAGMENT ? u16(packet, at + 2) & 0xFFF9 : 0;
      if (fragment != 0) {
        if (reassembled) {
          malformed("it is a fragment within a fragment");
        } else {
          readFragment(packet, packet.getInt(at + 4), fragment & ~1, (fragment & 1) != 0, next);
        }
        return;
      }
      header = next;
    }
    readUdp(packet);
  }

  private void readFragment(ByteBuffer packet, int id, int offset, boolean more, int protocol) {
    int length = packet.remaining();
    if (offset + length > PartialDatagram.MAX_LENGTH
        || (more && length % PartialDatagram.UNIT != 0)) {
      malformed("no datagram has a fragment of " + length + " bytes at offset " + offset);
      return;
    }
    PartialDatagram datagram = reassembly.find(addresses, id, nowMicros);
    if (!datagram.add(packet, offset, !more, protocol)) {
      reassembly.release(datagram);
      findings.report(
          IpFinding.FRAGMENTS_CONFLICT,
          where,
          "dropped a datagram from " + addresses + ": its fragments contradict each other");
    } else if (datagram.isWhole()) {
      reassembly.release(datagram);
      readHeaders(datagram.payload(), datagram.nextHeader(), true);
    }
  }

  private void readUdp(ByteBuffer packet) {
    int at = packet.position();
    int length = packet.remaining() < UDP_HEADER ? 0 : u16(packet, at + 4);
    if (length < UDP_HEADER || length > packet.remaining()) {
      malformed("its UDP length does not fit the " + packet.remaining() + " bytes that it carries");
      return;
    }
    Flow flow = flows.get(addresses, u16(packet, at + 2));
    packet.limit(at + length).position(at + UDP_HEADER);
    sink.accept(flow, packet);
  }

  private boolean isCutShort(ByteBuffer packet, int needed) {
    if (packet.remaining() >= needed) {
      return false;
    }
    findings.report(
        IpFinding.CUT_SHORT,
        where,
        "dropped a packet that has " + packet.remaining() + " of its " + needed + " bytes");
    return true;
  }

  private void malformed(String reason) {
    findings.report(IpFinding.MALFORMED, where, "dropped a packet: " + reason);
  }

  private static boolean mayLeadToUdp(int header) {
    return header == UDP
        || header == HOP_BY_HOP
        || header == ROUTING
        || header == FRAGMENT
        || header == AUTHENTICATION
        || header == DESTINATION_OPTIONS;
  }

  private static int extensionLength(int header, int lengthField) {
    if (header == FRAGMENT) {
      return 8;
    }
    return header == AUTHENTICATION ? 4 * (lengthField + 2) : 8 * (lengthField + 1);
  }

  private static int u8(ByteBuffer packet, int at) {
    return packet.get(at) & 0xFF;
  }

  private static int u16(ByteBuffer packet, int at) {
    return packet.getShort(at) & 0xFFFF;
  }
}
