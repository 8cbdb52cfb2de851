package org.airguide.dvbh.si;

import java.util.List;
import java.util.Optional;
import org.airguide.base.bytes.ByteReader;
import org.airguide.base.bytes.ByteWriter;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.si.SiDescriptor;

/** The time_slice_fec_identifier descriptor (EN 301 192 9.5). */
public final class TimeSliceFecDescriptor {
  public static final int TAG = 0x77;

  /** The most that max_burst_duration and max_average_rate can say. */
  public static final int LONGEST_BURST_MILLIS = 5120;

  public static final int MOST_KILOBITS = 2048;
  public static final TimeSliceFecDescriptor NONE = new TimeSliceFecDescriptor(false, false, 0, 0);

  public final boolean timeSliced;
  public final boolean hasFec;

  /** The rows of an MPE-FEC frame. */
  public final int rows;

  public final int maxBurstMillis;

  public TimeSliceFecDescriptor(boolean timeSliced, boolean hasFec, int rows, int maxBurstMillis) {
    this.timeSliced = timeSliced;
    this.hasFec = hasFec;
    this.rows = rows;
    this.maxBurstMillis = maxBurstMillis;
  }

  /** Its fields are defined for time_slice_fec_id 0 alone. */
  public static TimeSliceFecDescriptor read(ByteReader in) throws MalformedException {
    int flags = in.u8();
    int burst = in.u8();
    return (in.u8() & 15) != 0
        ? NONE
        : new TimeSliceFecDescriptor(
            flags >= 0x80, (flags >> 5 & 3) == 1, 256 * ((flags & 7) + 1), 20 * (burst + 1));
  }

  /** The descriptor's body. It gives the highest average rate that the field can. */
  public byte[] write() {
    int flags = (timeSliced ? 0x80 : 0) | (hasFec ? 0x20 : 0) | 0x18 | (rows / 256 - 1);
    return new ByteWriter()
        .u8(flags)
        .u8(timeSliced ? Math.min(255, (maxBurstMillis - 1) / 20) : 0xFF)
        .u8(0x70)
        .toByteArray();
  }

  static Optional<TimeSliceFecDescriptor> in(List<SiDescriptor> loop) throws MalformedException {
    for (SiDescriptor descriptor : loop) {
      if (descriptor.tag == TAG) {
        return Optional.of(read(descriptor.body()));
      }
    }
    return Optional.empty();
  }
}
