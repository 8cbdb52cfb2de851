package org.airguide.atsc3.signature;

import java.io.IOException;
import java.nio.file.Paths;
import java.security.GeneralSecurityException;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.airguide.api.finding.Findings;
import org.airguide.api.time.ReceiverClock;
import org.airguide.atsc3.AtscFinding;
import org.airguide.atsc3.signalling.BroadcastStream;
import org.airguide.atsc3.signalling.LlsDatagram;
import org.airguide.atsc3.signalling.SlsPackage;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.collections.BoundedMap;
import org.airguide.base.port.SignatureStatus;
import org.airguide.base.port.SignatureStatus.State;
import org.airguide.base.settings.SettingValues;
import org.airguide.base.text.Pem;

/**
 * Decides by its signature whether signalling may be used (A/331 5.9), and keeps the state of each
 * station's signatures.
 */
public final class SignaturePolicy implements SignatureStatus.Source {
  private static final int MAX_STATUSES = 256;

  final SignatureVerifier verifier;
  private final ReceiverClock clock;
  private final Findings findings;
  private final boolean required;

  /** The next two are the worker's view, which may be behind the packet thread's. */
  private final BroadcastStream stream = new BroadcastStream();

  private String station = "";
  private final Map<String, SignatureStatus> statuses = BoundedMap.byArrival(MAX_STATUSES);

  /**
   * Takes the settings of the PID {@code org.airguide.atsc3}. A wrong one must not cost the viewer
   * an alert, so while a root cannot be read, no signature is demanded.
   */
  public SignaturePolicy(SettingValues values, ReceiverClock clock, Findings findings) {
    this.clock = clock;
    this.findings = findings;
    List<X509Certificate> roots = new ArrayList<>();
    values.parseEach("trust", SignaturePolicy::readRoots).forEach(roots::addAll);
    if (values.flag("requireSignatures") && !values.isSet("trust") && !values.isWrong("trust")) {
      values.reject("requireSignatures", "requireSignatures needs trust to name a root");
    }
    required = values.flag("requireSignatures") && !roots.isEmpty() && !values.isWrong("trust");
    verifier = new SignatureVerifier(roots, clock, findings);
  }

  @Override
  public synchronized List<SignatureStatus> statuses() {
    return new ArrayList<>(statuses.values());
  }

  /** Checks a datagram, and learns its certificates. Any thread may call it. */
  public SignatureCheck check(LlsDatagram packet, String where) throws MalformedException {
    Optional<SignedContent> signed = packet.signed;
    for (LlsDatagram.Table table : packet.tables) {
      if (table.id == LlsDatagram.CERTIFICATION_DATA) {
        try {
          SignatureCheck own =
              verifier.check(
                  table.bytes, () -> SignedContent.ofCertificationData(table.inflated()), where);
          if (!signed.isPresent()) {
            return own;
          }
        } catch (MalformedException e) {
          findings.report(AtscFinding.CERTIFICATE, where, "left out: " + e.getMessage());
        }
      }
    }
    return signed.isPresent()
        ? verifier.check(packet.datagram, signed::get, where)
        : SignatureCheck.UNSIGNED;
  }

  public boolean allows(SignatureCheck check) {
    return required ? check.state == State.VERIFIED : check.state != State.FAILED;
  }

  /** Whether a datagram's tables may be used, with a finding if not. It is for the worker. */
  public boolean admit(LlsDatagram packet, SignatureCheck check, String place, String where) {
    long now = clock.elapsedMillis();
    if (check.state != State.FAILED || stream.bsid(place, now).isEmpty()) {
      stream.take(packet, place, now);
    }
    station = stream.bsid(place, now);
    boolean isCertificates =
        !packet.signed.isPresent() && packet.tables.get(0).id == LlsDatagram.CERTIFICATION_DATA;
    return record(
        (isCertificates ? "certificates" : "tables") + " of group " + packet.group, check, where);
  }

  /** Whether a service's signalling may be used, with a finding if not. It is for the worker. */
  public boolean admitPackage(byte[] document, String service, String where) throws IOException {
    Optional<SignedContent> signed = SlsPackage.signed(document);
    return record(
        "packages on " + service,
        signed.isPresent() ? verifier.check(document, signed::get, where) : SignatureCheck.UNSIGNED,
        where);
  }

  private synchronized boolean record(String subject, SignatureCheck check, String where) {
    if (!station.isEmpty()) {
      // What came just before a station's list is that station's.
      for (SignatureStatus early : statuses()) {
        if (early.station.isEmpty()) {
          statuses.remove("/" + early.subject);
          statuses.merge(station + "/" + early.subject, early.of(station), SignatureStatus::then);
        }
      }
    }
    String key = station + "/" + subject;
    SignatureStatus before = statuses.get(key);
    statuses.merge(
        key,
        new SignatureStatus(
            station,
            subject,
            check.state,
            check.reason,
            check.signer,
            check.until,
            check.state == State.FAILED ? 1 : 0),
        SignatureStatus::then);
    if (check.state == State.FAILED) {
      findings.report(AtscFinding.SIGNATURE, where, "left out: " + check.reason);
    } else if (!allows(check)) {
      findings.report(
          AtscFinding.REFUSED, where, "left out, since signatures are required: " + check.reason);
    } else if (check.state == State.UNVERIFIED
        && (before == null || !before.reason.equals(check.reason))) {
      findings.report(AtscFinding.UNVERIFIED, where, "used, but not verified: " + check.reason);
    }
    return allows(check);
  }

  private static List<X509Certificate> readRoots(String file) {
    try {
      return Pem.certificates(Pem.load(Paths.get(file)));
    } catch (IOException | GeneralSecurityException e) {
      throw new IllegalArgumentException("trust: " + file + ": " + e.getMessage(), e);
    }
  }
}
