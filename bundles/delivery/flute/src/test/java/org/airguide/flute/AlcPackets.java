package org.airguide.flute;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.SplittableRandom;
import org.airguide.api.bearer.Flow;
import org.airguide.base.bytes.ByteWriter;
import org.airguide.base.bytes.Digests;
import org.airguide.fixtures.Hex;
import org.airguide.flute.send.FluteSender;

/** Packets put together from the figures of the RFCs, with no help from the sender under test. */
final class AlcPackets {
  static final Flow FLOW = Flow.parse("udp://10.0.0.1@239.0.0.1:4000");
  static final Instant NOW = Instant.parse("2027-03-01T12:00:00Z");

  /** The NTP seconds of {@link #NOW}. */
  static final long NTP_NOW = 4_012_891_200L;

  /** FDT attributes for symbols of 4 bytes in blocks of 3. */
  static final String SMALL =
      "FEC-OTI-Encoding-Symbol-Length='4' FEC-OTI-Maximum-Source-Block-Length='3'";

  private AlcPackets() {}

  /** An LCT header of TSI 1 with 32-bit identifiers (RFC 5651 figure 1), and what follows it. */
  static byte[] lct(long toi, int codepoint, String extensions, byte[] payload) {
    byte[] more = Hex.bytes(extensions);
    String head =
        String.format("10a0 %02x %02x 00000000 00000001 %08x", 4 + more.length / 4, codepoint, toi);
    return new ByteWriter().bytes(Hex.bytes(head)).bytes(more).bytes(payload).toByteArray();
  }

  /** EXT_FTI of Compact No-Code (RFC 5445 figure 2). */
  static String fti(long length, int symbolLength, int blockLength) {
    return String.format("4004 %012x 0000 %04x %08x", length, symbolLength, blockLength);
  }

  static byte[] data(long toi, String extensions, int block, int esi, byte[] symbols) {
    return lct(
        toi, 0, extensions, new ByteWriter().u16(block).u16(esi).bytes(symbols).toByteArray());
  }

  static byte[] data(long toi, int block, int esi, String symbols) {
    return data(toi, "", block, esi, utf8(symbols));
  }

  /** A whole object in one packet with EXT_FTI. */
  static byte[] whole(long toi, byte[] content) {
    return data(toi, fti(content.length, 60_000, 1), 0, 0, content);
  }

  static byte[] whole(long toi, String content) {
    return whole(toi, utf8(content));
  }

  /** An FDT Instance in one packet, which expires some seconds after {@link #NOW}. */
  static byte[] table(int id, long lifetime, String rootAttributes, String files) {
    return table(id, "", utf8(xml(lifetime, rootAttributes, files)));
  }

  static byte[] table(int id, String files) {
    return table(id, 3600, SMALL, files);
  }

  static byte[] table(int id, String extensions, byte[] content) {
    return data(0, extFdt(id) + extensions + fti(content.length, 60_000, 1), 0, 0, content);
  }

  /** EXT_FDT of version 1 (RFC 6726 figure 2). */
  static String extFdt(int id) {
    return String.format("c0 1%05x ", id);
  }

  static String xml(long lifetime, String rootAttributes, String files) {
    return "<FDT-Instance Expires='"
        + (NTP_NOW + lifetime)
        + "' "
        + rootAttributes
        + ">"
        + files
        + "</FDT-Instance>";
  }

  static String file(Object toi, String location, String attributes) {
    return "<File TOI='" + toi + "' Content-Location='" + location + "' " + attributes + "/>";
  }

  /** A File element with the length and digest of some text. */
  static String fileOf(Object toi, String location, String content) {
    return file(toi, location, "Content-Length='" + content.length() + "' " + md5(utf8(content)));
  }

  static String md5(byte[] content) {
    return "Content-MD5='"
        + Base64.getEncoder().encodeToString(Digests.md5().digest(content))
        + "'";
  }

  static byte[] close() {
    return Hex.bytes("1082 0300 00000000 00000001");
  }

  static byte[] utf8(String text) {
    return text.getBytes(UTF_8);
  }

  static byte[] random(long seed, int length) {
    byte[] bytes = new byte[length];
    new SplittableRandom(seed).nextBytes(bytes);
    return bytes;
  }

  /** One round of a sender. */
  static List<byte[]> round(FluteSender sender, Instant now) {
    List<byte[]> datagrams = new ArrayList<>();
    try {
      while (sender.next(now)) {
        ByteBuffer datagram = sender.datagram();
        byte[] bytes = new byte[datagram.remaining()];
        datagram.get(bytes);
        datagrams.add(bytes);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return datagrams;
  }
}
