package org.airguide.oma.unit;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** The layouts of a unit. Nothing on the air names them, so a header is tried against each. */
public enum Layout {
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
  public static Optional<Unit> open(BufferedInputStream in, Set<Layout> layouts, int maxFragment)
      throws IOException {
    if (layouts.contains(PUBLISHED)) {
      in.mark(PublishedUnit.MAX_HEADER);
      Optional<Unit> unit = PublishedUnit.open(in, maxFragment);
      if (unit.isPresent()) {
        in.mark(0);
        return unit;
      }
      in.reset();
    }
    in.mark(0);
    return DraftUnit.open(in, layouts, maxFragment);
  }

  /** The most bytes of payload that may come before a unit's last entry. */
  public int maxOffset() {
    return this == PUBLISHED ? Integer.MAX_VALUE : 0xFFFF;
  }

  public byte[] write(List<Piece> pieces) {
    return this == PUBLISHED ? PublishedUnit.write(pieces) : DraftUnit.write(pieces, this);
  }
}
