package org.airguide.base.lct;

import org.airguide.base.bytes.ByteReader;
import org.airguide.base.bytes.ByteWriter;
import org.airguide.base.bytes.MalformedException;
import org.jspecify.annotations.Nullable;

/**
 * The LCT header of one packet (RFC 5651 5), with the extensions of ALC and FLUTE. One instance
 * reads or writes packet after packet, and allocates nothing.
 */
public final class LctHeader {
  /** The value of a field that the packet does not have. */
  public static final int ABSENT = -1;

  /** FDT Instance IDs are below this. */
  public static final int INSTANCE_IDS = 1 << 20;

  private static final int VERSION = 1;
  private static final int EXT_TIME = 2;
  private static final int EXT_FTI = 64;
  private static final int EXT_TOL_48 = 67;
  private static final int FIRST_FIXED_LENGTH = 128;
  private static final int EXT_FDT = 192;
  private static final int EXT_CENC = 193;
  private static final int EXT_TOL_24 = 194;
  private static final int SCT_HIGH = 0x8000;

  public int codepoint;

  /** The SPI bit, which marks a source packet of ROUTE. */
  public boolean sourcePacket;

  public boolean closeSession;
  public boolean closeObject;

  /** In a source packet of ROUTE, the length by EXT_TOL or EXT_FTI (A/331 A.3.8.1). */
  public long objectLength = ABSENT;

  public long tsi;
  public boolean hasToi;

  /** The TOI's bits above the lowest 64. */
  public long toiHigh;

  public long toiLow;
  public int fluteVersion;
  public int instanceId = ABSENT;
  public int contentEncoding;

  /** The sender's clock, in NTP seconds. */
  public long senderTime = ABSENT;

  /** Where the content of EXT_FTI starts, counted from the packet's first byte. */
  public int otiOffset;

  public int otiLength;

  /** A hash of EXT_FTI and the codepoint, which is 0 only if there is no EXT_FTI. */
  public long otiHash;

  /** Reads a header, and leaves the reader on the FEC Payload ID. */
  public void read(ByteReader in) throws MalformedException {
    int flags = in.u16();
    if (flags >> 12 != VERSION) {
      throw new MalformedException("the LCT version is " + (flags >> 12) + ", not 1");
    }
    int length = 4 * in.u8();
    codepoint = in.u8();
    closeSession = (flags & 2) != 0;
    closeObject = (flags & 1) != 0;
    sourcePacket = (flags & 0x200) != 0;
    int halfWord = (flags >> 4 & 1) * 2;
    int toiLength = (flags >> 5 & 3) * 4 + halfWord;
    in.skip(4L * ((flags >> 10 & 3) + 1));
    tsi = in.unsigned((flags >> 7 & 1) * 4 + halfWord);
    hasToi = toiLength > 0;
    toiHigh = in.unsigned(Math.max(0, toiLength - 8));
    toiLow = in.unsigned(Math.min(8, toiLength));
    // RFC 3451's T and R flags each add a word. RFC 5651 keeps both clear.
    in.skip(4L * Integer.bitCount(flags & 0xC));
    if (length < in.position() || length > in.position() + in.remaining()) {
      throw new MalformedException(
          "a header length of " + length + " bytes does not fit its fields and the packet");
    }
    instanceId = ABSENT;
    senderTime = ABSENT;
    contentEncoding = 0;
    otiHash = 0;
    objectLength = ABSENT;
    while (in.position() < length) {
      readExtension(in, length);
    }
    if (sourcePacket) {
      // Nothing else in a source packet's EXT_FTI means anything, and it may differ in each.
      otiHash = objectLength + 1;
    }
  }

  /**
   * Writes a header. TSI and TOI take 32 bits, or more if they need it.
   *
   * @param oti the content of EXT_FTI, or null for none
   */
  public void write(ByteWriter out, byte @Nullable [] oti) {
    int toiBytes = toiHigh != 0 ? 8 + bytesOf(toiHigh) : bytesOf(toiLow);
    int halfWord = tsi >>> 32 != 0 || toiBytes > 12 ? 2 : 0;
    int toiWords = hasToi ? Math.max(1, (toiBytes - halfWord + 3) / 4) : 0;
    int toiLength = 4 * toiWords + halfWord;
    int otiWords = oti == null ? 0 : (2 + oti.length + 3) / 4;
    int words =
        (12 + halfWord + toiLength) / 4
            + otiWords
            + (instanceId == ABSENT ? 0 : 1)
            + (contentEncoding == 0 ? 0 : 1)
            + (objectLength == ABSENT ? 0 : objectLength >> 24 == 0 ? 1 : 2)
            + (senderTime == ABSENT ? 0 : 2);
    out.u8(VERSION << 4 | (sourcePacket ? 2 : 0));
    out.u8(0x80 | toiWords << 5 | halfWord << 3 | (closeSession ? 2 : 0) | (closeObject ? 1 : 0));
    out.u8(words).u8(codepoint).u32(0).unsigned(4 + halfWord, tsi);
    out.unsigned(Math.max(0, toiLength - 8), toiHigh).unsigned(Math.min(8, toiLength), toiLow);
    if (instanceId != ABSENT) {
      out.u8(EXT_FDT).u24(fluteVersion << 20 | instanceId);
    }
    if (contentEncoding != 0) {
      out.u8(EXT_CENC).u8(contentEncoding).u16(0);
    }
    if (senderTime != ABSENT) {
      out.u8(EXT_TIME).u8(2).u16(SCT_HIGH).u32(senderTime);
    }
    if (objectLength >> 24 == 0) {
      out.u8(EXT_TOL_24).unsigned(3, objectLength);
    } else if (objectLength != ABSENT) {
      out.u8(EXT_TOL_48).u8(2).unsigned(6, objectLength);
    }
    if (oti != null) {
      out.u8(EXT_FTI).u8(otiWords).bytes(oti).unsigned(4 * otiWords - 2 - oti.length, 0);
    }
  }

  private void readExtension(ByteReader in, int headerLength) throws MalformedException {
    int start = in.position();
    int type = in.u8();
    int end = start + (type >= FIRST_FIXED_LENGTH ? 4 : 4 * in.u8());
    if (end == start || end > headerLength) {
      throw new MalformedException(
          "header extension " + type + " has a length of " + (end - start) + " bytes");
    }
    if (type == EXT_FDT) {
      int field = in.u24();
      fluteVersion = field >> 20;
      instanceId = field % INSTANCE_IDS;
    } else if (type == EXT_CENC) {
      contentEncoding = in.u8();
    } else if (type == EXT_TIME && end - start >= 8 && (in.u16() & SCT_HIGH) != 0) {
      senderTime = in.u32();
    } else if (sourcePacket && type == EXT_TOL_24) {
      objectLength = in.u24();
    } else if (sourcePacket && (type == EXT_TOL_48 || type == EXT_FTI)) {
      objectLength = end - start < 8 ? objectLength : in.unsigned(6);
    } else if (type == EXT_FTI) {
      otiOffset = in.position();
      otiLength = end - otiOffset;
      long hash = (long) codepoint << 16 | in.u16();
      while (in.position() < end) {
        hash = Long.rotateLeft(hash * 0x9E3779B97F4A7C15L, 31) + in.u32();
      }
      otiHash = hash == 0 ? 1 : hash;
    }
    in.skip(end - in.position());
  }

  private static int bytesOf(long value) {
    return (71 - Long.numberOfLeadingZeros(value)) / 8;
  }
}
