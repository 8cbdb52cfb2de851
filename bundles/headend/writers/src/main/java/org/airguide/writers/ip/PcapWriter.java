package org.airguide.writers.ip;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.airguide.api.bearer.Flow;
import org.airguide.api.bearer.Transmission;
import org.airguide.base.ip.IpPackets;
import org.airguide.base.ip.IpWriter;
import org.airguide.capture.PcapReader;

/** Writes classic pcap with Ethernet framing, the form that every tool reads and can replay. */
final class PcapWriter implements Transmission {
  private static final int ETHERNET = 1;
  private static final int ETHERNET_HEADER = 14;
  private static final long END_OF_TIME_MICROS = (1L << 32) * 1_000_000;

  private final OutputStream out;
  private final IpWriter ip = new IpWriter();
  private final ByteBuffer header = ByteBuffer.allocate(PcapReader.RECORD_HEADER + ETHERNET_HEADER);

  PcapWriter(OutputStream file) throws IOException {
    out = new BufferedOutputStream(file, 64 * 1024);
    header.order(ByteOrder.LITTLE_ENDIAN).putInt(PcapReader.MICROSECONDS);
    header.putShort((short) 2).putShort((short) 4).putLong(0);
    header.putInt(PcapReader.MAX_SNAPSHOT).putInt(ETHERNET);
    out.write(header.array(), 0, PcapReader.FILE_HEADER);
  }

  @Override
  public boolean isLive() {
    return false;
  }

  @Override
  public void send(Flow flow, ByteBuffer payload, long epochMicros) throws IOException {
    sendPacket(ip.write(flow, payload), epochMicros);
  }

  @Override
  public void sendPacket(ByteBuffer packet, long epochMicros) throws IOException {
    if (epochMicros < 0 || epochMicros >= END_OF_TIME_MICROS) {
      throw new IOException("pcap can only hold times from 1970 to 2106");
    }

    int length = ETHERNET_HEADER + packet.remaining();
    header.clear();
    header.order(ByteOrder.LITTLE_ENDIAN);
    header.putInt((int) (epochMicros / 1_000_000)).putInt((int) (epochMicros % 1_000_000));
    header.putInt(length).putInt(length).order(ByteOrder.BIG_ENDIAN);
    byte[] destination = IpPackets.destination(packet);
    header.put(IpPackets.mac(destination)).putShort((short) 0x0200).putInt(1);
    header.putShort((short) (destination.length == 16 ? 0x86DD : 0x0800));
    out.write(header.array());
    out.write(packet.array(), packet.arrayOffset() + packet.position(), packet.remaining());
  }

  @Override
  public void close() throws IOException {
    out.close();
  }
}
