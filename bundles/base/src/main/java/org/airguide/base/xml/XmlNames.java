package org.airguide.base.xml;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;

/** The local names that one thing may have, in any case. */
public final class XmlNames {
  private final String[] names;

  /** The {@link #bitOf bit} of each. */
  final long bits;

  /** Takes the usual name first. */
  public XmlNames(String... names) {
    this.names = names;
    long all = 0;
    for (String name : names) {
      all |= bitOf(name, 0);
    }
    bits = all;
  }

  /**
   * One of 64 bits for the local name that starts at a place, whatever its case. Most names that a
   * view asks for are absent, and an element's bits say so at once.
   */
  static long bitOf(String key, int start) {
    int length = key.length() - start;
    return length == 0
        ? 1
        : 1L
            << (11 * length + 3 * folded(key.charAt(start)) + folded(key.charAt(key.length() - 1)));
  }

  public String first() {
    return names[0];
  }

  public List<String> all() {
    return Collections.unmodifiableList(Arrays.asList(names));
  }

  public boolean has(String name) {
    return has(name, 0);
  }

  boolean has(String key, int start) {
    int length = key.length() - start;
    for (String name : names) {
      if (name.length() == length
          && (name.equals(key) || key.regionMatches(true, start, name, 0, length))) {
        return true;
      }
    }
    return false;
  }

  private static int folded(char c) {
    return (c < 0x80 ? c : Character.toLowerCase(Character.toUpperCase(c))) | 0x20;
  }
}
