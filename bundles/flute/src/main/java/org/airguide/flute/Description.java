package org.airguide.flute;

import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.airguide.flute.lct.Fdt;
import org.airguide.wire.MalformedException;
import org.jspecify.annotations.Nullable;

/** The attributes of one File element, packed into a string since thousands are kept. */
final class Description {
  /** The most characters of attributes that a file may have. */
  static final int MAX_LENGTH = 8192;

  /** Names that are packed as one character. Those before Content-Type identify the content. */
  private static final List<String> COMMON =
      Collections.unmodifiableList(
          Arrays.asList(
              Fdt.LOCATION,
              Fdt.CONTENT_LENGTH,
              Fdt.TRANSFER_LENGTH,
              Fdt.MD5,
              Fdt.ENCODING,
              "File-ETag",
              Fdt.TYPE,
              Fdt.FEC_ID,
              Fdt.SYMBOL_LENGTH,
              "FEC-OTI-Maximum-Source-Block-Length"));

  private static final int IDENTIFYING = COMMON.indexOf(Fdt.TYPE);

  /** For each attribute: its index in COMMON or else a counted name, then its counted value. */
  private final String packed;

  private Description(String packed) {
    this.packed = packed;
  }

  static Description of(Map<String, String> attributes) throws MalformedException {
    StringBuilder packed = new StringBuilder(160);
    for (Map.Entry<String, String> attribute : attributes.entrySet()) {
      String name = attribute.getKey();
      String value = attribute.getValue();
      if (packed.length() + name.length() + value.length() > MAX_LENGTH) {
        throw new MalformedException(
            "its attributes are past the limit of " + MAX_LENGTH + " characters");
      }
      int common = COMMON.indexOf(name);
      if (common >= 0) {
        packed.append((char) common);
      } else {
        packed.append((char) (COMMON.size() + name.length())).append(name);
      }
      packed.append((char) value.length()).append(value);
    }
    return new Description(packed.toString());
  }

  /** The heap that it takes, with the two-byte characters of Java 8. */
  int overhead() {
    return 56 + 2 * packed.length();
  }

  Map<String, String> attributes() {
    Map<String, String> attributes = new LinkedHashMap<>();
    for (int at = 0; at < packed.length(); ) {
      int code = packed.charAt(at++);
      int nameLength = Math.max(0, code - COMMON.size());
      String name = code < COMMON.size() ? COMMON.get(code) : packed.substring(at, at + nameLength);
      int value = at + nameLength + 1;
      at = value + packed.charAt(value - 1);
      attributes.put(name, packed.substring(value, at));
    }
    return attributes;
  }

  /** The trimmed value of one of the common attributes, or null if it is absent or blank. */
  @Nullable String get(String name) {
    int wanted = COMMON.indexOf(name);
    for (int at = 0; at < packed.length(); ) {
      int code = packed.charAt(at);
      int value = at + Math.max(0, code - COMMON.size()) + 2;
      at = value + packed.charAt(value - 1);
      if (code == wanted) {
        String text = packed.substring(value, at).trim();
        return text.isEmpty() ? null : text;
      }
    }
    return null;
  }

  /** A numeric attribute, or -1 if it is absent or no number. */
  long number(String name) {
    return parse(get(name));
  }

  /** Reads an unsigned number, giving -1 if it is none and the largest long if it is larger. */
  static long parse(@Nullable String text) {
    if (text == null) {
      return -1;
    }
    long value = -1;
    for (int at = text.startsWith("+") ? 1 : 0; at < text.length(); at++) {
      int digit = text.charAt(at) - '0';
      if (digit < 0 || digit > 9) {
        return -1;
      }
      value = value >= Long.MAX_VALUE / 10 ? Long.MAX_VALUE : Math.max(value, 0) * 10 + digit;
    }
    return value;
  }

  /** The Content-Encoding in lower case, or null if the content is sent as it is. */
  @Nullable String encoding() {
    String name = get(Fdt.ENCODING);
    return name == null || name.equalsIgnoreCase("identity") || name.equalsIgnoreCase("null")
        ? null
        : name.toLowerCase(Locale.ROOT);
  }

  /**
   * The bytes on the air, or -1 if that is not said. For an encoded file with no Transfer-Length,
   * Content-Length is the best guess: HTTP gives it just that meaning.
   */
  long transferLength() {
    long transferLength = number(Fdt.TRANSFER_LENGTH);
    if (transferLength >= 0) {
      return transferLength;
    }
    long contentLength = number(Fdt.CONTENT_LENGTH);
    return contentLength == 0 && encoding() != null ? -1 : contentLength;
  }

  boolean hasDigest() {
    return get(Fdt.MD5) != null;
  }

  /** The first attribute by which another description shows other content, or null. */
  @Nullable String conflictWith(Description other) {
    if (packed.equals(other.packed)) {
      return null;
    }
    for (String name : COMMON.subList(0, IDENTIFYING)) {
      String mine = get(name);
      String theirs = other.get(name);
      if (mine != null && theirs != null && !mine.equals(theirs)) {
        return name;
      }
    }
    return null;
  }

  /** This description, augmented by a later one (RFC 6726 3.3). */
  Description plus(Description later) {
    if (packed.equals(later.packed)) {
      return this;
    }
    Map<String, String> merged = attributes();
    merged.putAll(later.attributes());
    try {
      return of(merged);
    } catch (MalformedException e) {
      return later;
    }
  }
}
