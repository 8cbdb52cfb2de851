package org.airguide.fec.codec;

/** GF(256) with the polynomial 0x11D, which Reed-Solomon (RFC 5510 8.1) and RaptorQ share. */
final class Gf256 {
  /** The order of alpha, and so the modulus of logarithms. */
  static final int ORDER = 255;

  private static final long HIGH_BITS = 0x8080_8080_8080_8080L;
  private static final long POLYNOMIALS = 0x1D1D_1D1D_1D1D_1D1DL;
  private static final byte[] EXP = new byte[ORDER];
  private static final byte[] LOG = new byte[256];

  static {
    long power = 1;
    for (int i = 0; i < ORDER; i++) {
      EXP[i] = (byte) power;
      LOG[(int) power] = (byte) i;
      power = twice(power);
    }
  }

  private Gf256() {}

  /** Alpha to a power that is not negative. */
  static int exp(int power) {
    return EXP[power % ORDER] & 0xFF;
  }

  /** The logarithm of the low byte. Zero has none, and gives 0. */
  static int log(int octet) {
    return LOG[octet & 0xFF] & 0xFF;
  }

  /** Multiplies each of eight octets by alpha. */
  static long twice(long octets) {
    long high = octets & HIGH_BITS;
    return ((octets ^ high) << 1) ^ ((high - (high >>> 7)) & POLYNOMIALS);
  }
}
