package org.airguide.api.http;

import java.io.IOException;

/** Why there is no answer. The message names the cause, and leaves the address to the caller. */
public final class HttpFailure extends IOException {
  private static final long serialVersionUID = 1;

  /** The kinds of cause. */
  public enum Kind {
    /** The network is switched off, or a recording is being played. Nothing was sent. */
    OFFLINE,
    /** The data budget is used up for today. */
    BUDGET,
    /** Trying again would not help: the address policy, a certificate, a limit or redirects. */
    REFUSED,
    /** No connection, a stall, a broken answer or a server that is busy. It may pass. */
    UNAVAILABLE
  }

  private final Kind kind;

  public HttpFailure(Kind kind, String message) {
    super(message);
    this.kind = kind;
  }

  public HttpFailure(Kind kind, String message, Throwable cause) {
    super(message, cause);
    this.kind = kind;
  }

  public Kind kind() {
    return kind;
  }
}
