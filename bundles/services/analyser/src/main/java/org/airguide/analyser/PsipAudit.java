package org.airguide.analyser;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import org.airguide.base.bytes.ByteReader;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.si.Section;
import org.airguide.base.si.SubTable;

/** Follows which of ATSC 1.0's EITs have come. Each holds three hours, from the present ones on. */
final class PsipAudit {
  private static final int BASE_PID = 0x1FFB;
  private static final int MGT = 0xC7;
  private static final int TVCT = 0xC8;
  private static final int CVCT = 0xC9;
  private static final int EIT = 0xCB;
  private static final int STT = 0xCD;
  private static final int FIRST_EIT = 0x100;
  private static final int EITS = 128;
  private static final int MAX_TABLES = 16_384;
  private static final long GPS_EPOCH = 315_964_800;

  /** The k of EIT-k, by its PID. */
  private final Map<Integer, Integer> slots = new HashMap<>();

  /** By k and the source_id. */
  private final Map<Integer, SubTable> tables = new HashMap<>();

  private final Set<Integer> sources = new HashSet<>();
  private final SubTable masterGuide = new SubTable(false);
  private OptionalLong firstSegment = OptionalLong.empty();
  private int stream = -1;

  boolean hasGuide() {
    return masterGuide.isHeard();
  }

  void section(int pid, byte[] bytes, int length) throws MalformedException {
    int id = bytes[0] & 0xFF;
    if (id < MGT || !SubTable.isCurrent(bytes, length)) {
      return;
    }
    Integer slot = slots.get(pid);
    if (id == EIT && slot != null && tables.size() < MAX_TABLES) {
      sources.add(Section.u16(bytes, 3));
      tables
          .computeIfAbsent(slot << 16 | Section.u16(bytes, 3), any -> new SubTable(false))
          .take(bytes, length);
    } else if (pid == BASE_PID) {
      ByteReader in = new Section(bytes, length).body();
      in.skip(1);
      if (id == STT) {
        firstSegment =
            OptionalLong.of((GPS_EPOCH + in.u32() - in.u8()) / ScheduleCoverage.SEGMENT_SECONDS);
      } else if (id == TVCT || id == CVCT) {
        stream = Section.u16(bytes, 3);
      } else if (id == MGT && masterGuide.take(bytes, length)) {
        masterGuide(in);
      }
    }
  }

  /** Adds what is known of the schedule, which is the same for all services of the origin. */
  void finish(Map<String, ScheduleCoverage> coverages) {
    ScheduleCoverage coverage = new ScheduleCoverage();
    coverage.first = firstSegment;
    for (int slot : slots.values()) {
      for (int source : sources) {
        if (!tables.getOrDefault(slot << 16 | source, new SubTable(false)).isComplete()) {
          coverage.incomplete.set(slot);
          break;
        }
      }
    }
    coverages.put("atsc:" + stream, coverage);
  }

  private void masterGuide(ByteReader in) throws MalformedException {
    slots.clear();
    tables.clear();
    for (int left = in.u16(); left > 0; left--) {
      int slot = in.u16() - FIRST_EIT;
      int pid = in.u16() & 0x1FFF;
      if (slot >= 0 && slot < EITS) {
        slots.put(pid, slot);
      }
      in.skip(5);
      in.skip(in.u16() & 0xFFF);
    }
  }
}
