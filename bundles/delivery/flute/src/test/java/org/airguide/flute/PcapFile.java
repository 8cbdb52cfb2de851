package org.airguide.flute;

import java.io.IOException;
import java.net.InetAddress;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.airguide.api.bearer.Flow;
import org.airguide.api.bearer.TimedDatagramSink;
import org.airguide.base.bytes.ByteWriter;
import org.airguide.fixtures.Hex;

/** Just enough of classic pcap with Ethernet for these tests, which may not depend on a port. */
final class PcapFile {
  private PcapFile() {}

  static void read(Path file, TimedDatagramSink sink) throws IOException {
    ByteBuffer all = ByteBuffer.wrap(Files.readAllBytes(file)).order(ByteOrder.LITTLE_ENDIAN);
    for (int at = 24; at < all.limit(); at += 16 + all.getInt(at + 8)) {
      sink.advanceTo(Integer.toUnsignedLong(all.getInt(at)) * 1_000_000 + all.getInt(at + 4));
      ByteBuffer ip = all.slice(at + 16 + 14, all.getInt(at + 8) - 14);
      boolean v4 = ip.get(0) >> 4 == 4;
      int udp = v4 ? 20 : 40;
      byte[] source = new byte[v4 ? 4 : 16];
      byte[] destination = source.clone();
      ip.get(udp - 2 * source.length, source).get(udp - source.length, destination);
      sink.accept(
          new Flow(
              InetAddress.getByAddress(source),
              InetAddress.getByAddress(destination),
              ip.getChar(udp + 2)),
          ip.slice(udp + 8, ip.getChar(udp + 4) - 8));
    }
  }

  /** Writes datagrams as raw IPv4 to 239.0.0.1:4000. */
  static void write(Path file, List<byte[]> datagrams) throws IOException {
    ByteWriter out = new ByteWriter();
    out.bytes(Hex.bytes("a1b2c3d4 0002 0004 00000000 00000000 0000ffff 00000065"));
    for (byte[] datagram : datagrams) {
      out.u32(0).u32(0).u32(28 + datagram.length).u32(28 + datagram.length);
      out.u16(0x4500)
          .u16(28 + datagram.length)
          .bytes(Hex.bytes("00000000 0111 0000 7f000001 ef000001"));
      out.u16(4000).u16(4000).u16(8 + datagram.length).u16(0).bytes(datagram);
    }
    Files.write(file, out.toByteArray());
  }
}
