package org.airguide.dvbh.mpe;

import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;
import org.airguide.dvbh.si.Section;
import org.airguide.dvbh.si.Slicing;
import org.airguide.dvbh.ts.Damage;
import org.airguide.dvbh.ts.Demultiplexer;
import org.airguide.wire.ByteWriter;
import org.airguide.wire.ip.IpPackets;
import org.jspecify.annotations.Nullable;

/**
 * Takes the MPE and MPE-FEC sections of every PID, and gives IP packets. Once warm, it allocates
 * nothing.
 */
public final class Decapsulator {
  private static final int HEADER = 12;
  private static final int CRC = 4;
  private static final int LLC_SNAP = 8;
  private static final int MAX_DATAGRAM = 65_535 + LLC_SNAP;

  /** Bursts take turns, so few frames are open at once. Each takes 300 KB. */
  private static final int MAX_FRAMES = 8;

  /** A frame that is this long without a section is over, whatever its descriptor says. */
  private static final int SILENCE_MILLIS = 1000;

  private final Consumer<ByteBuffer> packets;
  private final Damage damage;
  private final @Nullable Lane[] lanes = new Lane[Demultiplexer.NULL_PID + 1];
  private final List<Lane> framing = new ArrayList<>(MAX_FRAMES);
  private final Deque<Frame> spare = new ArrayDeque<>(MAX_FRAMES);
  private final ByteBuffer single = ByteBuffer.allocate(MAX_DATAGRAM);
  private final ByteWriter joined = new ByteWriter();
  private @Nullable Lane joining;
  private int nextPart;

  public Decapsulator(Consumer<ByteBuffer> packets, Damage damage) {
    this.packets = packets;
    this.damage = damage;
  }

  /** Tells how a PID is sent. Without that, MPE-FEC is used from the first such section. */
  public void describe(int pid, Slicing slicing) {
    lane(pid).slicing = slicing;
  }

  /** Takes an MPE or MPE-FEC section. */
  public void section(int pid, byte[] bytes, int length, long nowMillis) {
    Lane lane = lane(pid);
    if (length <= HEADER + CRC) {
      damage.count(Damage.Kind.NOT_IP);
      return;
    }
    int word = RealTime.read(bytes);
    if (bytes[0] == Section.MPE_FEC) {
      column(lane, bytes, length - HEADER - CRC);
    } else if ((bytes[5] & 0x3C) != 0) {
      damage.count(Damage.Kind.SCRAMBLED);
    } else if (bytes[7] != 0) {
      join(lane, bytes, length);
    } else {
      datagram(lane, bytes, HEADER, length - CRC, (bytes[5] & 2) != 0, word);
    }
    lane.heardAt = nowMillis;
    boolean sliced = lane.slicing.timeSliced && RealTime.deltaT(word) > 0;
    lane.nextBurstAt =
        sliced ? nowMillis + (long) RealTime.deltaT(word) * RealTime.TICK_MILLIS : Long.MIN_VALUE;
    lane.inBurst = !RealTime.endsFrame(word);
    if (!lane.inBurst) {
      close(lane);
    }
  }

  /** Closes the frames whose last section must have been lost. */
  public void tick(long nowMillis) {
    for (int i = framing.size() - 1; i >= 0; i--) {
      Lane lane = framing.get(i);
      if (nowMillis - lane.heardAt > SILENCE_MILLIS) {
        close(lane);
      }
    }
  }

  /**
   * When a PID's next burst starts. It lies in the past during a burst, or if that is not known.
   */
  public long nextBurstAt(int pid, long nowMillis) {
    Lane lane = lane(pid);
    return lane.inBurst && nowMillis - lane.heardAt <= lane.slicing.maxBurstMillis
        ? Long.MIN_VALUE
        : lane.nextBurstAt;
  }

  /** Closes every frame, and forgets the PIDs. */
  public void finish() {
    while (!framing.isEmpty()) {
      close(framing.get(0));
    }
    Arrays.fill(lanes, null);
  }

  private void datagram(Lane lane, byte[] bytes, int from, int end, boolean hasLlc, int word) {
    int start = from + (hasLlc ? LLC_SNAP : 0);
    boolean isSnap =
        !hasLlc || (start < end && bytes[from] == (byte) 0xAA && bytes[from + 1] == (byte) 0xAA);
    int length = isSnap ? IpPackets.length(bytes, start, end - start) : -1;
    int address = RealTime.address(word);
    if (length < 0) {
      damage.count(Damage.Kind.NOT_IP);
    } else if ((lane.slicing.hasFec || lane.sawFec) && address + length <= Frame.CAPACITY) {
      if (lane.frame != null && lane.frame.isPastDatagram(address)) {
        close(lane);
      }
      frameOf(lane).putDatagram(address, bytes, start, length, RealTime.endsTable(word));
    } else {
      single.clear();
      single.put(bytes, start, Math.min(length, single.capacity())).flip();
      packets.accept(single);
    }
  }

  private void column(Lane lane, byte[] bytes, int rows) {
    int column = bytes[6] & 0xFF;
    int padding = bytes[3] & 0xFF;
    if (rows % 256 != 0
        || rows > Frame.MAX_ROWS
        || column >= RowCode.PARITY
        || padding >= RowCode.DATA) {
      damage.count(Damage.Kind.BAD_TABLE);
      return;
    }
    // The datagrams of this first frame went out as they came, so repairing it would repeat them.
    lane.joinsLate = !lane.slicing.hasFec && lane.frame == null && (lane.joinsLate || !lane.sawFec);
    lane.sawFec = true;
    if (lane.frame != null && lane.frame.isPastColumn(column, rows)) {
      close(lane);
    }
    if (!lane.joinsLate) {
      frameOf(lane).putColumn(column, bytes, HEADER, rows, padding);
    }
  }

  /**
   * A datagram in several sections. DVB-H has none, so one is joined at a time, and takes no part
   * in FEC.
   */
  private void join(Lane lane, byte[] bytes, int length) {
    int part = bytes[6] & 0xFF;
    if (joining != null
        && (part != nextPart || !lane.equals(joining) || joined.size() > MAX_DATAGRAM)) {
      damage.count(Damage.Kind.CUT_SECTION);
      joining = null;
    }
    if (part == 0) {
      joined.reset();
      joining = lane;
      lane.joinedHasLlc = (bytes[5] & 2) != 0;
    }
    if (joining != null) {
      joined.bytes(bytes, HEADER, length - HEADER - CRC);
      nextPart = part + 1;
      if (bytes[6] == bytes[7]) {
        joining = null;
        datagram(
            lane,
            joined.buffer().array(),
            0,
            joined.size(),
            lane.joinedHasLlc,
            RealTime.NO_ADDRESS);
      }
    }
  }

  private Frame frameOf(Lane lane) {
    Frame frame = lane.frame;
    if (frame == null) {
      if (framing.size() == MAX_FRAMES) {
        close(framing.get(0));
      }
      frame = spare.isEmpty() ? new Frame(packets) : spare.pop();
      lane.frame = frame;
      framing.add(lane);
    }
    return frame;
  }

  private void close(Lane lane) {
    Frame frame = lane.frame;
    if (frame != null) {
      lane.frame = null;
      framing.remove(lane);
      if (!frame.close()) {
        damage.count(Damage.Kind.UNREPAIRED);
      }
      spare.push(frame);
    }
  }

  private Lane lane(int pid) {
    Lane lane = lanes[pid];
    if (lane == null) {
      lane = new Lane();
      lanes[pid] = lane;
    }
    return lane;
  }

  /** What is known of one PID. */
  private static final class Lane {
    Slicing slicing = Slicing.NONE;
    @Nullable Frame frame;
    boolean sawFec;
    boolean joinsLate;
    boolean joinedHasLlc;
    boolean inBurst;
    long heardAt;
    long nextBurstAt = Long.MIN_VALUE;
  }
}
