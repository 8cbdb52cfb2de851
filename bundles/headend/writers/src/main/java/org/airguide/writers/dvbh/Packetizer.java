package org.airguide.writers.dvbh;

import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;
import org.airguide.dvbh.ts.Demultiplexer;
import org.airguide.dvbh.ts.PacketSync;

/**
 * Writes sections as packets, each section from the start of one, and keeps the stream's own time.
 */
public final class Packetizer {
  private final OutputStream out;
  private long kilobits;
  private long millisBefore;
  private final byte[] packet = new byte[PacketSync.PACKET];
  private final byte[] counters = new byte[Demultiplexer.NULL_PID + 1];
  private long written;

  public Packetizer(OutputStream out, long kilobits) {
    this.out = out;
    this.kilobits = kilobits;
  }

  /** The time that the packets so far take to send. */
  public long millis() {
    return millisBefore + written * 8 / kilobits;
  }

  /** Goes on at another rate. */
  public void rate(long newKilobits) {
    millisBefore = millis();
    written = 0;
    kilobits = newKilobits;
  }

  public void section(int pid, byte[] section) throws IOException {
    // The pointer field comes first, as if it were the section's byte -1.
    for (int at = -1; at < section.length; at += PacketSync.PACKET - 4) {
      start(pid, at < 0);
      int from = Math.max(at, 0);
      packet[4] = 0;
      System.arraycopy(
          section,
          from,
          packet,
          4 + from - at,
          Math.min(section.length, at + PacketSync.PACKET - 4) - from);
      write();
    }
  }

  public void stuff() throws IOException {
    start(Demultiplexer.NULL_PID, false);
    write();
  }

  private void start(int pid, boolean startsSection) {
    Arrays.fill(packet, (byte) 0xFF);
    packet[0] = PacketSync.SYNC;
    packet[1] = (byte) ((startsSection ? 0x40 : 0) | pid >> 8);
    packet[2] = (byte) pid;
    packet[3] = (byte) (0x10 | (counters[pid]++ & 15));
  }

  private void write() throws IOException {
    out.write(packet);
    written += packet.length;
  }
}
