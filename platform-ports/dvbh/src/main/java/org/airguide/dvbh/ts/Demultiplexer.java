package org.airguide.dvbh.ts;

import java.util.BitSet;
import java.util.Set;
import org.airguide.base.si.Section;
import org.jspecify.annotations.Nullable;

/**
 * Sorts packets by PID, and gives their whole sections. It allocates nothing for a PID that it has
 * met.
 */
public final class Demultiplexer implements PacketSync.Packets {
  public static final int NULL_PID = 0x1FFF;

  /** ATSC may have 128 for its events, and as many for their texts. */
  private static final int MAX_PIDS = 384;

  /** Those below are reserved for tables (EN 300 468 5.1.3). */
  private static final int FIRST_FREE_PID = 0x20;

  /** Takes sections. */
  public interface Sections {
    /** Takes a section whose CRC, if it has one, is right. It starts the array, which is lent. */
    void section(int pid, byte[] bytes, int length);
  }

  public final RecordingClock clock = new RecordingClock();
  private final Sections sections;
  private final StreamErrorCounts errors;
  private final @Nullable SectionAssembler[] assemblers = new SectionAssembler[NULL_PID];
  private final BitSet wanted = new BitSet();
  private final BitSet inSections = new BitSet();
  private int assembling;
  private long soundPackets;

  /** It starts by taking every PID. */
  public Demultiplexer(Sections sections, StreamErrorCounts errors) {
    this.sections = sections;
    this.errors = errors;
    wanted.set(0, NULL_PID);
    inSections.set(0, FIRST_FREE_PID);
  }

  public static int pid(byte[] packet, int at) {
    return (packet[at + 1] & 0x1F) << 8 | (packet[at + 2] & 0xFF);
  }

  /** Takes only these PIDs from now on, and forgets what the others had begun. */
  public void filter(Set<Integer> pids) {
    wanted.clear();
    pids.forEach(wanted::set);
    pids.forEach(this::expectSections);
    for (int pid = 0; pid < NULL_PID; pid++) {
      if (assemblers[pid] != null && !wanted.get(pid)) {
        assemblers[pid] = null;
        assembling--;
      }
    }
  }

  /** Tells that a table says that this PID carries sections, so anything else on it is damage. */
  public void expectSections(int pid) {
    inSections.set(pid);
    SectionAssembler assembler = pid < NULL_PID ? assemblers[pid] : null;
    if (assembler != null) {
      assembler.confirm();
    }
  }

  /** Tells that packets will be missed on purpose, so that the gap is not damage. */
  public void expectGap() {
    for (SectionAssembler assembler : assemblers) {
      if (assembler != null) {
        assembler.expectGap();
      }
    }
  }

  /** The packets so far that had no error flag. */
  public long soundPackets() {
    return soundPackets;
  }

  @Override
  public void packet(byte[] bytes, int at) {
    if (bytes[at + 1] < 0) {
      errors.count(StreamErrorCounts.Kind.ERROR_FLAG);
      return;
    }
    soundPackets++;
    int pid = pid(bytes, at);
    int flags = bytes[at + 3];
    if ((flags & 0x20) != 0 && (bytes[at + 4] & 0xFF) >= 7 && (bytes[at + 5] & 0x10) != 0) {
      long high = (long) Section.u16(bytes, at + 6) << 16 | Section.u16(bytes, at + 8);
      clock.pcr(pid, high << 1 | (bytes[at + 10] >> 7 & 1));
    }
    if (pid == NULL_PID || !wanted.get(pid) || (flags & 0x10) == 0) {
      return;
    }
    SectionAssembler assembler = assemblers[pid];
    int adaptation = (flags & 0x20) == 0 ? 0 : 1 + (bytes[at + 4] & 0xFF);
    int payload = at + 4 + adaptation;
    int end = at + PacketSync.PACKET;
    boolean starts = (bytes[at + 1] & 0x40) != 0;
    if ((flags & 0xC0) != 0 || payload >= end) {
      // A scrambled television service beside the data is no damage.
      if (assembler != null) {
        assembler.count(
            payload >= end ? StreamErrorCounts.Kind.BAD_PACKET : StreamErrorCounts.Kind.SCRAMBLED);
      }
      return;
    }
    if (assembler == null && starts && !isPes(bytes, payload, end)) {
      assembler = admit(pid);
    }
    if (assembler != null) {
      if (adaptation > 1 && bytes[at + 5] < 0) {
        assembler.expectGap();
      }
      assembler.take(bytes, payload, end, starts, flags & 15);
    }
  }

  private @Nullable SectionAssembler admit(int pid) {
    if (assembling == MAX_PIDS) {
      errors.count(StreamErrorCounts.Kind.LIMIT);
      return null;
    }
    assembling++;
    SectionAssembler assembler = new SectionAssembler(pid, sections, errors);
    assemblers[pid] = assembler;
    if (inSections.get(pid)) {
      assembler.confirm();
    }
    return assembler;
  }

  /** No section starts so: it would be a PAT without the syntax bit. */
  private static boolean isPes(byte[] bytes, int at, int end) {
    return at + 3 <= end && bytes[at] == 0 && bytes[at + 1] == 0 && bytes[at + 2] == 1;
  }
}
