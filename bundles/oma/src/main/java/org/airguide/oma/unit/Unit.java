package org.airguide.oma.unit;

import java.io.IOException;
import org.airguide.oma.model.Dialect;

/** A unit whose header has been read and found sound. */
public interface Unit {
  /** Takes a unit's entries, in order. */
  interface Pieces {
    void take(Piece piece) throws IOException;

    /** Tells of an entry that is left out, which costs the others nothing. */
    void skipped(long transportId, String cause);
  }

  Dialect dialect();

  /**
   * Reads the payload to its end.
   *
   * @throws MalformedException if the unit as a whole is damaged, whatever was taken before
   */
  void read(Pieces pieces) throws IOException;
}
