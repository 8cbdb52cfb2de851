package org.airguide.bcmcs.hdlc;

import org.airguide.base.bytes.ByteWriter;

/** The octet-stuffed framing of RFC 1662 4, with its 16-bit frame check sequence (C.2). */
public final class Hdlc {
  static final int FLAG = 0x7E;
  static final int ESCAPE = 0x7D;
  static final int FLIP = 0x20;
  static final int INITIAL_FCS = 0xFFFF;

  /** What a sound frame and its own check sequence give. */
  static final int GOOD_FCS = 0xF0B8;

  static final int IPV4 = 0x21;
  static final int IPV6 = 0x57;

  private Hdlc() {}

  /** Adds a byte to the check of the polynomial x^16 + x^12 + x^5 + 1, lowest bit first. */
  static int fcs(int fcs, int octet) {
    int mixed = (fcs ^ octet) & 0xFF;
    mixed = (mixed ^ mixed << 4) & 0xFF;
    return fcs >> 8 ^ mixed << 8 ^ mixed << 3 ^ mixed >> 4;
  }

  /** One IP packet between flags, after PPP's address, control and protocol fields. */
  public static byte[] frame(byte[] packet) {
    int protocol = packet[0] >> 4 == 6 ? IPV6 : IPV4;
    ByteWriter content = new ByteWriter().u16(0xFF03).u16(protocol).bytes(packet);
    int fcs = INITIAL_FCS;
    for (byte octet : content.toByteArray()) {
      fcs = fcs(fcs, octet);
    }
    ByteWriter out = new ByteWriter().u8(FLAG);
    for (byte octet : content.u8(~fcs & 0xFF).u8(~fcs >> 8 & 0xFF).toByteArray()) {
      if (octet == FLAG || octet == ESCAPE) {
        out.u8(ESCAPE).u8(octet ^ FLIP);
      } else {
        out.u8(octet & 0xFF);
      }
    }
    return out.u8(FLAG).toByteArray();
  }
}
