package org.airguide.store.part;

import java.io.IOException;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Numbers in rising order, in parts of a page each. It never changes. */
final class SortedRun {
  /** With its row's header, a part of this size fills a page of the database. */
  private static final int PAGE_BYTES = 4030;

  static final String COLUMNS = "SELECT part, first_block, last_block, weight, entries, firsts";

  /** The key of its first page. The others follow it. */
  final long key;

  final long firstBlock;
  final long lastBlock;

  /** How many rows those blocks had when it was written. */
  final long weight;

  final int entries;
  final List<Part<long[]>> pages = new ArrayList<>();
  private final long[] firsts;

  SortedRun(ResultSet row) throws SQLException, IOException {
    key = row.getLong(1);
    firstBlock = row.getLong(2);
    lastBlock = row.getLong(3);
    weight = row.getLong(4);
    entries = row.getInt(5);
    byte[] bytes = PartTable.checked(row.getBytes(6));
    firsts = new long[bytes.length / Long.BYTES];
    for (int i = 0; i < firsts.length; i++) {
      firsts[i] = FieldReader.fixed(bytes, i * Long.BYTES, Long.BYTES);
      pages.add(new Part<>(key + i, SortedRun::parse, page -> page.length * Long.BYTES));
    }
  }

  /** Writes the pages of some sorted numbers, less repeats, and gives the first number of each. */
  static byte[] writePages(PartTable parts, long[] sorted, int count) throws IOException {
    FieldWriter firsts = new FieldWriter();
    FieldWriter steps = new FieldWriter();
    FieldWriter page = new FieldWriter();
    for (int at = 0; at < count; ) {
      firsts.fixed(Long.BYTES, sorted[at]);
      steps.reset();
      int written = 0;
      for (long last = 0; at < count && steps.size() < PAGE_BYTES; last = sorted[at++]) {
        if (written == 0 || sorted[at] != last) {
          steps.varint(sorted[at] - last);
          written++;
        }
      }
      page.reset();
      parts.write(parts.newKey(), page.varint(written).raw(steps).withChecksum());
    }
    return firsts.withChecksum();
  }

  /** The first page that may hold a number or any above it. */
  int pageOf(long number) {
    return Math.max(0, indexOf(firsts, number) - 1);
  }

  /** Whether there is such a page, and it starts at or below a number. */
  boolean reaches(int page, long number) {
    return page < firsts.length && firsts[page] <= number;
  }

  /** The place of the first that is not below a number. */
  static int indexOf(long[] sorted, long number) {
    int found = Arrays.binarySearch(sorted, number);
    return found < 0 ? -found - 1 : found;
  }

  private static long[] parse(byte[] bytes) {
    FieldReader in = new FieldReader(bytes, 0);
    long[] numbers = new long[in.count()];
    long last = 0;
    for (int i = 0; i < numbers.length; i++) {
      last += in.varint();
      numbers[i] = last;
    }
    return numbers;
  }
}
