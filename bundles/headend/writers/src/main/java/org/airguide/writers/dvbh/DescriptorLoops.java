package org.airguide.writers.dvbh;

import java.util.Arrays;
import org.airguide.base.bytes.ByteWriter;

/** Writes the descriptors of PSI and SI. */
public final class DescriptorLoops {
  /** The most bytes in a descriptor's body. */
  public static final int MAX_BODY = 255;

  private DescriptorLoops() {}

  public static byte[] descriptor(int tag, byte[] body) {
    if (body.length > MAX_BODY) {
      throw new IllegalArgumentException("a descriptor of " + body.length + " bytes");
    }
    return new ByteWriter().u8(tag).u8(body.length).bytes(body).toByteArray();
  }

  /** Adds the parts after their length in 12 bits. */
  public static ByteWriter loop(ByteWriter out, byte[]... parts) {
    out.u16(0xF000 | Arrays.stream(parts).mapToInt(part -> part.length).sum());
    Arrays.stream(parts).forEach(out::bytes);
    return out;
  }
}
