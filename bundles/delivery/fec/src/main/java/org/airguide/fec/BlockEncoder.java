package org.airguide.fec;

import org.osgi.annotation.versioning.ConsumerType;

/** Makes the repair symbols of one source block, for one thread at a time. */
@ConsumerType
public interface BlockEncoder {
  /**
   * Writes one whole repair symbol over {@code out}, from {@code offset}.
   *
   * @param esi at least {@code k}, and below {@link Coding#esiLimit}
   */
  void repair(int esi, byte[] out, int offset);
}
