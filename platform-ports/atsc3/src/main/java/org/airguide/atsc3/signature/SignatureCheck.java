package org.airguide.atsc3.signature;

import java.time.Instant;
import java.util.Optional;
import org.airguide.base.port.SignatureStatus.State;

/** What came of checking one table or package. */
public final class SignatureCheck {
  static final SignatureCheck UNSIGNED = new SignatureCheck(State.UNSIGNED, "it has no signature");

  public final State state;

  /** Why it is not verified. */
  final String reason;

  /** The subject of the signer's certificate, or empty. */
  final String signer;

  /** When that certificate ends, or an earlier one of its chain. */
  final Optional<Instant> until;

  SignatureCheck(State state, String reason) {
    this(state, reason, "", Optional.empty());
  }

  SignatureCheck(State state, String reason, String signer, Optional<Instant> until) {
    this.state = state;
    this.reason = reason;
    this.signer = signer;
    this.until = until;
  }
}
