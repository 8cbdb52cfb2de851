package org.airguide.writers.oma;

/** A query that cannot be answered, with the global status code that says why. */
final class QueryRejectedException extends Exception {
  static final int MALFORMED = 8;
  static final int UNSUPPORTED_VERSION = 12;
  static final int UNKNOWN_KEY = 17;
  static final int TOO_LARGE = 20;
  static final int INVALID = 21;

  private static final long serialVersionUID = 1;

  final int status;

  QueryRejectedException(int status, String reason) {
    super(reason, null, false, false);
    this.status = status;
  }
}
