package org.airguide.dvbh.ts;

/** Finds the packets in a stream of bytes, and finds them again after a slip. */
public final class PacketSync {
  public static final int PACKET = 188;
  public static final byte SYNC = 0x47;

  /** With a time stamp before each packet, or Reed-Solomon parity after it. */
  private static final int[] SIZES = {PACKET, 192, 204};

  /** MPE may itself carry packets, so one sync byte proves nothing. */
  private static final int LOCK = 5;

  /** Takes packets. */
  public interface Packets {
    /** Takes the 188 bytes from an offset. They are lent for this call. */
    void packet(byte[] bytes, int at);
  }

  private final Packets packets;
  private final StreamErrorCounts errors;
  private final byte[] buffer = new byte[16 * 1024];
  private int at;
  private int end;
  private int size;

  public PacketSync(Packets packets, StreamErrorCounts errors) {
    this.packets = packets;
    this.errors = errors;
  }

  /** Whether packets run from somewhere in these first bytes of a stream to their end. */
  public static boolean recognises(byte[] head) {
    for (int size : SIZES) {
      for (int start = 0; start + PACKET <= head.length; start++) {
        int run = run(head, start, head.length, size, Integer.MAX_VALUE);
        boolean wholeFile = start == (size == 192 ? 4 : 0) && head.length % size == 0;
        if (start + run * size >= head.length && (run >= 3 || wholeFile)) {
          return true;
        }
      }
    }
    return false;
  }

  public void push(byte[] bytes, int length) {
    for (int from = 0; from < length; ) {
      int kept = Math.min(at, end);
      System.arraycopy(buffer, kept, buffer, 0, end - kept);
      at -= kept;
      end -= kept;
      int count = Math.min(length - from, buffer.length - end);
      System.arraycopy(bytes, from, buffer, end, count);
      from += count;
      end += count;
      drain(false);
    }
  }

  /** Ends the stream, or starts another. */
  public void finish() {
    drain(true);
    at = 0;
    end = 0;
    size = 0;
  }

  private void drain(boolean last) {
    while (at + PACKET <= end && (size != 0 || lock(last))) {
      if (buffer[at] == SYNC) {
        packets.packet(buffer, at);
        at += size;
      } else {
        errors.count(StreamErrorCounts.Kind.SYNC);
        // If bytes were lost, the next packet began within the last.
        at = Math.max(0, at - size + 1);
        size = 0;
      }
    }
  }

  private boolean lock(boolean last) {
    for (; at + (last ? PACKET : LOCK * 204) <= end; at++) {
      for (int i = 0; i < SIZES.length && buffer[at] == SYNC; i++) {
        int run = run(buffer, at, end, SIZES[i], LOCK);
        if (run == LOCK || (last && at + run * SIZES[i] >= end)) {
          size = SIZES[i];
          return true;
        }
      }
    }
    return false;
  }

  private static int run(byte[] bytes, int start, int end, int size, int most) {
    int run = 0;
    while (run < most && start + run * size < end && bytes[start + run * size] == SYNC) {
      run++;
    }
    return run;
  }
}
