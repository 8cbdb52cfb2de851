package org.airguide.writers.dvbh;

import java.io.IOException;
import java.net.InetAddress;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import org.airguide.base.bytes.ByteWriter;
import org.airguide.base.ip.IpPackets;
import org.airguide.base.si.Section;
import org.airguide.dvbh.mpe.MpeFecCode;
import org.airguide.dvbh.mpe.RealTimeParameters;
import org.airguide.dvbh.si.TimeSliceFecDescriptor;

/** The datagrams of one PID for one cycle, and their sections. */
final class TimeSliceBurst {
  private static final int LLC_SNAP = 8;
  private static final int OVERHEAD = 16;
  static final int MAX_DATAGRAM = 4096 - OVERHEAD - LLC_SNAP;

  /** Takes a section that is made only when its time to the next burst is known. */
  interface Sections {
    void take(IntFunction<byte[]> forDeltaT) throws IOException;
  }

  private final MultiplexSettings settings;
  private final int rows;
  private final byte[] table;
  private final List<Integer> ends = new ArrayList<>();
  private final List<byte[]> macs = new ArrayList<>();
  private int filled;
  private int frames;

  TimeSliceBurst(MultiplexSettings settings) {
    this.settings = settings;
    this.rows = settings.slicing.rows;
    this.table = new byte[MpeFecCode.DATA * rows];
  }

  boolean hasRoomFor(ByteBuffer packet) {
    int data = filled + packet.remaining();
    int payload = data + (ends.size() + 1) * (settings.llcSnap ? LLC_SNAP : 0);
    int parity = settings.slicing.hasFec ? settings.fecColumns * rows : 0;
    // The limits that frame_size and max_average_rate state (EN 301 192 9.5.0).
    return data <= table.length
        && (!settings.slicing.timeSliced || payload + parity <= 256 * rows)
        && (!(settings.slicing.timeSliced || settings.slicing.hasFec)
            || 8L * payload <= TimeSliceFecDescriptor.MOST_KILOBITS * settings.cycleMillis);
  }

  /** The transport packets by which a datagram makes the burst longer. */
  int packetsFor(ByteBuffer packet) {
    int parity = settings.slicing.hasFec && filled == 0 ? settings.fecColumns : 0;
    return packetsOf(OVERHEAD + (settings.llcSnap ? LLC_SNAP : 0) + packet.remaining())
        + parity * packetsOf(OVERHEAD + rows);
  }

  /** The transport packets of a section that starts in one of its own, after the pointer field. */
  static int packetsOf(int sectionLength) {
    return sectionLength / 184 + 1;
  }

  /** What delta_t is without time slicing: the number of this PID's frame (EN 301 192 9.10). */
  int frameIndex() {
    return frames & 0xFFF;
  }

  void add(ByteBuffer packet, InetAddress destination) {
    int length = packet.remaining();
    packet.get(table, filled, length);
    filled += length;
    ends.add(filled);
    macs.add(IpPackets.mac(destination.getAddress()));
  }

  /** Gives the sections, and empties the burst. */
  void drain(Sections out) throws IOException {
    int columns = settings.slicing.hasFec && filled > 0 ? settings.fecColumns : 0;
    for (int i = 0; i < ends.size(); i++) {
      int index = i;
      out.take(deltaT -> datagram(index, deltaT, columns == 0));
    }
    byte[] parity = columns == 0 ? new byte[0] : parity();
    int padding = (table.length - filled) / rows;
    for (int i = 0; i < columns; i++) {
      int column = i;
      boolean last = column == columns - 1;
      out.take(
          deltaT -> {
            ByteWriter body =
                new ByteWriter()
                    .u32(RealTimeParameters.of(deltaT, last, last, column * rows) & 0xFFFFFFFFL)
                    .bytes(parity, column * rows, rows);
            // Where a table has its version, this has reserved bits.
            return Section.write(
                Section.MPE_FEC, padding << 8 | 0xFF, 31, column, columns - 1, body.toByteArray());
          });
    }
    frames += filled > 0 ? 1 : 0;
    Arrays.fill(table, 0, filled, (byte) 0);
    filled = 0;
    ends.clear();
    macs.clear();
  }

  private byte[] datagram(int index, int deltaT, boolean withoutParity) {
    int start = index == 0 ? 0 : ends.get(index - 1);
    boolean last = index == ends.size() - 1;
    boolean fec = settings.slicing.hasFec;
    byte[] mac = macs.get(index);
    ByteWriter body = new ByteWriter();
    if (fec || settings.slicing.timeSliced) {
      body.u32(
          RealTimeParameters.of(
                  deltaT,
                  last || !fec,
                  last && withoutParity,
                  fec ? start : RealTimeParameters.NO_ADDRESS)
              & 0xFFFFFFFFL);
    } else {
      body.bytes(new byte[] {mac[3], mac[2], mac[1], mac[0]});
    }
    if (settings.llcSnap) {
      body.u24(0xAAAA03).u24(0).u16(table[start] >> 4 == 4 ? 0x0800 : 0x86DD);
    }
    body.bytes(table, start, ends.get(index) - start);
    // The lowest bit of a table's version is this section's LLC/SNAP flag.
    return Section.write(
        Section.MPE,
        (mac[5] & 0xFF) << 8 | (mac[4] & 0xFF),
        settings.llcSnap ? 1 : 0,
        0,
        0,
        body.toByteArray());
  }

  private byte[] parity() {
    byte[] parity = new byte[MpeFecCode.PARITY * rows];
    byte[] word = new byte[MpeFecCode.LENGTH];
    for (int row = 0; row < rows; row++) {
      for (int column = 0; column < MpeFecCode.DATA; column++) {
        word[column] = table[column * rows + row];
      }
      MpeFecCode.encode(word);
      for (int column = 0; column < MpeFecCode.PARITY; column++) {
        parity[column * rows + row] = word[MpeFecCode.DATA + column];
      }
    }
    return parity;
  }
}
