package org.airguide.oma.sgdu;

import java.io.IOException;
import org.airguide.oma.element.OmaDialect;

/** A unit whose header has been read and found sound. */
public interface Sgdu {
  /** Takes a unit's entries, in order. */
  interface Entries {
    void take(SgduEntry entry) throws IOException;

    /** Tells of an entry that is left out, which costs the others nothing. */
    void skipped(long transportId, String cause);
  }

  OmaDialect dialect();

  /**
   * Reads the payload to its end.
   *
   * @throws MalformedException if the unit as a whole is damaged, whatever was taken before
   */
  void read(Entries entries) throws IOException;
}
