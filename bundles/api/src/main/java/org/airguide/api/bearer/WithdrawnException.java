package org.airguide.api.bearer;

import java.io.IOException;

/**
 * Says that the host has taken the hardware, or has retuned it. That is no fault: Airguide lets go,
 * and asks for it again every two seconds.
 */
public final class WithdrawnException extends IOException {
  private static final long serialVersionUID = 1L;

  public WithdrawnException(String cause) {
    super(cause);
  }
}
