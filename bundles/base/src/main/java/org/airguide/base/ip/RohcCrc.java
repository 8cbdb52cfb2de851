package org.airguide.base.ip;

/** ROHC's three checks (RFC 3095 5.9), which take the low bit first (RFC 4815 2.1). */
final class RohcCrc {
  static final RohcCrc CRC3 = new RohcCrc(0x06, 0x07);
  static final RohcCrc CRC7 = new RohcCrc(0x79, 0x7F);
  static final RohcCrc CRC8 = new RohcCrc(0xE0, 0xFF);

  final int initial;
  private final byte[] table = new byte[256];

  private RohcCrc(int polynomial, int initial) {
    this.initial = initial;
    for (int i = 0; i < table.length; i++) {
      int crc = i;
      for (int bit = 0; bit < 8; bit++) {
        crc = crc >> 1 ^ (crc & 1) * polynomial;
      }
      table[i] = (byte) crc;
    }
  }

  int update(int register, byte[] bytes, int from, int end) {
    int crc = register;
    for (int i = from; i < end; i++) {
      crc = table[(crc ^ bytes[i]) & 0xFF] & 0xFF;
    }
    return crc;
  }
}
