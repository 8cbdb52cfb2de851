package org.airguide.atsc3.signature;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toList;

import java.security.GeneralSecurityException;
import java.security.cert.CertPathValidator;
import java.security.cert.CertificateFactory;
import java.security.cert.PKIXParameters;
import java.security.cert.TrustAnchor;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Date;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.airguide.base.port.SignatureStatus.State;

/** The certificates that stations have sent, and which of them lead to a configured root. */
final class CertificatePool {
  private static final int MAX_CERTIFICATES = 64;

  /** ATSC's purpose for signalling, as real certificates have it; S/MIME's; and any. */
  private static final List<String> PURPOSES =
      Arrays.asList("1.3.6.1.4.1.51552.37.3", "1.3.6.1.5.5.7.3.4", "2.5.29.37.0");

  private final List<X509Certificate> roots;

  /** The one heard longest ago first. */
  private final Set<X509Certificate> heard = new LinkedHashSet<>();

  /** The next two hold for as long as just these are within their validity. */
  private Set<X509Certificate> valid = Collections.emptySet();

  private final Map<X509Certificate, List<X509Certificate>> chains = new HashMap<>();
  private final Map<X509Certificate, SignatureCheck> judged = new HashMap<>();
  private long generation;

  CertificatePool(List<X509Certificate> roots) {
    this.roots = roots;
  }

  /** It rises whenever a certificate is added. */
  long generation() {
    return generation;
  }

  Stream<X509Certificate> all() {
    return Stream.concat(roots.stream(), heard.stream());
  }

  /** Past the limit, those that lead to no root go first. */
  void add(Collection<X509Certificate> certificates) {
    for (X509Certificate certificate : certificates) {
      generation += heard.remove(certificate) ? 0 : 1;
      heard.add(certificate);
      if (heard.size() > MAX_CERTIFICATES) {
        heard.remove(
            heard.stream()
                .filter(one -> !chains.containsKey(one) && !one.equals(certificate))
                .findFirst()
                .orElse(heard.iterator().next()));
      }
    }
  }

  /**
   * What a signature that holds is worth. While the time is unknown no certificate has expired, as
   * no alert has.
   */
  SignatureCheck judge(X509Certificate signer, Optional<Instant> now) {
    add(Collections.singleton(signer));
    Set<X509Certificate> present = new LinkedHashSet<>();
    all()
        .filter(
            one ->
                !now.filter(time -> time.isBefore(startOf(one)) || time.isAfter(endOf(one)))
                    .isPresent())
        .forEach(present::add);
    if (!present.equals(valid)) {
      valid = present;
      judged.clear();
      findChains();
    }
    if (!valid.contains(signer)) {
      return unverified(
          signer,
          now.filter(endOf(signer)::isBefore).isPresent()
              ? "its certificate expired at " + endOf(signer)
              : "its certificate is not valid before " + startOf(signer));
    }
    return judged.computeIfAbsent(signer, this::validate);
  }

  /**
   * It works down from the roots, so that certificates that anyone can make cost next to nothing.
   */
  private void findChains() {
    chains.clear();
    List<X509Certificate> issuers = roots.stream().filter(valid::contains).collect(toList());
    issuers.forEach(root -> chains.put(root, Collections.singletonList(root)));
    for (int i = 0; i < issuers.size(); i++) {
      X509Certificate issuer = issuers.get(i);
      for (X509Certificate one : valid) {
        if (!chains.containsKey(one) && isIssuedBy(one, issuer)) {
          List<X509Certificate> chain = new ArrayList<>(requireNonNull(chains.get(issuer)));
          chain.add(0, one);
          chains.put(one, chain);
          if (one.getBasicConstraints() >= 0) {
            issuers.add(one);
          }
        }
      }
    }
  }

  private SignatureCheck validate(X509Certificate signer) {
    List<X509Certificate> chain = chains.get(signer);
    if (chain == null) {
      return unverified(
          signer,
          roots.isEmpty()
              ? "no root is configured"
              : "no chain of valid certificates leads to a configured root");
    }
    try {
      boolean[] usage = signer.getKeyUsage();
      List<String> purposes = signer.getExtendedKeyUsage();
      if ((usage != null && !usage[0])
          || (purposes != null && Collections.disjoint(purposes, PURPOSES))) {
        return unverified(signer, "its certificate is not for signing signalling");
      }
      int top = chain.size() - 1;
      if (top > 0) {
        PKIXParameters rules =
            new PKIXParameters(Collections.singleton(new TrustAnchor(chain.get(top), null)));
        rules.setRevocationEnabled(false);
        // The time has been checked, if it is known. All of the chain must hold at one time anyway.
        rules.setDate(
            Date.from(
                Collections.max(
                    chain.subList(0, top).stream()
                        .map(CertificatePool::startOf)
                        .collect(toList()))));
        CertPathValidator.getInstance("PKIX")
            .validate(
                CertificateFactory.getInstance("X.509").generateCertPath(chain.subList(0, top)),
                rules);
      }
    } catch (GeneralSecurityException e) {
      return unverified(signer, "its chain is not valid: " + e.getMessage());
    }
    return new SignatureCheck(
        State.VERIFIED,
        "",
        nameOf(signer),
        chain.stream().map(CertificatePool::endOf).min(Instant::compareTo));
  }

  private static boolean isIssuedBy(X509Certificate one, X509Certificate issuer) {
    try {
      if (one.getIssuerX500Principal().equals(issuer.getSubjectX500Principal())) {
        one.verify(issuer.getPublicKey());
        return true;
      }
    } catch (GeneralSecurityException | RuntimeException anotherKey) {
      // It only bears the issuer's name.
    }
    return false;
  }

  private static SignatureCheck unverified(X509Certificate signer, String reason) {
    return new SignatureCheck(State.UNVERIFIED, reason, nameOf(signer), Optional.of(endOf(signer)));
  }

  private static String nameOf(X509Certificate certificate) {
    return certificate.getSubjectX500Principal().getName();
  }

  private static Instant startOf(X509Certificate certificate) {
    return certificate.getNotBefore().toInstant();
  }

  private static Instant endOf(X509Certificate certificate) {
    return certificate.getNotAfter().toInstant();
  }
}
