package org.airguide.writers.eit;

import java.time.Instant;
import org.airguide.base.bytes.ByteWriter;
import org.airguide.base.si.Section;

/** One showing of a programme. Times are in seconds. */
final class Event {
  static final int HEADER = 12;
  static final int LONGEST = 100 * 3600 - 1;

  // The values of running_status (EN 300 468 table 6).
  static final int UNDEFINED = 0;
  static final int NOT_RUNNING = 1;
  static final int RUNNING = 4;

  /** It rises with the start. The event_id is its low 16 bits. */
  final long number;

  final long start;
  final int duration;
  final byte[] descriptors;

  Event(long number, long start, int duration, byte[] descriptors) {
    this.number = number;
    this.start = start;
    this.duration = duration;
    this.descriptors = descriptors;
  }

  long end() {
    return start + duration;
  }

  /** Its bytes in a section, where descriptors longer than {@code most} lose the description. */
  int length(int most) {
    return HEADER
        + (descriptors.length <= most
            ? descriptors.length
            : EventDescriptors.briefLength(descriptors));
  }

  void writeTo(ByteWriter out, int runningStatus, int most) {
    int loop = length(most) - HEADER;
    // start_time is coded as the TDT's UTC_time is.
    out.u16((int) number & 0xFFFF).bytes(Section.timeTable(Instant.ofEpochSecond(start)), 3, 5);
    out.u8(bcd(duration / 3600)).u8(bcd(duration / 60 % 60)).u8(bcd(duration % 60));
    out.u16(runningStatus << 13 | loop).bytes(descriptors, 0, loop);
  }

  private static int bcd(int value) {
    return (value / 10) << 4 | value % 10;
  }
}
