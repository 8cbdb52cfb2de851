package org.airguide.analyser;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;

/**
 * The stretches of one PID's reception in which nothing was lost. A section that is absent through
 * one of them was not sent. Times are in milliseconds.
 */
final class UndamagedTime {
  private static final int MAX_STRETCHES = 1024;

  /** No limit is shorter, so a shorter stretch proves nothing. */
  private static final int SHORTEST = 2000;

  private final Deque<int[]> earlier = new ArrayDeque<>();
  private long faults;
  private int from;
  private int to;

  /**
   * Notes a section. A loss shows only with the PID's next packet, so it may lie anywhere since the
   * section before.
   *
   * @param faultsSoFar differs from the last if anything was lost
   */
  void heard(int now, long faultsSoFar) {
    if (faultsSoFar != faults) {
      faults = faultsSoFar;
      if (to - from > SHORTEST) {
        earlier.addLast(new int[] {from, to});
      }
      if (earlier.size() > MAX_STRETCHES) {
        earlier.removeFirst();
      }
      from = now;
    }
    to = now;
  }

  /** The longest undamaged part of an interval. */
  int longestWithin(int start, int end) {
    int longest = Math.max(0, Math.min(end, to) - Math.max(start, from));
    for (Iterator<int[]> back = earlier.descendingIterator(); start < from && back.hasNext(); ) {
      int[] stretch = back.next();
      if (stretch[1] <= start) {
        break;
      }
      longest = Math.max(longest, Math.min(end, stretch[1]) - Math.max(start, stretch[0]));
    }
    return longest;
  }
}
