package org.airguide.web;

/** Ends a request with a status and a line that names the cause. */
final class Refusal extends RuntimeException {
  private static final long serialVersionUID = 1;

  final int status;

  Refusal(int status, String cause) {
    super(cause, null, false, false);
    this.status = status;
  }
}
