package org.airguide.base.si;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import org.airguide.base.bytes.ByteReader;
import org.airguide.base.bytes.MalformedException;

/**
 * One section of an event information table (EN 300 468 5.2.4). Its header can be read in place,
 * with no allocation.
 */
public final class EitSection {
  public static final int PID = 0x12;
  public static final int PRESENT_FOLLOWING = 0x4E;
  public static final int SCHEDULE = 0x50;

  /** Where the events begin. */
  public static final int HEADER = 14;

  /** One event. */
  public static final class Event {
    /** The bytes before its descriptors. */
    public static final int HEADER = 12;

    public static final int NOT_RUNNING = 1;
    public static final int STARTS_SOON = 2;

    public final int id;

    /** It is undefined for the events of a reference service. */
    public final Optional<Instant> start;

    public final Optional<Duration> duration;
    public final int runningStatus;
    public final boolean isScrambled;
    public final ByteReader descriptors;

    public Event(ByteReader in) throws MalformedException {
      id = in.u16();
      start = Section.time(in.u16(), in.u24());
      long seconds = Section.seconds(in.u24(), 99);
      duration = seconds < 0 ? Optional.empty() : Optional.of(Duration.ofSeconds(seconds));
      int status = in.u16();
      runningStatus = status >> 13;
      isScrambled = (status & 0x1000) != 0;
      descriptors = in.slice(status & 0xFFF);
    }
  }

  private EitSection() {}

  /** Whether a section is an EIT's, and has a whole header and a CRC. */
  public static boolean is(byte[] section, int length) {
    return section[0] >= PRESENT_FOLLOWING
        && section[0] < Section.TDT
        && section[1] < 0
        && length >= HEADER + 4;
  }

  /** Whether a table is of the stream that carries it. */
  public static boolean isActual(int tableId) {
    return tableId == PRESENT_FOLLOWING || tableId >> 4 == SCHEDULE >> 4;
  }

  /** The id that a table has in its own stream. */
  public static int asActual(int tableId) {
    return isActual(tableId) ? tableId : tableId < SCHEDULE ? PRESENT_FOLLOWING : tableId - 0x10;
  }

  /** The original network, the transport stream and the service, in 16 bits each. */
  public static long triplet(byte[] section) {
    return (long) Section.u16(section, 10) << 32
        | (long) Section.u16(section, 8) << 16
        | Section.u16(section, 3);
  }

  /** The last section of its segment. In present/following, that is the last of all. */
  public static int segmentLast(byte[] section) {
    return section[0] < SCHEDULE ? section[7] & 0xFF : section[12] & 0xFF;
  }

  /** The last table of its service's schedule. One that cannot be right gives its own id. */
  public static int lastTable(byte[] section) {
    boolean fits = section[0] >= SCHEDULE && section[13] >> 4 == section[0] >> 4;
    return fits ? Math.max(section[13], section[0]) : section[0];
  }

  /** The loop of events. */
  public static ByteReader events(byte[] section, int length) {
    return new ByteReader(ByteBuffer.wrap(section, HEADER, length - HEADER - 4));
  }
}
