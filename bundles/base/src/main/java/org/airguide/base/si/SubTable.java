package org.airguide.base.si;

import java.util.Arrays;
import java.util.BitSet;

/**
 * Which sections of one sub-table are on air, and which have come. It tells a repeat by the header
 * and the CRC that the section bears, and then allocates nothing.
 */
public final class SubTable {
  private static final int SEGMENT = 8;

  private final boolean segmented;
  private final BitSet received = new BitSet();

  /** The sections that are due, and have not come. */
  private final BitSet missing = new BitSet();

  private int[] crcs = {};
  private int version = -1;
  private int last = -1;

  /**
   * Makes one of which nothing has come.
   *
   * @param segmented whether it is an EIT schedule, whose segments may each end early
   */
  public SubTable(boolean segmented) {
    this.segmented = segmented;
  }

  /** Whether a section has the syntax bit, is in force, and has a number that can be right. */
  public static boolean isCurrent(byte[] section, int length) {
    return length >= Section.OVERHEAD
        && section[1] < 0
        && (section[5] & 1) != 0
        && (section[6] & 0xFF) <= (section[7] & 0xFF);
  }

  /** Notes a section that {@link #isCurrent}, and tells whether it is news. */
  public boolean take(byte[] section, int length) {
    int number = section[6] & 0xFF;
    int crc = Section.u16(section, length - 4) << 16 | Section.u16(section, length - 2) | 1;
    boolean isNews = number >= crcs.length || crcs[number] != crc;
    if (!isNews && received.get(number)) {
      return false;
    }
    // Some senders give each section a version of its own. A repeat shows that it still holds.
    if (isNews && version != (section[5] >> 1 & 31)) {
      version = section[5] >> 1 & 31;
      received.clear();
      missing.clear();
      last = -1;
    }
    extend(section[7] & 0xFF);
    if (segmented) {
      int end = Math.min(Math.min(EitSection.segmentLast(section), last), number | (SEGMENT - 1));
      missing.set(number & -SEGMENT, Math.max(end, number) + 1);
    }
    crcs[number] = crc;
    received.set(number);
    missing.andNot(received);
    return isNews;
  }

  /** Has each section count as news once more. */
  public void offerAgain() {
    Arrays.fill(crcs, 0);
  }

  public boolean isHeard() {
    return last >= 0;
  }

  public boolean isComplete() {
    return isHeard() && missing.isEmpty();
  }

  /** The highest section number of the version in force. */
  public int last() {
    return last;
  }

  /** The numbers of the sections that are known to be due. Of an unheard segment, its first. */
  public BitSet missing() {
    return (BitSet) missing.clone();
  }

  private void extend(int to) {
    for (; last < to; last++) {
      missing.set(last + 1, !segmented || (last + 1) % SEGMENT == 0);
    }
    if (crcs.length != last + 1) {
      crcs = Arrays.copyOf(crcs, last + 1);
    }
  }
}
