package org.airguide.dvbh.ts;

import org.airguide.base.si.MpegCrc;

/**
 * Joins the payloads of one PID into sections. Some senders get the continuity counter wrong, so a
 * jump is counted, but the CRC decides whether the section stands. A PID may also carry private
 * data that is not in sections, so its damage counts only once it is known to carry them.
 */
final class SectionAssembler {
  private static final int HEADER = 3;
  private static final int MAX_SECTION = 4096;
  private static final int MPE_TABLE = 0x3E;
  private static final int MPE_FEC_TABLE = 0x78;
  private static final int STUFFING_TABLE = 0x72;
  private static final int TIME_OFFSET_TABLE = 0x73;
  private static final int UNKNOWN = -1;

  private final int pid;
  private final Demultiplexer.Sections sections;
  private final StreamErrorCounts counted;
  private StreamErrorCounts errors = new StreamErrorCounts();
  private final byte[] section = new byte[MAX_SECTION];
  private final byte[] previous = new byte[PacketSync.PACKET];
  private int previousLength;
  private int filled;
  private int counter = UNKNOWN;
  private boolean gapExpected;
  private boolean jumped;
  private boolean stood;
  private boolean stuck;
  private boolean repeated;
  private boolean lastWasPlausible;

  SectionAssembler(int pid, Demultiplexer.Sections sections, StreamErrorCounts errors) {
    this.pid = pid;
    this.sections = sections;
    this.counted = errors;
  }

  /** Notes that the PID carries sections, and counts its damage so far. */
  void confirm() {
    if (!errors.equals(counted)) {
      counted.add(errors);
      errors = counted;
    }
  }

  void count(StreamErrorCounts.Kind kind) {
    errors.count(kind);
  }

  void expectGap() {
    gapExpected = true;
  }

  void take(byte[] bytes, int from, int end, boolean starts, int next) {
    if (!follows(bytes, from, end, next)) {
      return;
    }
    if (!starts) {
      if (filled > 0) {
        append(bytes, from, end);
      }
      return;
    }
    int at = from + 1 + (bytes[from] & 0xFF);
    if (at > end) {
      errors.count(StreamErrorCounts.Kind.BAD_PACKET);
      filled = 0;
      return;
    }
    if (filled > 0) {
      append(bytes, from + 1, at);
    }
    if (filled > 0) {
      errors.count(StreamErrorCounts.Kind.CUT_SECTION);
      filled = 0;
    }
    while (at < end && bytes[at] != (byte) 0xFF) {
      jumped = false;
      stood = false;
      at = append(bytes, at, end);
    }
  }

  /** False for the one repeat of a packet that the standard allows. */
  private boolean follows(byte[] bytes, int from, int end, int next) {
    boolean same = next == counter;
    // Where the counter never moves, two packets of like data are no repeat.
    repeated = same && !stuck && !repeated && isPrevious(bytes, from, end);
    if (repeated) {
      return false;
    }
    if (counter != UNKNOWN && next != ((counter + 1) & 15)) {
      jumped = true;
      stood |= same;
      if (gapExpected) {
        gapExpected = false;
        filled = 0;
      } else {
        errors.count(StreamErrorCounts.Kind.CONTINUITY);
      }
    }
    stuck &= same;
    counter = next;
    previousLength = end - from;
    System.arraycopy(bytes, from, previous, 0, previousLength);
    return true;
  }

  private boolean isPrevious(byte[] bytes, int from, int end) {
    for (int i = 0; i < previousLength && previousLength == end - from; i++) {
      if (previous[i] != bytes[from + i]) {
        return false;
      }
    }
    return previousLength == end - from;
  }

  /** Takes bytes up to the end of the section, and tells where that was. */
  private int append(byte[] bytes, int from, int end) {
    int at = from;
    while (filled < HEADER && at < end) {
      section[filled++] = bytes[at++];
    }
    if (filled < HEADER) {
      return end;
    }
    int length = HEADER + ((section[1] & 15) << 8 | (section[2] & 0xFF));
    if (length > MAX_SECTION) {
      errors.count(StreamErrorCounts.Kind.BAD_PACKET);
      filled = 0;
      return end;
    }
    int count = Math.min(length - filled, end - at);
    System.arraycopy(bytes, at, section, filled, count);
    filled += count;
    if (filled == length) {
      filled = 0;
      deliver(length);
    }
    return at + count;
  }

  private void deliver(int length) {
    // It has no CRC whatever its syntax bit says, and its bytes mean nothing (EN 300 468 5.2.8).
    if (section[0] == STUFFING_TABLE) {
      return;
    }
    boolean hasCrc = section[1] < 0 || section[0] == TIME_OFFSET_TABLE;
    if (hasCrc ? MpegCrc.of(section, length) != 0 : jumped) {
      errors.count(hasCrc ? StreamErrorCounts.Kind.CRC : StreamErrorCounts.Kind.CUT_SECTION);
      return;
    }
    boolean plausible = isPlausibleMpe();
    if (hasCrc || (plausible && lastWasPlausible)) {
      confirm();
    }
    lastWasPlausible = plausible;
    stuck |= stood;
    boolean claimsMpe = section[0] == MPE_TABLE || section[0] == MPE_FEC_TABLE;
    if (claimsMpe && !plausible && !errors.equals(counted)) {
      return;
    }
    sections.section(pid, section, length);
  }

  /** MPE may have a checksum in place of a CRC. Its fixed bits then tell it from noise. */
  private boolean isPlausibleMpe() {
    return section[0] == MPE_TABLE && (section[1] & 0x30) == 0x30 && (section[5] & 0xFD) == 0xC1;
  }
}
