package org.airguide.base.ip;

import org.airguide.base.bytes.ByteReader;
import org.airguide.base.bytes.MalformedException;

/** The header of one ALP packet (A/330 tables 5.1 to 5.16). One instance reads them all. */
public final class AlpHeader {
  public static final int IPV4 = 0;
  public static final int COMPRESSED = 2;
  public static final int SIGNALLING = 4;
  public static final int EXTENSION = 6;
  public static final int TRANSPORT_STREAM = 7;

  /** The longest header. */
  public static final int MAX_SIZE = 3 + 1 + 258 + 5;

  public int type;

  /** The bytes of the header, and of the payload after it. */
  public int size;

  public int length;

  /** The segment's sequence number, or -1 if the packet is no segment. */
  public int segment;

  public boolean lastSegment;

  /** How many packets are concatenated in it, and the length of each but the last. */
  public int components;

  public final int[] componentLengths = new int[8];

  public int signallingType;
  public int signallingExtension;

  /** Reads a header, and leaves the reader on the payload. */
  public void read(ByteReader in) throws MalformedException {
    int start = in.position();
    int first = in.u8();
    type = first >> 5;
    segment = -1;
    components = 1;
    if (type == TRANSPORT_STREAM) {
      int count = ((first >> 1) - 1 & 15) + 1;
      boolean headersDeleted = (first & 1) != 0 && in.u8() >= 0x80;
      length = headersDeleted ? 3 + 184 * count : 187 * count;
    } else {
      length = (first & 7) << 8 | in.u8();
      readAdditional(in, first >> 3 & 3);
    }
    if (type == SIGNALLING) {
      signallingType = in.u8();
      signallingExtension = in.u16();
      in.skip(2);
    } else if (type == EXTENSION) {
      in.skip(2);
    }
    size = in.position() - start;
  }

  /** Takes payload_configuration and the bit after it. */
  private void readAdditional(ByteReader in, int configuration) throws MalformedException {
    int more = configuration == 0 ? 0 : in.u8();
    if (configuration == 3) {
      length |= more >> 4 << 11;
      readComponents(in, (more >> 1 & 7) + 2);
      in.skip(more & 1);
      return;
    }
    if (configuration == 1) {
      length |= more >> 3 << 11;
    } else if (configuration == 2) {
      segment = more >> 3;
      lastSegment = (more & 4) != 0;
    }
    in.skip(more >> 1 & 1);
    if ((more & 1) != 0) {
      in.skip(1);
      in.skip(in.u8() + 1L);
    }
  }

  private void readComponents(ByteReader in, int count) throws MalformedException {
    components = count;
    int sum = 0;
    int shared = 0;
    for (int i = 0; i < count - 1; i++) {
      shared = i % 2 == 0 ? in.u16() : shared;
      componentLengths[i] = i % 2 == 0 ? shared >> 4 : (shared & 15) << 8 | in.u8();
      sum += componentLengths[i];
    }
    if (sum >= length) {
      throw new MalformedException("its components have " + sum + " bytes, and it has " + length);
    }
  }
}
