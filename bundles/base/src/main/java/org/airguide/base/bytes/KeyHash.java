package org.airguide.base.bytes;

/**
 * A 64-bit hash for keys. It is stored, so it never changes, and it is no defence against forgery.
 */
public final class KeyHash {
  private KeyHash() {}

  /** FNV-1a over UTF-16 code units. */
  public static long of(String text) {
    long hash = 0xcbf29ce484222325L;
    for (int i = 0; i < text.length(); i++) {
      hash = (hash ^ text.charAt(i)) * 0x100000001b3L;
    }
    return hash;
  }
}
