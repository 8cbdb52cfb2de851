package org.airguide.base.carousel;

import java.io.IOException;
import org.airguide.api.delivery.ObjectAddress;
import org.airguide.api.delivery.ObjectListener;

/**
 * A listener that also hears of repeats, which are not delivered. The times are those of the
 * monotonic clock when the packet came. Such calls are not followed by {@link #idle}.
 */
public interface RoundListener extends ObjectListener {
  /** Whether to tell of an object's rounds. It is asked as {@link #wants} is. */
  boolean counts(ObjectAddress object);

  /** Tells that the first symbol of an object has been heard. */
  void cameRound(ObjectAddress object, long millis) throws IOException;

  /** Tells of a file table, new or repeated, by the fingerprints of itself and its objects. */
  void listed(int[] objects, long millis);

  /**
   * Shows a new file table, after {@link #fileTable} has shown its bytes. {@link #idle} follows.
   */
  default void fdtInstance(FdtInstance table) throws IOException {}
}
