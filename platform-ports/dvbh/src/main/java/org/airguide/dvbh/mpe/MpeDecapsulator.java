package org.airguide.dvbh.mpe;

import static java.util.stream.Collectors.joining;

import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;
import org.airguide.base.bytes.ByteWriter;
import org.airguide.base.ip.IpPackets;
import org.airguide.base.si.Section;
import org.airguide.dvbh.si.TimeSliceFecDescriptor;
import org.airguide.dvbh.ts.Demultiplexer;
import org.airguide.dvbh.ts.StreamErrorCounts;
import org.jspecify.annotations.Nullable;

/**
 * Takes the MPE and MPE-FEC sections of every PID, and gives IP packets. Once warm, it allocates
 * nothing.
 */
public final class MpeDecapsulator {
  private static final int HEADER = 12;
  private static final int CRC = 4;
  private static final int LLC_SNAP = 8;
  private static final int MAX_DATAGRAM = 65_535 + LLC_SNAP;

  /** Bursts take turns, so few frames are open at once. Each takes 300 KB. */
  private static final int MAX_FRAMES = 8;

  /** A frame that is this long without a section is over, whatever its descriptor says. */
  private static final int SILENCE_MILLIS = 1000;

  private final Consumer<ByteBuffer> packets;
  private final StreamErrorCounts errors;
  private final @Nullable PidState[] states = new PidState[Demultiplexer.NULL_PID + 1];
  private final List<PidState> framing = new ArrayList<>(MAX_FRAMES);
  private final Deque<MpeFecFrame> spare = new ArrayDeque<>(MAX_FRAMES);
  private final ByteBuffer single = ByteBuffer.allocate(MAX_DATAGRAM);
  private final ByteWriter joined = new ByteWriter();
  private @Nullable PidState joining;
  private int nextPart;

  public MpeDecapsulator(Consumer<ByteBuffer> packets, StreamErrorCounts errors) {
    this.packets = packets;
    this.errors = errors;
  }

  /** Tells how a PID is sent. Without that, MPE-FEC is used from the first such section. */
  public void describe(int pid, TimeSliceFecDescriptor slicing) {
    lane(pid).slicing = slicing;
  }

  /** Takes an MPE or MPE-FEC section. */
  public void section(int pid, byte[] bytes, int length, long nowMillis) {
    PidState state = lane(pid);
    if (length <= HEADER + CRC) {
      errors.count(StreamErrorCounts.Kind.NOT_IP);
      return;
    }
    int word = RealTimeParameters.read(bytes);
    if (bytes[0] == Section.MPE_FEC) {
      column(state, bytes, length - HEADER - CRC);
    } else if ((bytes[5] & 0x3C) != 0) {
      errors.count(StreamErrorCounts.Kind.SCRAMBLED);
    } else if (bytes[7] != 0) {
      join(state, bytes, length);
    } else {
      datagram(state, bytes, HEADER, length - CRC, (bytes[5] & 2) != 0, word);
    }
    state.heardAt = nowMillis;
    boolean sliced = state.slicing.timeSliced && RealTimeParameters.deltaT(word) > 0;
    state.nextBurstAt =
        sliced
            ? nowMillis + (long) RealTimeParameters.deltaT(word) * RealTimeParameters.TICK_MILLIS
            : Long.MIN_VALUE;
    state.inBurst = !RealTimeParameters.endsFrame(word);
    if (!state.inBurst) {
      state.unframedEnd = 0;
      close(state);
    }
  }

  /** Closes the frames whose last section must have been lost. */
  public void tick(long nowMillis) {
    for (int i = framing.size() - 1; i >= 0; i--) {
      PidState state = framing.get(i);
      if (nowMillis - state.heardAt > SILENCE_MILLIS) {
        close(state);
      }
    }
  }

  /**
   * When a PID's next burst starts. It lies in the past during a burst, or if that is not known.
   */
  public long nextBurstAt(int pid, long nowMillis) {
    PidState state = lane(pid);
    return state.inBurst && nowMillis - state.heardAt <= state.slicing.maxBurstMillis
        ? Long.MIN_VALUE
        : state.nextBurstAt;
  }

  /** Closes every frame, and forgets the PIDs. */
  public void finish() {
    while (!framing.isEmpty()) {
      close(framing.get(0));
    }
    Arrays.fill(states, null);
  }

  private void datagram(PidState state, byte[] bytes, int from, int end, boolean hasLlc, int word) {
    int start = from + (hasLlc ? LLC_SNAP : 0);
    boolean isSnap =
        !hasLlc || (start < end && bytes[from] == (byte) 0xAA && bytes[from + 1] == (byte) 0xAA);
    int length = isSnap ? IpPackets.length(bytes, start, end - start) : -1;
    int address = RealTimeParameters.address(word);
    if (length < 0) {
      errors.count(StreamErrorCounts.Kind.NOT_IP);
    } else if ((state.slicing.hasFec || state.sawFec) && address + length <= MpeFecFrame.CAPACITY) {
      if (state.frame != null && state.frame.isPastDatagram(address)) {
        close(state);
      }
      state.unframedEnd = address < state.unframedEnd ? 0 : state.unframedEnd;
      frameOf(state).putDatagram(address, bytes, start, length, RealTimeParameters.endsTable(word));
    } else {
      state.unframedEnd = address + length <= MpeFecFrame.CAPACITY ? address + length : 0;
      single.clear();
      single.put(bytes, start, Math.min(length, single.capacity())).flip();
      packets.accept(single);
    }
  }

  private void column(PidState state, byte[] bytes, int rows) {
    int column = bytes[6] & 0xFF;
    int padding = bytes[3] & 0xFF;
    if (rows % 256 != 0
        || rows > MpeFecFrame.MAX_ROWS
        || column >= MpeFecCode.PARITY
        || padding >= MpeFecCode.DATA) {
      errors.count(StreamErrorCounts.Kind.BAD_TABLE);
      return;
    }
    // The datagrams of this first frame went out as they came, so repairing it would repeat them.
    state.joinsLate =
        !state.slicing.hasFec && state.frame == null && (state.joinsLate || !state.sawFec);
    state.sawFec = true;
    if (state.frame != null && state.frame.isPastColumn(column, rows)) {
      close(state);
    }
    if (!state.joinsLate) {
      frameOf(state).putColumn(column, bytes, HEADER, rows, padding);
    }
  }

  /**
   * A datagram in several sections. DVB-H has none, so one is joined at a time, and takes no part
   * in FEC.
   */
  private void join(PidState state, byte[] bytes, int length) {
    int part = bytes[6] & 0xFF;
    if (joining != null
        && (part != nextPart || !state.equals(joining) || joined.size() > MAX_DATAGRAM)) {
      errors.count(StreamErrorCounts.Kind.CUT_SECTION);
      joining = null;
    }
    if (part == 0) {
      joined.reset();
      joining = state;
      state.joinedHasLlc = (bytes[5] & 2) != 0;
    }
    if (joining != null) {
      joined.bytes(bytes, HEADER, length - HEADER - CRC);
      nextPart = part + 1;
      if (bytes[6] == bytes[7]) {
        joining = null;
        datagram(
            state,
            joined.buffer().array(),
            0,
            joined.size(),
            state.joinedHasLlc,
            RealTimeParameters.NO_ADDRESS);
      }
    }
  }

  private MpeFecFrame frameOf(PidState state) {
    MpeFecFrame frame = state.frame;
    if (frame == null) {
      if (framing.size() == MAX_FRAMES) {
        close(framing.get(0));
      }
      frame = spare.isEmpty() ? new MpeFecFrame(packets) : spare.pop();
      frame.skipTo(state.unframedEnd);
      state.unframedEnd = 0;
      state.frame = frame;
      framing.add(state);
    }
    return frame;
  }

  private void close(PidState state) {
    MpeFecFrame frame = state.frame;
    if (frame != null) {
      state.frame = null;
      framing.remove(state);
      if (!frame.close()) {
        errors.count(StreamErrorCounts.Kind.UNREPAIRED);
      }
      spare.push(frame);
    }
  }

  private PidState lane(int pid) {
    PidState state = states[pid];
    if (state == null) {
      state = new PidState();
      states[pid] = state;
    }
    return state;
  }

  /** What is known of one PID. */
  private static final class PidState {
    TimeSliceFecDescriptor slicing = TimeSliceFecDescriptor.NONE;
    @Nullable MpeFecFrame frame;
    boolean sawFec;
    boolean joinsLate;

    /** How much of this burst went out before the INT said that it has MPE-FEC. */
    int unframedEnd;

    boolean joinedHasLlc;
    boolean inBurst;
    long heardAt;
    long nextBurstAt = Long.MIN_VALUE;
  }
}
