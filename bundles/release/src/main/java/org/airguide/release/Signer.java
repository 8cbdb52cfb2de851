package org.airguide.release;

import java.io.IOException;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.KeyPairGenerator;
import java.security.SecureRandom;
import java.security.interfaces.ECPrivateKey;
import java.security.spec.ECGenParameterSpec;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.Arrays;
import org.airguide.update.tuf.Document;
import org.airguide.update.tuf.Scheme;
import org.airguide.update.tuf.Sha256;

/** A private key. It is kept in PKCS #8, as {@code openssl genpkey} writes it. */
final class Signer {
  /** What comes before an Ed25519 secret (RFC 8410 7). */
  private static final String ED25519 = "302e020100300506032b657004220420";

  final Document publicKey;
  final String id;
  final byte[] der;
  private final Scheme scheme;
  private final byte[] secret;

  /** Fails unless it is an unencrypted Ed25519 or P-256 key. */
  Signer(byte[] der) throws GeneralSecurityException {
    this.der = der;
    if (Sha256.hex(der).matches(ED25519 + ".{64}")) {
      scheme = Scheme.ED25519;
      secret = Arrays.copyOfRange(der, der.length - 32, der.length);
    } else {
      ECPrivateKey key =
          (ECPrivateKey) KeyFactory.getInstance("EC").generatePrivate(new PKCS8EncodedKeySpec(der));
      if (!key.getParams()
          .getOrder()
          .toString(16)
          .startsWith("ffffffff00000000ffffffffffffffffbce6faad")) {
        throw new GeneralSecurityException("its curve is not P-256");
      }
      scheme = Scheme.ECDSA;
      secret = key.getS().toByteArray();
    }
    publicKey = scheme.publicKey(secret);
    id = Sha256.of(publicKey.canonical());
  }

  static Signer generate(Scheme scheme) throws IOException {
    try {
      if (scheme == Scheme.ED25519) {
        byte[] secret = new byte[32];
        new SecureRandom().nextBytes(secret);
        return new Signer(Sha256.unhex(ED25519 + Sha256.hex(secret)));
      }
      KeyPairGenerator generator = KeyPairGenerator.getInstance("EC");
      generator.initialize(new ECGenParameterSpec("secp256r1"));
      return new Signer(generator.generateKeyPair().getPrivate().getEncoded());
    } catch (GeneralSecurityException e) {
      throw new IOException("this Java cannot make a key: " + e.getMessage(), e);
    }
  }

  /** An entry for a file's list of signatures. */
  Document sign(Document signed) {
    return Document.EMPTY
        .with("keyid", id)
        .with("sig", Sha256.hex(scheme.sign(secret, signed.canonical())));
  }
}
