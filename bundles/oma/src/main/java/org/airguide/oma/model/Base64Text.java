package org.airguide.oma.model;

import java.util.Base64;
import java.util.Optional;

/** Base64 as XML holds it, with white space anywhere. */
final class Base64Text {
  private Base64Text() {}

  static Optional<byte[]> decode(String text) {
    try {
      return Optional.of(Base64.getDecoder().decode(text.replaceAll("\\s", "")));
    } catch (IllegalArgumentException e) {
      return Optional.empty();
    }
  }
}
