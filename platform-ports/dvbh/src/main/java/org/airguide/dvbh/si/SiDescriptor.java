package org.airguide.dvbh.si;

import java.util.ArrayList;
import java.util.List;
import org.airguide.base.bytes.ByteReader;
import org.airguide.base.bytes.MalformedException;

/** One descriptor of a loop. */
public final class SiDescriptor {
  public final int tag;
  private final byte[] bytes;

  private SiDescriptor(int tag, byte[] bytes) {
    this.tag = tag;
    this.bytes = bytes;
  }

  /** Reads a 12-bit length, and the descriptors within it. */
  static List<SiDescriptor> loop(ByteReader in) throws MalformedException {
    ByteReader loop = in.slice(in.u16() & 0xFFF);
    List<SiDescriptor> descriptors = new ArrayList<>();
    while (loop.remaining() > 0) {
      descriptors.add(new SiDescriptor(loop.u8(), loop.bytes(loop.u8())));
    }
    return descriptors;
  }

  ByteReader body() {
    return new ByteReader(bytes);
  }
}
