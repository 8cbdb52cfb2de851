package org.airguide.fec;

import java.util.Arrays;
import java.util.Base64;
import java.util.Map;

/** The two forms of FEC Object Transmission Information: fields of EXT_FTI, and FDT attributes. */
final class FecOti {
  static final String ENCODING_ID = "FEC-OTI-FEC-Encoding-ID";
  static final String SYMBOL_LENGTH = "FEC-OTI-Encoding-Symbol-Length";
  static final String MAX_BLOCK_LENGTH = "FEC-OTI-Maximum-Source-Block-Length";
  static final String SCHEME_SPECIFIC = "FEC-OTI-Scheme-Specific-Info";

  private FecOti() {}

  /** Reads an unsigned big-endian field. */
  static long field(byte[] oti, int offset, int length) throws FecException {
    if (offset + length > oti.length) {
      throw new FecException("the FEC parameters end after " + oti.length + " bytes");
    }
    long value = 0;
    for (int i = 0; i < length; i++) {
      value = value << 8 | (oti[offset + i] & 0xFF);
    }
    return value;
  }

  /** Writes an unsigned big-endian field. */
  static void put(byte[] oti, int offset, int length, long value) {
    for (int i = 0; i < length; i++) {
      oti[offset + i] = (byte) (value >>> (8 * (length - 1 - i)));
    }
  }

  /** Reads a numeric attribute that must be present. */
  static long attribute(Map<String, String> attributes, String name) throws FecException {
    String text = text(attributes, name);
    try {
      return Long.parseLong(text.trim());
    } catch (NumberFormatException e) {
      throw new FecException(name + " is " + quoted(text) + ", not a number");
    }
  }

  /** Reads the scheme-specific attribute, which must be present. It is an xs:base64Binary. */
  static byte[] schemeSpecific(Map<String, String> attributes, int length) throws FecException {
    String text = text(attributes, SCHEME_SPECIFIC);
    byte[] bytes;
    try {
      bytes = Base64.getDecoder().decode(text.replaceAll("\\s", ""));
    } catch (IllegalArgumentException e) {
      throw new FecException(SCHEME_SPECIFIC + " is " + quoted(text) + ", not Base64");
    }
    if (bytes.length != length) {
      throw new FecException(SCHEME_SPECIFIC + " has " + bytes.length + " bytes, not " + length);
    }
    return bytes;
  }

  /** Writes a range of the encoded form as the scheme-specific attribute. */
  static void putSchemeSpecific(Map<String, String> attributes, byte[] oti, int from, int to) {
    attributes.put(
        SCHEME_SPECIFIC, Base64.getEncoder().encodeToString(Arrays.copyOfRange(oti, from, to)));
  }

  private static String text(Map<String, String> attributes, String name) throws FecException {
    String text = attributes.get(name);
    if (text == null) {
      throw new FecException(name + " is absent");
    }
    return text;
  }

  /** Text from the air, short and printable enough for a message. */
  private static String quoted(String text) {
    String start = text.length() > 40 ? text.substring(0, 40) + "..." : text;
    return "'" + start.replaceAll("[^ -~]", "?") + "'";
  }
}
