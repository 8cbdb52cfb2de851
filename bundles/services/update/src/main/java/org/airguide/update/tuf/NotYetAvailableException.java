package org.airguide.update.tuf;

import java.io.IOException;

/**
 * Says that a source cannot give a file yet, as a carousel that has not come round. It is no fault.
 */
public final class NotYetAvailableException extends IOException {
  private static final long serialVersionUID = 1;

  public NotYetAvailableException(String path) {
    super(path + " has not come yet");
  }
}
