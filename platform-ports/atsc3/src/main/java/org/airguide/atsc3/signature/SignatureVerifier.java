package org.airguide.atsc3.signature;

import static java.util.stream.Collectors.toList;

import java.io.ByteArrayInputStream;
import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.airguide.api.finding.Findings;
import org.airguide.api.time.ReceiverClock;
import org.airguide.atsc3.AtscFinding;
import org.airguide.base.bytes.Digests;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.collections.BoundedMap;
import org.airguide.base.port.SignatureStatus.State;
import org.jspecify.annotations.Nullable;

/** Verifies signatures, each once however often it is repeated. Any thread may call it. */
final class SignatureVerifier {
  private static final int MAX_REMEMBERED = 64;
  private static final int MAX_CERTIFICATES_AT_ONCE = 16;
  private static final int MAX_CERTIFICATE_BYTES = 8192;

  /** Gives what is signed, which a repeat spares it. */
  interface Source {
    SignedContent read() throws MalformedException;
  }

  private final CertificatePool pool;
  private final ReceiverClock clock;
  private final Findings findings;

  /** By the SHA-256 of all that was sent, the one used longest ago first. */
  private final Map<ByteBuffer, Outcome> outcomes = BoundedMap.byUse(MAX_REMEMBERED);

  private long verifications;

  SignatureVerifier(List<X509Certificate> roots, ReceiverClock clock, Findings findings) {
    this.pool = new CertificatePool(roots);
    this.clock = clock;
    this.findings = findings;
  }

  /**
   * Checks a signature, and learns the certificates that come with it unless it fails.
   *
   * @param sent the content and its signature, as they were sent
   */
  SignatureCheck check(byte[] sent, Source source, String where) throws MalformedException {
    ByteBuffer key = ByteBuffer.wrap(Digests.sha256().digest(sent));
    synchronized (this) {
      Outcome outcome = outcomes.get(key);
      if (outcome == null || (outcome.signer == null && outcome.generation != pool.generation())) {
        outcome = verify(source.read(), where);
        outcomes.put(key, outcome);
      }
      if (outcome.failure.state != State.FAILED) {
        pool.add(outcome.certificates);
      }
      outcome.generation = pool.generation();
      return outcome.signer != null ? pool.judge(outcome.signer, clock.now()) : outcome.failure;
    }
  }

  /** How many signatures have been read. */
  synchronized long verifications() {
    return verifications;
  }

  private Outcome verify(SignedContent content, String where) {
    verifications++;
    Outcome outcome = new Outcome();
    addCertificates(content.certificates, outcome, where);
    try {
      CmsSignature signature = CmsSignature.read(content.signature);
      addCertificates(signature.certificates, outcome, where);
      // Anyone can make a certificate with another's identifier, so each such is tried.
      List<X509Certificate> named =
          Stream.concat(outcome.certificates.stream(), pool.all())
              .filter(signature::names)
              .distinct()
              .collect(toList());
      for (X509Certificate certificate : named) {
        if (tryCertificate(signature, content, certificate, outcome)) {
          break;
        }
      }
    } catch (MalformedException e) {
      outcome.failure = unverified("its signature cannot be checked: " + e.getMessage());
    }
    return outcome;
  }

  private static boolean tryCertificate(
      CmsSignature signature, SignedContent content, X509Certificate certificate, Outcome outcome) {
    try {
      for (byte[] form : content.forms()) {
        if (signature.holds(form, certificate)) {
          outcome.signer = certificate;
          outcome.failure = SignatureCheck.UNSIGNED;
          return true;
        }
      }
      outcome.failure =
          new SignatureCheck(State.FAILED, "its signature does not match its certificate");
    } catch (GeneralSecurityException | RuntimeException e) {
      if (outcome.failure.state != State.FAILED) {
        outcome.failure = unverified("its signer's key cannot be used: " + e.getMessage());
      }
    }
    return false;
  }

  private void addCertificates(List<byte[]> encoded, Outcome outcome, String where) {
    for (byte[] der : encoded) {
      if (outcome.certificates.size() == MAX_CERTIFICATES_AT_ONCE) {
        findings.report(
            AtscFinding.LIMIT,
            where,
            "its certificates are past the limit of " + MAX_CERTIFICATES_AT_ONCE);
        return;
      }
      try {
        if (der.length > MAX_CERTIFICATE_BYTES) {
          throw new GeneralSecurityException(
              "past the limit of " + MAX_CERTIFICATE_BYTES + " bytes");
        }
        outcome.certificates.add(
            (X509Certificate)
                CertificateFactory.getInstance("X.509")
                    .generateCertificate(new ByteArrayInputStream(der)));
      } catch (GeneralSecurityException | RuntimeException e) {
        findings.report(
            AtscFinding.CERTIFICATE, where, "a certificate is left out: " + e.getMessage());
      }
    }
  }

  private static SignatureCheck unverified(String reason) {
    return new SignatureCheck(State.UNVERIFIED, reason);
  }

  /** What does not change with the time: whose signature it is, or else why that is not known. */
  private static final class Outcome {
    final List<X509Certificate> certificates = new ArrayList<>();
    @Nullable X509Certificate signer;
    SignatureCheck failure = unverified("its signer's certificate has not been heard");

    /** The pool's when it was last tried. A certificate that comes later may settle it. */
    long generation;
  }
}
