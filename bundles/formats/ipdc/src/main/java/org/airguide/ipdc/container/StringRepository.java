package org.airguide.ipdc.container;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.airguide.base.bytes.ByteReader;
import org.airguide.base.bytes.ByteWriter;
import org.airguide.base.bytes.MalformedException;

/** A byte that names the encoding, then strings that end in NUL. Pointers count from that byte. */
public final class StringRepository {
  /** Pointers have 16 bits, so nothing lies further in. */
  static final int REACH = 0x10000 + 3 * 4096;

  private static final int MAX_STRING = 4096;
  private static final int UTF8 = 1;

  private final ByteWriter out = new ByteWriter().u8(UTF8);

  /** Reads strings that follow one another. */
  static List<String> read(byte[] repository, int pointer, int count) throws MalformedException {
    if (pointer >= repository.length) {
      throw new MalformedException("a pointer of " + pointer + " is outside the string repository");
    }
    ByteReader in = new ByteReader(repository);
    in.skip(pointer);
    List<String> strings = new ArrayList<>();
    while (strings.size() < count) {
      String text = in.terminatedString();
      if (text.length() > MAX_STRING) {
        throw new MalformedException("a string is past the limit of " + MAX_STRING + " characters");
      }
      strings.add(text);
    }
    return strings;
  }

  /** Adds strings, and gives the pointer to the first. */
  int add(String... strings) {
    int pointer = out.size();
    Arrays.stream(strings).forEach(out::terminatedString);
    return pointer;
  }

  /** No bytes, if it has no strings. */
  public byte[] bytes() {
    return out.size() == 1 ? new byte[0] : out.toByteArray();
  }
}
