package org.airguide.analyser;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.airguide.base.si.EitSection;
import org.airguide.base.si.Section;
import org.airguide.base.si.SubTable;

/** When each section of one sub-table came. Times are in milliseconds since reception began. */
final class SubTableAudit {
  private static final int UNHEARD = -1;

  /** The longest that a section of one class was waited for. */
  static final class Wait {
    final RepetitionClass kind;

    /** Whatever happened meanwhile. */
    int longest;

    /** While nothing was lost, and which section that was. */
    int undamaged;

    int section;

    Wait(RepetitionClass kind) {
      this.kind = kind;
    }
  }

  final int tableId;

  /** The DVB URL of the service or the multiplex that it describes, or empty. */
  final String subject;

  final SubTable sections;
  final UndamagedTime reception;
  final List<Wait> waits = new ArrayList<>(2);

  /** The sections that have come in any version. */
  final BitSet everHeard = new BitSet();

  /** When the version in force was first heard, or the sub-table first announced. */
  int since;

  /** When something last said that it is on air. */
  int until;

  private int[] heardAt = {};
  private int version = UNHEARD;

  SubTableAudit(int tableId, String subject, UndamagedTime reception, int now) {
    this.tableId = tableId;
    this.subject = subject;
    this.reception = reception;
    sections = new SubTable(tableId >= EitSection.SCHEDULE && tableId < Section.TDT);
    since = now;
    until = now;
  }

  /** Notes a section with the syntax bit, and tells whether it is news. */
  boolean take(byte[] bytes, int length, int now, int firstCurrent) {
    boolean isNews = sections.take(bytes, length);
    if (isNews && version != (bytes[5] >> 1 & 31)) {
      // A new version may have other sections, so what came before says nothing of them.
      since = version == UNHEARD ? since : now;
      version = bytes[5] >> 1 & 31;
      Arrays.fill(heardAt, UNHEARD);
    }
    heard(bytes[6] & 0xFF, sections.last(), now, firstCurrent);
    return isNews;
  }

  void heard(int number, int last, int now, int firstCurrent) {
    int known = heardAt.length;
    if (Math.max(number, last) >= known) {
      heardAt = Arrays.copyOf(heardAt, Math.max(number, last) + 1);
      Arrays.fill(heardAt, known, heardAt.length, UNHEARD);
    }
    until = now;
    waited(number, firstCurrent);
    heardAt[number] = now;
    everHeard.set(number);
  }

  int version() {
    return version;
  }

  /** The room that it takes, in sections. */
  int size() {
    return heardAt.length;
  }

  boolean has(int number) {
    return number < heardAt.length && heardAt[number] != UNHEARD;
  }

  /** The sections that are known to be due. Of an unheard segment or sub-table, its first. */
  BitSet missing() {
    BitSet missing = sections.missing();
    if (everHeard.isEmpty()) {
      missing.set(0);
    }
    return missing;
  }

  /** Counts the time from when a section last came, or became due, up to {@link #until}. */
  void waited(int number, int firstCurrent) {
    Wait wait = waitOf(RepetitionClass.of(tableId, number, firstCurrent));
    int from = has(number) ? heardAt[number] : since;
    wait.longest = Math.max(wait.longest, until - from);
    int undamaged = until - from > wait.undamaged ? reception.longestWithin(from, until) : 0;
    if (undamaged > wait.undamaged) {
      wait.undamaged = undamaged;
      wait.section = number;
    }
  }

  private Wait waitOf(RepetitionClass kind) {
    for (Wait wait : waits) {
      if (wait.kind == kind) {
        return wait;
      }
    }
    waits.add(new Wait(kind));
    return waits.get(waits.size() - 1);
  }
}
