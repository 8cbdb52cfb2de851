package org.airguide.flute.spool;

import java.io.IOException;
import org.airguide.api.delivery.Loss;
import org.airguide.api.finding.FindingCode;
import org.airguide.flute.packet.FluteFinding;

/** Says why an object cannot be had, in the terms of a finding. */
public final class RefusedException extends IOException {
  private static final long serialVersionUID = 1L;

  public final transient FindingCode code;
  public final Loss loss;

  public RefusedException(FindingCode code, Loss loss, String detail) {
    super(detail);
    this.code = code;
    this.loss = loss;
  }

  public static RefusedException limit(String detail) {
    return new RefusedException(FluteFinding.LIMIT, Loss.REFUSED, detail);
  }

  /** Reception fails in no other way than by a refusal or through the spool. */
  public static RefusedException of(IOException failure) {
    return failure instanceof RefusedException
        ? (RefusedException) failure
        : new RefusedException(FluteFinding.SPOOL, Loss.REFUSED, "the spool failed: " + failure);
  }

  public String detail() {
    return String.valueOf(getMessage());
  }

  @Override
  public synchronized Throwable fillInStackTrace() {
    return this;
  }
}
