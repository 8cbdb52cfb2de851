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
import org.airguide.update.tuf.CanonicalJson;
import org.airguide.update.tuf.Sha256;
import org.airguide.update.tuf.SignatureScheme;

/** A private key. It is kept in PKCS #8, as {@code openssl genpkey} writes it. */
final class SigningKey {
  /** What comes before an Ed25519 secret (RFC 8410 7). */
  private static final String ED25519 = "302e020100300506032b657004220420";

  final CanonicalJson publicKey;
  final String id;
  final byte[] der;
  private final SignatureScheme scheme;
  private final byte[] secret;

  /** Fails unless it is an unencrypted Ed25519 or P-256 key. */
  SigningKey(byte[] der) throws GeneralSecurityException {
    this.der = der;
    if (Sha256.hex(der).matches(ED25519 + ".{64}")) {
      scheme = SignatureScheme.ED25519;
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
      scheme = SignatureScheme.ECDSA;
      secret = key.getS().toByteArray();
    }
    publicKey = scheme.publicKey(secret);
    id = Sha256.of(publicKey.canonical());
  }

  static SigningKey generate(SignatureScheme scheme) throws IOException {
    try {
      if (scheme == SignatureScheme.ED25519) {
        byte[] secret = new byte[32];
        new SecureRandom().nextBytes(secret);
        return new SigningKey(Sha256.unhex(ED25519 + Sha256.hex(secret)));
      }
      KeyPairGenerator generator = KeyPairGenerator.getInstance("EC");
      generator.initialize(new ECGenParameterSpec("secp256r1"));
      return new SigningKey(generator.generateKeyPair().getPrivate().getEncoded());
    } catch (GeneralSecurityException e) {
      throw new IOException("this Java cannot make a key: " + e.getMessage(), e);
    }
  }

  /** An entry for a file's list of signatures. */
  CanonicalJson sign(CanonicalJson signed) {
    return CanonicalJson.EMPTY
        .with("keyid", id)
        .with("sig", Sha256.hex(scheme.sign(secret, signed.canonical())));
  }
}
