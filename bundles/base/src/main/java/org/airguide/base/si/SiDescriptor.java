package org.airguide.base.si;

import java.util.ArrayList;
import java.util.List;
import org.airguide.base.bytes.ByteReader;
import org.airguide.base.bytes.ByteWriter;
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
  public static List<SiDescriptor> loop(ByteReader in) throws MalformedException {
    return all(in.slice(in.u16() & 0xFFF));
  }

  /** Reads descriptors to the end, or up to one that overruns it, which is a fault. */
  public static List<SiDescriptor> whole(ByteReader loop, List<MalformedException> faults) {
    List<SiDescriptor> descriptors = new ArrayList<>();
    try {
      while (loop.remaining() > 0) {
        descriptors.add(new SiDescriptor(loop.u8(), loop.bytes(loop.u8())));
      }
    } catch (MalformedException e) {
      faults.add(e);
    }
    return descriptors;
  }

  /** Reads descriptors to the end. */
  public static List<SiDescriptor> all(ByteReader loop) throws MalformedException {
    List<MalformedException> faults = new ArrayList<>(0);
    List<SiDescriptor> descriptors = whole(loop, faults);
    if (!faults.isEmpty()) {
      throw faults.get(0);
    }
    return descriptors;
  }

  public ByteReader body() {
    return new ByteReader(bytes);
  }

  public void writeTo(ByteWriter out) {
    out.u8(tag).u8(bytes.length).bytes(bytes);
  }
}
