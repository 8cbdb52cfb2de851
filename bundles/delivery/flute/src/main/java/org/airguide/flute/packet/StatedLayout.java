package org.airguide.flute.packet;

import org.airguide.base.lct.LctHeader;
import org.jspecify.annotations.Nullable;

/** What the packets of one TOI last stated of its length and coding. A change shows new content. */
public final class StatedLayout {
  private long otiHash;
  private long length = -1;

  /** Takes a packet's header, and names what it states otherwise than one before, if anything. */
  public @Nullable String changeIn(LctHeader header, boolean isRoute) {
    String sign = null;
    if (isRoute && header.objectLength >= 0 && header.objectLength != length) {
      sign = length >= 0 ? "another length" : null;
      length = header.objectLength;
    }
    if (header.otiHash != 0 && header.otiHash != otiHash) {
      sign = otiHash != 0 ? "EXT_FTI" : sign;
      otiHash = header.otiHash;
    }
    return sign;
  }
}
