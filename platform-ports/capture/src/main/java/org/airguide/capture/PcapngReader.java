package org.airguide.capture;

import java.io.IOException;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import org.airguide.base.bytes.MalformedException;
import org.jspecify.annotations.Nullable;

/** The pcapng format (draft-ietf-opsawg-pcapng): any number of sections and interfaces. */
final class PcapngReader implements RecordReader {
  static final int SECTION_HEADER = 0x0A0D0D0A;

  private static final int BYTE_ORDER_MAGIC = 0x1A2B3C4D;
  private static final int INTERFACE_DESCRIPTION = 1;
  private static final int OBSOLETE_PACKET = 2;
  private static final int SIMPLE_PACKET = 3;
  private static final int ENHANCED_PACKET = 6;
  private static final int EMPTY_BLOCK = 12;
  private static final int PACKET_DATA = 28;
  private static final int MAX_INTERFACES = 4096;

  private final SlidingBuffer in;
  private final FrameDecoder frames;
  private final List<CaptureInterface> interfaces = new ArrayList<>();
  private long micros;
  private boolean anyKnownLink;
  private @Nullable String unknownLink;

  PcapngReader(SlidingBuffer in, FrameDecoder frames) {
    this.in = in;
    this.frames = frames;
  }

  @Override
  public void readHeader() throws IOException {
    readRecord();
  }

  @Override
  public void readRecord() throws IOException {
    in.require(EMPTY_BLOCK);
    int type = in.s32(0);
    if (type == SECTION_HEADER) {
      takeByteOrder();
    }
    long length = in.u32(4);
    if (length < minimumLength(type) || length % 4 != 0) {
      throw new MalformedException("a block of type " + type + " claims " + length + " bytes");
    }
    if (minimumLength(type) == EMPTY_BLOCK) {
      in.skip(length - 4);
      in.require(4);
      checkTrailer(0, length);
      in.skip(4);
      return;
    }
    if (length > SlidingBuffer.MAX_RECORD) {
      throw new MalformedException(
          "a block claims " + length + " bytes, past the limit of " + SlidingBuffer.MAX_RECORD);
    }
    int end = (int) length - 4;
    in.require(end + 4);
    checkTrailer(end, length);
    if (type == SECTION_HEADER) {
      readSection();
    } else if (type == INTERFACE_DESCRIPTION) {
      readInterface(end);
    } else if (type == SIMPLE_PACKET) {
      readSimplePacket(end);
    } else {
      readPacket(type == ENHANCED_PACKET ? in.u32(8) : in.u16(8), end);
    }
    in.skip(length);
  }

  @Override
  public void finish() throws MalformedException {
    if (!anyKnownLink && unknownLink != null) {
      throw new MalformedException(unknownLink);
    }
  }

  private static int minimumLength(int type) {
    switch (type) {
      case SECTION_HEADER:
        return 28;
      case INTERFACE_DESCRIPTION:
        return 20;
      case SIMPLE_PACKET:
        return 16;
      case OBSOLETE_PACKET:
      case ENHANCED_PACKET:
        return PACKET_DATA + 4;
      default:
        return EMPTY_BLOCK;
    }
  }

  private void takeByteOrder() throws MalformedException {
    in.order(in.u8(8) == BYTE_ORDER_MAGIC >> 24 ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
    if (in.s32(8) != BYTE_ORDER_MAGIC) {
      throw new MalformedException("a pcapng section lacks its byte-order mark");
    }
  }

  private void checkTrailer(int at, long length) throws MalformedException {
    if (in.u32(at) != length) {
      throw new MalformedException("the lengths before and after a block differ");
    }
  }

  private void readSection() throws MalformedException {
    if (in.u16(12) != 1) {
      throw new MalformedException("pcapng version " + in.u16(12) + " is not the known version 1");
    }
    interfaces.clear();
  }

  private void readInterface(int end) throws MalformedException {
    if (interfaces.size() == MAX_INTERFACES) {
      throw new MalformedException("a section is past the limit of 4096 interfaces");
    }
    CaptureInterface added = new CaptureInterface(in, end);
    if (added.link == null) {
      unknownLink = LinkType.unknown(added.linkNumber);
      frames.report(
          CaptureFinding.LINK_TYPE, "skipped interface " + interfaces.size() + ": " + unknownLink);
    } else {
      anyKnownLink = true;
    }
    interfaces.add(added);
  }

  private void readPacket(long index, int end) {
    long captured = in.u32(20);
    if (index >= interfaces.size()) {
      drop("its interface " + index + " was never described");
    } else if (captured > end - PACKET_DATA) {
      drop("it claims " + captured + " bytes, more than its block holds");
    } else {
      CaptureInterface source = interfaces.get((int) index);
      micros = source.epochMicros(in.u32(12) << 32 | in.u32(16));
      deliver(source, PACKET_DATA, (int) captured);
    }
  }

  /** It has no stamp, so it keeps the time of the packet before it. */
  private void readSimplePacket(int end) {
    if (interfaces.isEmpty()) {
      drop("its interface was never described");
      return;
    }
    CaptureInterface source = interfaces.get(0);
    long captured = Math.min(in.u32(8), end - 12L);
    if (source.snapshotLength != 0) {
      captured = Math.min(captured, source.snapshotLength);
    }
    deliver(source, 12, (int) captured);
  }

  private void deliver(CaptureInterface source, int at, int length) {
    if (source.link == null) {
      frames.skip();
    } else {
      frames.accept(source.link, in.lend(at, length), micros);
    }
  }

  private void drop(String reason) {
    frames.skip();
    frames.report(CaptureFinding.BAD_PACKET, "dropped a packet: " + reason);
  }
}
