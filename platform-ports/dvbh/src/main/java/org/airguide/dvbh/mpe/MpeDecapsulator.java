package org.airguide.dvbh.mpe;

import static java.util.stream.Collectors.joining;

import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;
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

  /** The datagrams that are being joined from several sections, each on its own PID. */
  private static final int MAX_JOINS = 8;

  /** A frame that is this long without a section is over, unless its descriptor allows more. */
  private static final int SILENCE_MILLIS = 1000;

  private final Consumer<ByteBuffer> packets;
  private final StreamErrorCounts errors;
  private final @Nullable PidState[] states = new PidState[Demultiplexer.NULL_PID + 1];
  private final List<PidState> framing = new ArrayList<>(MAX_FRAMES);
  private final Deque<MpeFecFrame> spare = new ArrayDeque<>(MAX_FRAMES);
  private final ByteBuffer single = ByteBuffer.allocate(MAX_DATAGRAM);
  private final List<PidState> joining = new ArrayList<>(MAX_JOINS);
  private final Deque<ByteBuffer> spareJoins = new ArrayDeque<>(MAX_JOINS);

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
    // The real time parameters lie in the MAC address, which may be scrambled on its own.
    boolean hidden = bytes[0] == Section.MPE && (bytes[5] & 0x0C) != 0;
    int word = hidden ? RealTimeParameters.NO_ADDRESS : RealTimeParameters.read(bytes);
    // Without time slicing, delta_t numbers the frames (EN 301 192 9.10).
    if (state.slicing.hasFec
        && !state.slicing.timeSliced
        && RealTimeParameters.deltaT(word) != state.deltaT) {
      close(state);
    }
    state.deltaT = RealTimeParameters.deltaT(word);
    if (bytes[0] == Section.MPE_FEC) {
      column(state, bytes, length - HEADER - CRC);
    } else if ((bytes[5] & 0x30) != 0) {
      errors.count(StreamErrorCounts.Kind.SCRAMBLED);
    } else if (bytes[7] != 0) {
      join(state, bytes, length);
    } else {
      datagram(state, bytes, HEADER, length - CRC, (bytes[5] & 2) != 0, word);
    }
    // It counts from the section's first packet, which came after the last section's end (9.10).
    long startedAt = isInBurst(state, nowMillis) ? state.heardAt : nowMillis;
    state.heardAt = nowMillis;
    state.nextBurstAt =
        state.slicing.timeSliced && state.deltaT > 0
            ? startedAt + (long) state.deltaT * RealTimeParameters.TICK_MILLIS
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
      // Without time slicing a frame may take any time, so it is closed only to free what it holds.
      boolean slow = state.slicing.hasFec && !state.slicing.timeSliced;
      int patience =
          slow
              ? TimeSliceFecDescriptor.LONGEST_BURST_MILLIS
              : Math.max(SILENCE_MILLIS, state.slicing.maxBurstMillis);
      if (nowMillis - state.heardAt > patience && (!slow || frameOf(state).holdsAny())) {
        close(state);
      }
    }
  }

  /**
   * When a PID's next burst starts. It lies in the past during a burst, or if that is not known.
   */
  public long nextBurstAt(int pid, long nowMillis) {
    PidState state = lane(pid);
    return isInBurst(state, nowMillis) ? Long.MIN_VALUE : state.nextBurstAt;
  }

  private static boolean isInBurst(PidState state, long nowMillis) {
    return state.inBurst && nowMillis - state.heardAt <= state.slicing.maxBurstMillis;
  }

  /** Closes every frame, and forgets the PIDs. */
  public void finish() {
    while (!framing.isEmpty()) {
      close(framing.get(0));
    }
    while (!joining.isEmpty()) {
      endJoin(joining.get(0), false);
    }
    Arrays.fill(states, null);
  }

  private void datagram(PidState state, byte[] bytes, int from, int end, boolean hasLlc, int word) {
    int start = from + (hasLlc ? LLC_SNAP : 0);
    boolean isIp = !hasLlc || (start < end && isSnapOfIp(bytes, from));
    int length = isIp ? IpPackets.length(bytes, start, end - start) : -1;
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

  /** The LLC/SNAP header gives the datagram's type (EN 301 192 7.1, RFC 1042). */
  private static boolean isSnapOfIp(byte[] bytes, int from) {
    long header = 0;
    for (int i = 0; i < LLC_SNAP; i++) {
      header = header << 8 | (bytes[from + i] & 0xFF);
    }
    return header == 0xAAAA03_000000_0800L || header == 0xAAAA03_000000_86DDL;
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
   * A datagram in several sections (EN 301 192 7.1). It takes no part in MPE-FEC, under which an IP
   * datagram has one section (9.6).
   */
  private void join(PidState state, byte[] bytes, int length) {
    int part = bytes[6] & 0xFF;
    int size = length - HEADER - CRC;
    if (part != state.nextPart) {
      errors.count(StreamErrorCounts.Kind.CUT_SECTION);
      endJoin(state, true);
    }
    state.nextPart = bytes[6] == bytes[7] ? 0 : part + 1;
    if (part == 0) {
      endJoin(state, false);
      if (joining.size() == MAX_JOINS) {
        endJoin(joining.get(0), false);
      }
      state.joined = spareJoins.isEmpty() ? ByteBuffer.allocate(MAX_DATAGRAM) : spareJoins.pop();
      state.joinedHasLlc = (bytes[5] & 2) != 0;
      joining.add(state);
    }
    ByteBuffer joined = state.joined;
    if (joined != null) {
      // What is past the longest datagram can only be stuffing.
      joined.put(bytes, HEADER, Math.min(size, joined.remaining()));
      if (state.nextPart == 0) {
        int start = joined.arrayOffset();
        datagram(
            state,
            joined.array(),
            start,
            start + joined.position(),
            state.joinedHasLlc,
            RealTimeParameters.NO_ADDRESS);
        endJoin(state, true);
      }
    }
  }

  /** Frees a PID's buffer, and counts the datagram in it as lost unless it is accounted for. */
  private void endJoin(PidState state, boolean accounted) {
    ByteBuffer joined = state.joined;
    if (joined != null) {
      if (!accounted) {
        errors.count(StreamErrorCounts.Kind.CUT_SECTION);
      }
      joined.clear();
      spareJoins.push(joined);
      state.joined = null;
      joining.remove(state);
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

    @Nullable ByteBuffer joined;

    /** The section_number that comes next, or 0 after a datagram's last section. */
    int nextPart;

    boolean joinedHasLlc;
    int deltaT;
    boolean inBurst;
    long heardAt;
    long nextBurstAt = Long.MIN_VALUE;
  }
}
