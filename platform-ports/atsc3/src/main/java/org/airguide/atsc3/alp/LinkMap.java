package org.airguide.atsc3.alp;

import java.net.InetAddress;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.airguide.api.bearer.Flow;
import org.airguide.base.bytes.ByteReader;
import org.airguide.base.bytes.ByteWriter;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.ip.AlpHeader;

/** The link mapping table, which says which physical layer pipe has each flow (A/330 7.1.1). */
public final class LinkMap {
  /** The flow of low level signalling, which every pipe that has this table has too. */
  public static final Flow LLS = Flow.parse("udp://224.0.23.60:4937");

  public static final int TYPE = 1;
  public static final LinkMap EMPTY = new LinkMap();

  /** By destination and port. Head-ends do not state sources reliably. */
  private final Map<Flow, Set<Integer>> pipes = new HashMap<>();

  private LinkMap() {}

  public static LinkMap read(ByteReader in) throws MalformedException {
    LinkMap map = new LinkMap();
    for (int plps = (in.u8() >> 2) + 1; plps > 0; plps--) {
      int plp = in.u8() >> 2;
      for (int multicasts = in.u8(); multicasts > 0; multicasts--) {
        in.skip(4);
        InetAddress destination =
            Flow.address(in.u8() + "." + in.u8() + "." + in.u8() + "." + in.u8());
        in.skip(2);
        map.pipes
            .computeIfAbsent(new Flow(null, destination, in.u16()), any -> new TreeSet<>())
            .add(plp);
        in.skip(Integer.bitCount(in.u8() & 0xC0));
      }
    }
    return map;
  }

  /** An ALP packet that maps some IPv4 flows to pipe 0. */
  public static byte[] packet(Collection<Flow> flows, int version) {
    ByteWriter table = new ByteWriter().u8(3).u8(3).u8(flows.size());
    for (Flow flow : flows) {
      table.bytes(flow.source().map(InetAddress::getAddress).orElse(new byte[4]));
      table.bytes(flow.destination().getAddress()).u16(flow.port()).u16(flow.port()).u8(0x3F);
    }
    return new ByteWriter()
        .u16(AlpHeader.SIGNALLING << 13 | table.size())
        .u8(TYPE)
        .u16(0xFFFF)
        .u8(version & 0xFF)
        .u8(0x0F)
        .bytes(table.toByteArray())
        .toByteArray();
  }

  public Set<Integer> pipesOf(Set<Flow> flows) {
    Set<Integer> found = new TreeSet<>();
    flows.forEach(
        flow -> found.addAll(pipes.getOrDefault(flow.fromAnySource(), Collections.emptySet())));
    return found;
  }
}
