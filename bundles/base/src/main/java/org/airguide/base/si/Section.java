package org.airguide.base.si;

import java.nio.ByteBuffer;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.airguide.base.bytes.ByteReader;
import org.airguide.base.bytes.ByteWriter;

/** A copy of one section. */
public final class Section {
  public static final int PAT = 0x00;
  public static final int PMT = 0x02;
  public static final int MPE = 0x3E;
  public static final int NIT = 0x40;
  public static final int OTHER_NIT = 0x41;
  public static final int SDT = 0x42;
  public static final int OTHER_SDT = 0x46;
  public static final int BAT = 0x4A;
  public static final int INT = 0x4C;
  public static final int TDT = 0x70;
  public static final int TOT = 0x73;
  public static final int MPE_FEC = 0x78;

  /** The header and CRC of a section with the syntax bit. */
  public static final int OVERHEAD = 12;

  /** The Modified Julian Date of 1970-01-01. */
  private static final int UNIX_DAY = 40_587;

  private final byte[] bytes;

  public Section(byte[] bytes, int length) {
    this.bytes = Arrays.copyOf(bytes, length);
  }

  /** Writes a section with the syntax bit, and its CRC. */
  public static byte[] write(
      int tableId, int extension, int version, int number, int last, byte[] body) {
    // The bit after the syntax bit is 0 in MPEG's tables, MPE and MPE-FEC, and 1 in DVB's.
    int flags = tableId < NIT || tableId == MPE_FEC ? 0xB000 : 0xF000;
    ByteWriter out = new ByteWriter().u8(tableId).u16(flags | (body.length + OVERHEAD - 3));
    out.u16(extension).u8(0xC1 | (version & 31) << 1).u8(number).u8(last).bytes(body);
    return out.u32(MpegCrc.of(out.buffer().array(), out.size()) & 0xFFFFFFFFL).toByteArray();
  }

  public int tableId() {
    return bytes[0] & 0xFF;
  }

  public int length() {
    return bytes.length;
  }

  /** Whether it has an extension, a version and numbers. */
  public boolean isLong() {
    return bytes[1] < 0 && bytes.length >= OVERHEAD;
  }

  public int extension() {
    return u16(bytes, 3);
  }

  public int version() {
    return bytes[5] >> 1 & 31;
  }

  public int number() {
    return bytes[6] & 0xFF;
  }

  public int last() {
    return bytes[7] & 0xFF;
  }

  public int crc() {
    return ByteBuffer.wrap(bytes).getInt(bytes.length - 4);
  }

  public ByteReader body() {
    return new ByteReader(ByteBuffer.wrap(bytes, 8, bytes.length - OVERHEAD));
  }

  /** The time in a TDT or TOT. */
  public Optional<Instant> time() {
    return (tableId() != TDT && tableId() != TOT) || bytes.length < 8
        ? Optional.empty()
        : time(extension(), u16(bytes, 5) << 8 | (bytes[7] & 0xFF));
  }

  /** A Modified Julian Date, which wraps in 2038, and a time in BCD (annex C). */
  static Optional<Instant> time(int day, int bcd) {
    long second = seconds(bcd, 23);
    return second < 0
        ? Optional.empty()
        : Optional.of(Instant.ofEpochSecond(((day - UNIX_DAY) & 0xFFFF) * 86_400L + second));
  }

  /** Hours, minutes and seconds in BCD, or -1 if they are none. */
  static long seconds(int bcd, int mostHours) {
    long second = 0;
    for (int shift = 16; shift >= 0; shift -= 8) {
      int value = (bcd >> (shift + 4) & 15) * 10 + (bcd >> shift & 15);
      if ((bcd >> shift & 15) > 9 || value > (shift == 16 ? mostHours : shift == 8 ? 59 : 60)) {
        return -1;
      }
      second = second * 60 + value;
    }
    return second;
  }

  /** Reads a field of a section in place. */
  public static int u16(byte[] section, int at) {
    return (section[at] & 0xFF) << 8 | (section[at + 1] & 0xFF);
  }

  /** Writes a TDT. */
  public static byte[] timeTable(Instant time) {
    LocalDateTime utc = LocalDateTime.ofInstant(time, ZoneOffset.UTC);
    ByteWriter out =
        new ByteWriter()
            .u8(TDT)
            .u16(0x7005)
            .u16((int) (utc.toLocalDate().toEpochDay() + UNIX_DAY) & 0xFFFF);
    IntStream.of(utc.getHour(), utc.getMinute(), utc.getSecond())
        .forEach(value -> out.u8((value / 10) << 4 | value % 10));
    return out.toByteArray();
  }
}
