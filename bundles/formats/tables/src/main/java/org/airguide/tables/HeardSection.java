package org.airguide.tables;

import java.util.Locale;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.si.Section;
import org.airguide.base.si.SubTable;

/** A section on its way to the worker. */
public final class HeardSection {
  /** Its sub-table's. */
  public final long key;

  public final byte[] bytes;

  /** What was known of its sub-table when it was handed over. */
  public int last;

  public boolean isComplete;

  private final SubTable table;

  HeardSection(TableReader.Table table, byte[] bytes) {
    this.key = table.key;
    this.table = table.sections;
    this.bytes = bytes;
  }

  public int tableId() {
    return bytes[0] & 0xFF;
  }

  public int number() {
    return bytes[6] & 0xFF;
  }

  public Section section() {
    return new Section(bytes, bytes.length);
  }

  void noteState() {
    last = table.last();
    isComplete = table.isComplete();
  }

  static String leftOut(byte[] section, MalformedException cause) {
    return String.format(
        Locale.ROOT,
        "section %d of table 0x%02x, extension %d, is left out: %s",
        section[6] & 0xFF,
        section[0] & 0xFF,
        Section.u16(section, 3),
        cause.getMessage());
  }
}
