package org.airguide.web;

/** Ends a request with a status and a line that names the cause. */
public final class HttpStatusException extends RuntimeException {
  private static final long serialVersionUID = 1;

  final int status;

  public HttpStatusException(int status, String cause) {
    super(cause, null, false, false);
    this.status = status;
  }
}
