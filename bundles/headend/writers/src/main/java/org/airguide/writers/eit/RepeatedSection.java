package org.airguide.writers.eit;

import java.util.function.LongFunction;
import org.airguide.dvbh.ts.PacketSync;

/** A section that is sent again and again, and written only when it is. */
final class RepeatedSection {
  final int pid;

  /** The table_id and table_id_extension. */
  final int subTable;

  /** The most bits that its packets take. */
  final int bits;

  /** Gives its bytes as of a second. */
  final LongFunction<byte[]> bytes;

  RepeatedSection(int pid, int tableId, int extension, int longest, LongFunction<byte[]> bytes) {
    this.pid = pid;
    this.subTable = tableId << 16 | extension;
    this.bits = (longest / (PacketSync.PACKET - 4) + 1) * PacketSync.PACKET * 8;
    this.bytes = bytes;
  }
}
