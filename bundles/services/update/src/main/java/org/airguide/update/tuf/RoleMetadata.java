package org.airguide.update.tuf;

import java.time.Instant;
import java.time.format.DateTimeParseException;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.airguide.api.finding.FindingCode;
import org.airguide.base.text.UntrustedText;

/** One role's signed file (TUF 4.2.1). Reading it verifies nothing. */
public final class RoleMetadata {
  public static final String ROOT = "root";
  public static final String TIMESTAMP = "timestamp";
  public static final String SNAPSHOT = "snapshot";
  public static final String TARGETS = "targets";

  private static final int MAX_SIGNATURES = 64;

  public final String role;
  public final CanonicalJson signed;
  public final long version;
  public final Instant expires;
  final byte[] bytes;
  private final List<CanonicalJson> signatures;

  public RoleMetadata(String role, byte[] bytes) throws UpdateRefusedException {
    this.role = role;
    this.bytes = bytes;
    try {
      CanonicalJson file = CanonicalJson.parse(bytes);
      signed = file.object("signed");
      signatures = file.list("signatures", CanonicalJson.class);
      version = signed.number("version", 1);
      expires = Instant.parse(signed.text("expires"));
      if (!signed.text("_type").equals(role) || !signed.text("spec_version").startsWith("1.")) {
        throw CanonicalJson.malformed("it is no " + role + " of TUF 1");
      } else if (signatures.size() > MAX_SIGNATURES) {
        throw CanonicalJson.malformed("it is past the limit of " + MAX_SIGNATURES + " signatures");
      }
    } catch (UpdateRefusedException | DateTimeParseException e) {
      throw CanonicalJson.malformed(
          "the "
              + role
              + " metadata cannot be read: "
              + UntrustedText.excerpt(String.valueOf(e.getMessage())));
    }
  }

  /** Where a version lies in a repository with consistent snapshots (TUF 6.2.1). */
  public static String path(String role, long version) {
    return "metadata/" + (role.equals(TIMESTAMP) ? "" : version + ".") + role + ".json";
  }

  /** What a timestamp says of the snapshot, or a snapshot of the targets. */
  public CanonicalJson meta(String other) throws UpdateRefusedException {
    return signed.object("meta").object(other + ".json");
  }

  /** For a root: a role's threshold, and its keys by their ids. */
  public CanonicalJson keysOf(String other) throws UpdateRefusedException {
    CanonicalJson entry = signed.object("roles").object(other);
    CanonicalJson keys = CanonicalJson.EMPTY;
    for (String id : entry.list("keyids", String.class)) {
      CanonicalJson key = signed.object("keys").object(id);
      // TUF 4.3: a client must work out each id itself.
      if (!id.equals(Sha256.of(key.canonical()))) {
        throw refusal(UpdateFinding.WRONG_KEY, "lists a key under an id that is not its own");
      }
      keys = keys.with(id, key);
    }
    return CanonicalJson.EMPTY.with("keys", keys).with("threshold", entry.number("threshold", 1));
  }

  /** Fails unless enough distinct keys that a root names for its role have signed it. */
  public void verifyBy(RoleMetadata root) throws UpdateRefusedException {
    CanonicalJson keys = root.keysOf(role).object("keys");
    long threshold = root.keysOf(role).number("threshold", 1);
    byte[] message = signed.canonical();
    Set<String> ids = new HashSet<>();
    // By the key's own bytes, since one key can be listed under two ids.
    Set<String> signers = new HashSet<>();
    Optional<UpdateRefusedException> fault = Optional.empty();
    for (CanonicalJson signature : signatures) {
      String id = signature.text("keyid");
      if (!ids.add(id)) {
        throw refusal(UpdateFinding.TWICE, "has two signatures of one key");
      }
      Optional<String> signer =
          keys.has(id) ? signer(keys.object(id), message, signature.text("sig")) : Optional.empty();
      if (!keys.has(id)) {
        fault =
            Optional.of(
                fault.orElse(
                    refusal(
                        UpdateFinding.WRONG_KEY,
                        "is signed by a key that root " + root.version + " does not name")));
      } else if (!signer.isPresent()) {
        fault = Optional.of(refusal(UpdateFinding.CHANGED, "does not match its signature"));
      } else if (!signers.add(signer.get())) {
        fault = Optional.of(refusal(UpdateFinding.TWICE, "is signed by one key under two ids"));
      }
    }
    if (signers.size() < threshold) {
      throw fault.orElse(
          refusal(
              UpdateFinding.TOO_FEW,
              "has " + signers.size() + " of the " + threshold + " signatures that it needs"));
    }
  }

  void checkExpiry(Instant now) throws UpdateRefusedException {
    if (!expires.isAfter(now)) {
      throw refusal(UpdateFinding.EXPIRED, "expired at " + expires);
    }
  }

  /** Whether it is the file that a {@link #meta} entry means. */
  boolean matches(CanonicalJson meta) throws UpdateRefusedException {
    if (version != meta.number("version", 1)
        || (meta.has("length") && meta.number("length", 0) != bytes.length)) {
      return false;
    }
    return !meta.has("hashes")
        || meta.object("hashes").text("sha256").equalsIgnoreCase(Sha256.of(bytes));
  }

  UpdateRefusedException refusal(FindingCode code, String predicate) {
    return new UpdateRefusedException(code, role + " " + version + " " + predicate);
  }

  private static Optional<String> signer(CanonicalJson key, byte[] message, String signature)
      throws UpdateRefusedException {
    for (SignatureScheme scheme : SignatureScheme.values()) {
      if (scheme.label.equals(key.text("scheme"))) {
        byte[] point = scheme.point(key.object("keyval").text("public"));
        if (point.length > 0 && scheme.verifies(point, message, Sha256.unhex(signature))) {
          return Optional.of(Sha256.hex(point));
        }
      }
    }
    return Optional.empty();
  }
}
