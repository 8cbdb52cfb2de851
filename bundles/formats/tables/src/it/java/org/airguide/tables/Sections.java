package org.airguide.tables;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.nio.ByteBuffer;
import org.airguide.base.bytes.ByteWriter;
import org.airguide.fixtures.Hex;

/** Writes sections field by field, as the standards' syntax tables have them. */
final class Sections {
  static final int NETWORK = 0x1234;

  private Sections() {}

  /** Joins parts: hexadecimal digits in a text, and bytes as they are. */
  static byte[] join(Object... parts) {
    ByteWriter out = new ByteWriter();
    for (Object part : parts) {
      out.bytes(part instanceof byte[] bytes ? bytes : Hex.bytes((String) part));
    }
    return out.toByteArray();
  }

  static byte[] number(int bytes, long value) {
    return new ByteWriter().unsigned(bytes, value).toByteArray();
  }

  static byte[] ascii(String text) {
    return text.getBytes(ISO_8859_1);
  }

  /** Parts after their length in one byte. */
  static byte[] sized(Object... parts) {
    return join(number(1, join(parts).length), join(parts));
  }

  /** Parts after their length in two bytes, whose upper bits are flags. */
  static byte[] loop(int flags, Object... parts) {
    return join(number(2, flags | join(parts).length), join(parts));
  }

  static byte[] section(int id, int extension, int version, int number, int last, Object... body) {
    byte[] bytes =
        join(
            number(1, id),
            loop(
                0xF000,
                number(2, extension),
                number(1, 0xC1 | version << 1),
                number(1, number),
                number(1, last),
                join(body),
                "00000000"));
    int crc = -1;
    for (int i = 0; i < bytes.length - 4; i++) {
      crc ^= bytes[i] << 24;
      for (int bit = 0; bit < 8; bit++) {
        crc = crc << 1 ^ (crc >> 31 & 0x04C11DB7);
      }
    }
    return ByteBuffer.wrap(bytes).putInt(bytes.length - 4, crc).array();
  }

  /** An event that starts some minutes after noon on 1 May 2030, which is MJD 62622. */
  static byte[] event(int id, int start, int minutes, int status, Object... descriptors) {
    int minute = 720 + start;
    return join(
        number(2, id),
        number(2, 62_622 + minute / 1440),
        "%02d%02d00 %02d%02d00"
            .formatted(minute / 60 % 24, minute % 60, minutes / 60, minutes % 60),
        loop(status << 13, descriptors));
  }

  static byte[] event(int id, int start, int minutes, String title) {
    return event(id, start, minutes, 0, title(title));
  }

  static byte[] title(String title) {
    return join("4d", sized(ascii("eng"), sized(ascii(title)), "00"));
  }

  /** An EIT section of service 1 in stream 7. */
  static byte[] eit(
      int id, int version, int number, int last, int segmentLast, int lastTable, Object... events) {
    return eit(7, 1, new int[] {id, version, number, last, segmentLast, lastTable}, events);
  }

  static byte[] eit(int stream, int service, int[] header, Object... events) {
    return section(
        header[0],
        service,
        header[1],
        header[2],
        header[3],
        number(2, stream),
        number(2, NETWORK),
        number(1, header[4]),
        number(1, header[5]),
        join(events));
  }

  static byte[] sdt(int id, int stream, int version, Object... services) {
    return section(id, stream, version, 0, 0, number(2, NETWORK), "ff", join(services));
  }

  /** A television service, with the two EIT flags. */
  static byte[] service(int id, int flags, String name, Object... more) {
    return join(
        number(2, id),
        number(1, 0xFC | flags),
        loop(0x8000, "48", sized("01 00", sized(ascii(name))), join(more)));
  }

  /** A NIT that lists stream 7. */
  static byte[] nit(int version, Object... descriptors) {
    return section(
        0x40,
        1,
        version,
        0,
        0,
        "f000",
        loop(0xF000, "0007", number(2, NETWORK), loop(0xF000, descriptors)));
  }
}
