package org.airguide.dvbh.si;

import java.nio.ByteBuffer;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.airguide.base.bytes.ByteReader;
import org.airguide.base.bytes.ByteWriter;
import org.airguide.dvbh.ts.MpegCrc;

/** A copy of one section. */
public final class Section {
  public static final int PAT = 0x00;
  public static final int PMT = 0x02;
  public static final int MPE = 0x3E;
  public static final int NIT = 0x40;
  public static final int OTHER_NIT = 0x41;
  public static final int SDT = 0x42;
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
    // The bit after the syntax bit is 0 in MPEG's tables and in MPE, and 1 in DVB's.
    int flags = tableId < NIT ? 0xB000 : 0xF000;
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
    return ByteBuffer.wrap(bytes).getShort(3) & 0xFFFF;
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

  ByteReader body() {
    return new ByteReader(ByteBuffer.wrap(bytes, 8, bytes.length - OVERHEAD));
  }

  /** The time in a TDT or TOT: a Modified Julian Date, which wraps in 2038, and BCD. */
  public Optional<Instant> time() {
    if ((tableId() != TDT && tableId() != TOT) || bytes.length < 8) {
      return Optional.empty();
    }
    long second = 0;
    for (int at = 5; at < 8; at++) {
      int value = (bytes[at] >> 4 & 15) * 10 + (bytes[at] & 15);
      if ((bytes[at] & 15) > 9 || value > (at == 5 ? 23 : at == 6 ? 59 : 60)) {
        return Optional.empty();
      }
      second = second * 60 + value;
    }
    return Optional.of(
        Instant.ofEpochSecond(((extension() - UNIX_DAY) & 0xFFFF) * 86_400L + second));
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
