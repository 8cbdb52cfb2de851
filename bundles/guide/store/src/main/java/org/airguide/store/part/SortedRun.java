package org.airguide.store.part;

import java.io.IOException;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.function.LongConsumer;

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
  final ArrayList<Part<long[]>> pages = new ArrayList<>();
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

  /** Writes the pages of some sorted numbers, and gives the first number of each. */
  static byte[] writePages(PartTable parts, long[] sorted, int count, boolean repeats)
      throws IOException {
    FieldWriter firsts = new FieldWriter();
    FieldWriter steps = new FieldWriter();
    FieldWriter page = new FieldWriter();
    for (int at = 0; at < count; ) {
      firsts.fixed(Long.BYTES, sorted[at]);
      steps.reset();
      int written = 0;
      for (long last = 0; at < count && steps.size() < PAGE_BYTES; last = sorted[at++]) {
        if (repeats || written == 0 || sorted[at] != last) {
          steps.varint(sorted[at] - last);
          written++;
        }
      }
      page.reset();
      parts.write(parts.newKey(), page.varint(written).raw(steps).withChecksum());
    }
    return firsts.withChecksum();
  }

  /**
   * Shows the entries in a narrow range. They are hashes, and evenly spread, so their place is
   * guessed: a binary search would miss the processor's cache at each step.
   */
  void probe(PartTable parts, long low, long high, LongConsumer action) throws IOException {
    int last = firsts.length - 1;
    int page = guess(low, Long.MIN_VALUE, Long.MAX_VALUE, firsts.length);
    while (page > 0 && firsts[page] >= low) {
      page--;
    }
    while (page < last && firsts[page + 1] < low) {
      page++;
    }
    for (; page <= last && firsts[page] <= high; page++) {
      long[] numbers = pages.get(page).get(parts);
      int at =
          guess(low, firsts[page], page < last ? firsts[page + 1] : Long.MAX_VALUE, numbers.length);
      while (at > 0 && numbers[at - 1] >= low) {
        at--;
      }
      for (; at < numbers.length && numbers[at] <= high; at++) {
        if (numbers[at] >= low) {
          action.accept(numbers[at]);
        }
      }
    }
  }

  private static int guess(long number, long first, long end, int count) {
    long place = ((number >> 32) - (first >> 32)) * count / ((end >> 32) - (first >> 32) + 1);
    return place < 0 ? 0 : (int) place;
  }

  /** The first page that may hold a number or any above it. */
  int pageOf(long number) {
    int found = Arrays.binarySearch(firsts, number);
    return Math.max(0, (found < 0 ? -found - 1 : found) - 1);
  }

  /** Shows the entries in a range, which it reads past the cache and decodes only so far. */
  void scan(PartTable parts, long low, long high, LongConsumer action) throws IOException {
    for (int page = pageOf(low); page < firsts.length && firsts[page] <= high; page++) {
      FieldReader in = new FieldReader(parts.read(key + page), 0);
      long number = 0;
      for (int left = in.count(); left > 0; left--) {
        number += in.varint();
        if (number > high) {
          return;
        } else if (number >= low) {
          action.accept(number);
        }
      }
    }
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
