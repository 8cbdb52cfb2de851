package org.airguide.dvbh.si;

import java.util.ArrayList;
import java.util.List;
import org.airguide.wire.ByteReader;
import org.airguide.wire.MalformedException;

/** One descriptor of a loop. */
public final class Descriptor {
  public final int tag;
  private final byte[] bytes;

  private Descriptor(int tag, byte[] bytes) {
    this.tag = tag;
    this.bytes = bytes;
  }

  /** Reads a 12-bit length, and the descriptors within it. */
  static List<Descriptor> loop(ByteReader in) throws MalformedException {
    ByteReader loop = in.slice(in.u16() & 0xFFF);
    List<Descriptor> descriptors = new ArrayList<>();
    while (loop.remaining() > 0) {
      descriptors.add(new Descriptor(loop.u8(), loop.bytes(loop.u8())));
    }
    return descriptors;
  }

  ByteReader body() {
    return new ByteReader(bytes);
  }
}
