package org.airguide.web;

/** Ends a request with a status and a line that names the cause. */
public final class HttpStatusException extends RuntimeException {
  private static final long serialVersionUID = 1;

  final int status;

  /** Whether the PIN would lift the refusal. */
  final boolean needsPin;

  public HttpStatusException(int status, String cause) {
    this(status, cause, false);
  }

  private HttpStatusException(int status, String cause, boolean needsPin) {
    super(cause, null, false, false);
    this.status = status;
    this.needsPin = needsPin;
  }

  public static HttpStatusException needsPin(String cause) {
    return new HttpStatusException(403, cause, true);
  }
}
