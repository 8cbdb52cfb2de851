package org.airguide.writers.eit;

import org.airguide.base.bytes.ByteWriter;
import org.airguide.base.si.Section;

/** What present/following and schedule sections share (EN 300 468 5.2.4). */
final class EitHeader {
  static final int PID = 0x12;

  /** The bytes of a section that has no events. */
  static final int EMPTY = Section.OVERHEAD + 6;

  static final int MAX_EVENT_BYTES = 4096 - EMPTY;

  private EitHeader() {}

  /** Starts a section's body. */
  static ByteWriter body(EitSettings settings, SiService service, int segmentLast, int lastTable) {
    return new ByteWriter()
        .u16(settings.transportStream + service.multiplex)
        .u16(settings.network)
        .u8(segmentLast)
        .u8(lastTable);
  }
}
