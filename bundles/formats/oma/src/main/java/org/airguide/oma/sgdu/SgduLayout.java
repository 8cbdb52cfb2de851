package org.airguide.oma.sgdu;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** The layouts of a unit. Nothing on the air names them, so a header is tried against each. */
public enum SgduLayout {
  /** OMA SG 5.4.1.3, which real head-ends send. */
  PUBLISHED,
  /** The draft's 5.5.4. */
  DRAFT,
  /** The draft with {@code updatedescriptor}. */
  UPDATES;

  /**
   * Reads a header in the first of these layouts that fits it.
   *
   * @param in at the unit's start
   */
  public static Optional<Sgdu> open(
      BufferedInputStream in, Set<SgduLayout> layouts, int maxFragment) throws IOException {
    if (layouts.contains(PUBLISHED)) {
      in.mark(PublishedSgdu.MAX_HEADER);
      Optional<Sgdu> sgdu = PublishedSgdu.open(in, maxFragment);
      if (sgdu.isPresent()) {
        in.mark(0);
        return sgdu;
      }
      in.reset();
    }
    in.mark(0);
    return DraftSgdu.open(in, layouts, maxFragment);
  }

  /** The most bytes of payload that may come before a unit's last entry. */
  public int maxOffset() {
    return this == PUBLISHED ? Integer.MAX_VALUE : 0xFFFF;
  }

  public byte[] write(List<SgduEntry> entries) {
    return this == PUBLISHED ? PublishedSgdu.write(entries) : DraftSgdu.write(entries, this);
  }
}
