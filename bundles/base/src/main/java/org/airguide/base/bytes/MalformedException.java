package org.airguide.base.bytes;

import java.io.IOException;

/** The input breaks its format or a limit. The message names the cause. */
public final class MalformedException extends IOException {
  private static final long serialVersionUID = 1;

  public MalformedException(String message) {
    super(message);
  }

  public MalformedException(String message, Throwable cause) {
    super(message, cause);
  }

  /**
   * Refuses a count that is past its limit.
   *
   * @param what is counted, such as {@code "parts"}
   */
  public static void checkLimit(long count, long most, String what) throws MalformedException {
    if (count > most) {
      throw new MalformedException("past the limit of " + most + " " + what);
    }
  }

  // A hostile signal can raise one per packet, and no caller shows the trace.
  @Override
  public synchronized Throwable fillInStackTrace() {
    return this;
  }
}
