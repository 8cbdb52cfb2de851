package org.airguide.api.viewer;

/** The PIN is needed, was wrong, or may not be tried yet. */
public final class PinException extends Exception {
  private static final long serialVersionUID = 1L;

  public PinException(String cause) {
    super(cause);
  }
}
