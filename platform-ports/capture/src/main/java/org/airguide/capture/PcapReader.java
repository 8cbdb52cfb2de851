package org.airguide.capture;

import java.io.IOException;
import java.nio.ByteOrder;
import org.airguide.base.bytes.MalformedException;

/** The classic pcap format (draft-ietf-opsawg-pcap). */
public final class PcapReader implements RecordReader {
  public static final int MICROSECONDS = 0xA1B2C3D4;
  public static final int FILE_HEADER = 24;
  public static final int RECORD_HEADER = 16;
  public static final int MAX_SNAPSHOT = 256 * 1024;

  private static final int NANOSECONDS = 0xA1B23C4D;

  /** A patched libpcap, still found on routers, whose record headers are 8 bytes longer. */
  private static final int MODIFIED = 0xA1B2CD34;

  private final SlidingBuffer in;
  private final FrameDecoder frames;
  private LinkType link = LinkType.ETHERNET;
  private int ticksPerMicro = 1;
  private int recordHeader = RECORD_HEADER;

  PcapReader(SlidingBuffer in, FrameDecoder frames) {
    this.in = in;
    this.frames = frames;
  }

  static boolean startsWith(int magic) {
    return isMagic(magic) || isMagic(Integer.reverseBytes(magic));
  }

  private static boolean isMagic(int magic) {
    return magic == MICROSECONDS || magic == NANOSECONDS || magic == MODIFIED;
  }

  @Override
  public void readHeader() throws IOException {
    in.require(FILE_HEADER);
    if (!isMagic(in.s32(0))) {
      in.order(ByteOrder.LITTLE_ENDIAN);
    }
    if (in.u16(4) != 2) {
      throw new MalformedException("pcap version " + in.u16(4) + " is not the known version 2");
    }
    ticksPerMicro = in.s32(0) == NANOSECONDS ? 1000 : 1;
    recordHeader = in.s32(0) == MODIFIED ? RECORD_HEADER + 8 : RECORD_HEADER;
    // The upper half tells of a frame check sequence, which the IP length leaves out anyway.
    int number = in.s32(20) & 0xFFFF;
    LinkType known = LinkType.of(number);
    if (known == null) {
      throw new MalformedException(LinkType.unknown(number));
    }
    link = known;
    in.skip(FILE_HEADER);
  }

  @Override
  public void readRecord() throws IOException {
    in.require(recordHeader);
    long captured = in.u32(8);
    if (captured > MAX_SNAPSHOT) {
      throw new MalformedException(
          "a record claims " + captured + " bytes, past the limit of " + MAX_SNAPSHOT);
    }
    if (captured == 0 && in.u32(0) == 0 && in.u32(12) == 0) {
      throw new MalformedException("zeros follow, as after a power cut");
    }
    int length = (int) captured;
    in.require(recordHeader + length);
    long micros = in.u32(0) * 1_000_000 + in.u32(4) / ticksPerMicro;
    frames.accept(link, in.lend(recordHeader, length), micros);
    in.skip(recordHeader + (long) length);
  }
}
