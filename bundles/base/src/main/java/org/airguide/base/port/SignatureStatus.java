package org.airguide.base.port;

import java.time.Instant;
import java.util.List;
import java.util.Optional;

/** How one kind of a station's signalling is signed. It is immutable. */
public final class SignatureStatus {
  /** What is known of a signature. Each says more of a station than those after it. */
  public enum State {
    /** It holds, and its chain leads to a configured root. */
    VERIFIED,
    /** It cannot be checked, or its chain leads to no such root. */
    UNVERIFIED,
    /** It does not match its own certificate. */
    FAILED,
    UNSIGNED
  }

  /** A port that checks signatures registers one as a service. */
  public interface Source {
    List<SignatureStatus> statuses();
  }

  /** The id of its broadcast stream, or empty. */
  public final String station;

  /** What is signed, for a person. */
  public final String subject;

  public final State state;

  /** Why it is not verified, or empty. */
  public final String reason;

  /** The subject of the signer's certificate, or empty. It comes from the air. */
  public final String signer;

  /** When the first of its certificates ends. */
  public final Optional<Instant> until;

  /** How many have failed. */
  public final long failures;

  public SignatureStatus(
      String station,
      String subject,
      State state,
      String reason,
      String signer,
      Optional<Instant> until,
      long failures) {
    this.station = station;
    this.subject = subject;
    this.state = state;
    this.reason = reason;
    this.signer = signer;
    this.until = until;
    this.failures = failures;
  }

  public SignatureStatus of(String otherStation) {
    return new SignatureStatus(otherStation, subject, state, reason, signer, until, failures);
  }

  /** The later counts, but a forgery or an unsigned copy does not hide that a station signs. */
  public SignatureStatus then(SignatureStatus later) {
    SignatureStatus shown =
        later.state.compareTo(State.FAILED) >= 0 && state.compareTo(later.state) < 0 ? this : later;
    return new SignatureStatus(
        station,
        subject,
        shown.state,
        shown.reason,
        shown.signer,
        shown.until,
        failures + later.failures);
  }
}
