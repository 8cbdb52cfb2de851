package org.airguide.ipdc.container;

import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.UnknownHostException;
import org.airguide.api.bearer.Flow;
import org.airguide.api.delivery.Session;
import org.airguide.base.bytes.ByteReader;
import org.airguide.base.bytes.ByteWriter;
import org.airguide.base.bytes.MalformedException;

/** The source, destination, port and TSI of a session, as the ESG's descriptors lay them out. */
public final class SessionAddresses {
  private SessionAddresses() {}

  /** A source of all zeros stands for any. */
  public static Session read(ByteReader in, boolean ipv6) throws MalformedException {
    InetAddress source = address(in, ipv6);
    InetAddress destination = address(in, ipv6);
    Flow flow = new Flow(source.isAnyLocalAddress() ? null : source, destination, in.u16());
    return Session.of(flow, in.u16());
  }

  public static void write(ByteWriter out, Session session) {
    Flow flow = session.flow();
    byte[] destination = flow.destination().getAddress();
    out.bytes(flow.source().map(InetAddress::getAddress).orElse(new byte[destination.length]));
    out.bytes(destination).u16(flow.port()).u16((int) session.tsi().orElse(0));
  }

  public static boolean isIpv6(Session session) {
    return session.flow().destination() instanceof Inet6Address;
  }

  /** Names a session without its source, which head-ends do not announce reliably. */
  public static String nameOf(Session session) {
    return session.flow().fromAnySource() + "/" + session.tsi().orElse(0);
  }

  private static InetAddress address(ByteReader in, boolean ipv6) throws MalformedException {
    try {
      return InetAddress.getByAddress(in.bytes(ipv6 ? 16 : 4));
    } catch (UnknownHostException e) {
      throw new IllegalStateException("both lengths are legal", e);
    }
  }
}
