package org.airguide.flute;

import java.io.IOException;
import org.airguide.api.delivery.Loss;
import org.airguide.api.finding.FindingCode;

/** Says why an object cannot be had, in the terms of a finding. */
final class Refusal extends IOException {
  private static final long serialVersionUID = 1L;

  final transient FindingCode code;
  final Loss loss;

  Refusal(FindingCode code, Loss loss, String detail) {
    super(detail);
    this.code = code;
    this.loss = loss;
  }

  static Refusal limit(String detail) {
    return new Refusal(FluteFinding.LIMIT, Loss.REFUSED, detail);
  }

  /** Reception fails in no other way than by a refusal or through the spool. */
  static Refusal of(IOException failure) {
    return failure instanceof Refusal
        ? (Refusal) failure
        : new Refusal(FluteFinding.SPOOL, Loss.REFUSED, "the spool failed: " + failure);
  }

  String detail() {
    return String.valueOf(getMessage());
  }

  @Override
  public synchronized Throwable fillInStackTrace() {
    return this;
  }
}
