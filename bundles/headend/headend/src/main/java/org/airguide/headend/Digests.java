package org.airguide.headend;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;

/** Tells contents apart. It is no defence against forgery. */
final class Digests {
  private Digests() {}

  static MessageDigest md5() {
    try {
      return MessageDigest.getInstance("MD5");
    } catch (NoSuchAlgorithmException e) {
      throw new AssertionError("every Java platform has MD5", e);
    }
  }
}
