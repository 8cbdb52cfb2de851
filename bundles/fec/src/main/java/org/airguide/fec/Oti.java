package org.airguide.fec;

import java.util.Map;

/** The two forms of FEC Object Transmission Information: fields of EXT_FTI, and FDT attributes. */
final class Oti {
  static final String ENCODING_ID = "FEC-OTI-FEC-Encoding-ID";
  static final String SYMBOL_LENGTH = "FEC-OTI-Encoding-Symbol-Length";
  static final String MAX_BLOCK_LENGTH = "FEC-OTI-Maximum-Source-Block-Length";

  private Oti() {}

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
    String text = attributes.get(name);
    if (text == null) {
      throw new FecException(name + " is absent");
    }
    try {
      return Long.parseLong(text.trim());
    } catch (NumberFormatException e) {
      throw new FecException(name + " is '" + text + "', not a number");
    }
  }
}
