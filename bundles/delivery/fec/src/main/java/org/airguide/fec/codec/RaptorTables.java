package org.airguide.fec.codec;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.util.Objects.requireNonNull;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.StreamTokenizer;
import java.io.UncheckedIOException;

/** The constant tables of the Raptor codes, which lie beside this class as text. */
final class RaptorTables {
  /** V0, V1, V2 and V3, one after another. */
  private static final int[] RANDOM = read("random.txt", 4 * 256);

  private RaptorTables() {}

  /** The entry of one of V0 to V3, at an index that is taken modulo 256. */
  static int random(int table, int index) {
    return RANDOM[table << 8 | (index & 0xFF)];
  }

  /** Reads unsigned 32-bit numbers. */
  static int[] read(String name, int count) {
    try (InputStream in = requireNonNull(RaptorTables.class.getResourceAsStream(name), name)) {
      StreamTokenizer numbers =
          new StreamTokenizer(new BufferedReader(new InputStreamReader(in, US_ASCII)));
      numbers.commentChar('#');
      int[] table = new int[count];
      for (int i = 0; i < count; i++) {
        if (numbers.nextToken() != StreamTokenizer.TT_NUMBER) {
          throw new IOException(name + " ends after " + i + " numbers");
        }
        table[i] = (int) (long) numbers.nval;
      }
      return table;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
