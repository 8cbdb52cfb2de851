package org.airguide.base.si;

/**
 * The CRC of ISO/IEC 13818-1 annex A. It is not reflected, so {@code java.util.zip} cannot give it.
 */
public final class MpegCrc {
  private static final int POLYNOMIAL = 0x04C11DB7;

  /** Four tables, each a byte further on than the last, so that four bytes take one step. */
  private static final int[] TABLES = tables();

  private MpegCrc() {}

  /** Over a section together with its CRC, it is 0. */
  public static int of(byte[] bytes, int length) {
    int crc = -1;
    int at = 0;
    for (; at + 4 <= length; at += 4) {
      crc =
          TABLES[768 + ((crc >>> 24 ^ bytes[at]) & 0xFF)]
              ^ TABLES[512 + ((crc >>> 16 ^ bytes[at + 1]) & 0xFF)]
              ^ TABLES[256 + ((crc >>> 8 ^ bytes[at + 2]) & 0xFF)]
              ^ TABLES[(crc ^ bytes[at + 3]) & 0xFF];
    }
    for (; at < length; at++) {
      crc = crc << 8 ^ TABLES[(crc >>> 24 ^ bytes[at]) & 0xFF];
    }
    return crc;
  }

  private static int[] tables() {
    int[] tables = new int[1024];
    for (int i = 0; i < tables.length; i++) {
      int crc = i < 256 ? i << 24 : tables[i - 256];
      for (int bit = 0; bit < 8; bit++) {
        crc = crc << 1 ^ (crc < 0 ? POLYNOMIAL : 0);
      }
      tables[i] = crc;
    }
    return tables;
  }
}
