package org.airguide.base.ip;

import java.nio.ByteBuffer;
import org.airguide.fixtures.Hex;

/** Writes out the figures of RFC 3095 and A/330 in hexadecimal, with no code of the product. */
final class RohcBytes {
  private RohcBytes() {}

  /** A CRC as a shift register makes it, from the exponents of its polynomial (RFC 3095 5.9). */
  static int crc(String hex, int width, int... exponents) {
    int register = (1 << width) - 1;
    for (byte octet : Hex.bytes(hex)) {
      for (int bit = 0; bit < 8; bit++) {
        boolean feedback = ((register ^ octet >> bit) & 1) != 0;
        register >>= 1;
        for (int exponent : exponents) {
          register ^= feedback ? 1 << (width - 1 - exponent) : 0;
        }
      }
    }
    return register;
  }

  /** Puts the CRC of an IR or IR-DYN header in the place of {@code ??}. */
  static String withCrc8(String header) {
    return header.replace("??", "%02x".formatted(crc(header.replace("??", "00"), 8, 0, 1, 2)));
  }

  static int crc3(String packet) {
    return crc(staticThenDynamic(packet), 3, 0, 1);
  }

  static int crc7(String packet) {
    return crc(staticThenDynamic(packet), 7, 0, 1, 2, 3, 6);
  }

  /** The octets are numbered as in RFC 3095 5.7.7.3 to 5.7.7.5. */
  private static String staticThenDynamic(String packet) {
    return packet.startsWith("4")
        ? octets(packet, 1, 2, 7, 10, 13, 24, 3, 6, 11, 12, 25, 28)
        : octets(packet, 1, 4, 7, 44, 5, 6, 45, 48);
  }

  /** Takes pairs of the first and last octet, counted from 1. */
  static String octets(String hex, int... ranges) {
    StringBuilder picked = new StringBuilder();
    for (int i = 0; i < ranges.length; i += 2) {
      picked.append(hex, 2 * ranges[i] - 2, 2 * ranges[i + 1]);
    }
    return picked.toString();
  }

  /** RFC 1071. */
  static String checksum(String hex) {
    ByteBuffer words = ByteBuffer.wrap(Hex.bytes(hex + "00"));
    long sum = 0;
    while (words.remaining() > 1) {
      sum += words.getChar();
    }
    return "%04x".formatted(0xFFFF - sum % 0xFFFF);
  }

  /** An ALP packet of the type for compressed IP. */
  static byte[] alp(String rohc) {
    return Hex.bytes("%04x".formatted(0x4000 | Hex.bytes(rohc).length) + rohc);
  }

  /** An ALP packet with a description table (A/330 tables 7.3 and 7.4). */
  static byte[] rdt(int pipe, int maxCid, int mode, int config, String... contexts) {
    int head = pipe << 18 | maxCid << 10 | (mode - 1) << 8 | config << 6 | 0x3F;
    String table = "%06x%02x".formatted(head, contexts.length) + String.join("", contexts);
    return Hex.bytes("%04x 02 ffff 00 0f".formatted(0x8000 | Hex.bytes(table).length) + table);
  }

  /** One context of a description table. */
  static String entry(int cid, String chains) {
    return "%02x 02 %02x".formatted(cid, Hex.bytes(chains).length) + chains;
  }
}
