package org.airguide.fec;

/** FEC parameters that a scheme cannot use. The message names the parameter and its value. */
public final class FecException extends Exception {
  private static final long serialVersionUID = 1L;

  public FecException(String message) {
    super(message);
  }
}
