package org.airguide.update.tuf;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.math.BigInteger;
import java.util.Arrays;
import org.airguide.base.bytes.ByteReader;
import org.airguide.base.bytes.ByteWriter;
import org.airguide.base.bytes.Digests;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.text.Pem;
import org.bouncycastle.crypto.digests.SHA256Digest;
import org.bouncycastle.crypto.params.ECDomainParameters;
import org.bouncycastle.crypto.params.ECPrivateKeyParameters;
import org.bouncycastle.crypto.params.ECPublicKeyParameters;
import org.bouncycastle.crypto.signers.ECDSASigner;
import org.bouncycastle.crypto.signers.HMacDSAKCalculator;
import org.bouncycastle.math.ec.ECCurve;
import org.bouncycastle.math.ec.custom.sec.SecP256R1Curve;
import org.bouncycastle.math.ec.rfc8032.Ed25519;

/** The two signature schemes (TUF 4.2.2). A secret of either has 32 bytes. */
public enum SignatureScheme {
  ED25519("ed25519", "ed25519") {
    @Override
    String publicText(byte[] secret) {
      byte[] point = new byte[Ed25519.PUBLIC_KEY_SIZE];
      Ed25519.generatePublicKey(secret, 0, point, 0);
      return Sha256.hex(point);
    }

    @Override
    byte[] point(String text) {
      byte[] point = Sha256.unhex(text);
      // A key of small order would let one signature pass for many messages.
      return point.length == Ed25519.PUBLIC_KEY_SIZE && Ed25519.validatePublicKeyFull(point, 0)
          ? point
          : new byte[0];
    }

    @Override
    public byte[] sign(byte[] secret, byte[] message) {
      byte[] signature = new byte[Ed25519.SIGNATURE_SIZE];
      Ed25519.sign(secret, 0, message, 0, message.length, signature, 0);
      return signature;
    }

    @Override
    boolean verifies(byte[] point, byte[] message, byte[] signature) {
      return signature.length == Ed25519.SIGNATURE_SIZE
          && Ed25519.verify(signature, 0, point, 0, message, 0, message.length);
    }
  },

  ECDSA("ecdsa", "ecdsa-sha2-nistp256") {
    @Override
    String publicText(byte[] secret) {
      byte[] point = p256().getG().multiply(new BigInteger(1, secret)).getEncoded(false);
      return Pem.write("PUBLIC KEY", Sha256.unhex(P256_KEY + Sha256.hex(point)));
    }

    @Override
    byte[] point(String text) {
      String der = Sha256.hex(Pem.key(text.getBytes(UTF_8)));
      // One form only, so that a key cannot be listed as two.
      return der.matches(P256_KEY + "04.{128}")
          ? Sha256.unhex(der.substring(P256_KEY.length()))
          : new byte[0];
    }

    @Override
    public byte[] sign(byte[] secret, byte[] message) {
      ECDSASigner signer = new ECDSASigner(new HMacDSAKCalculator(new SHA256Digest()));
      signer.init(true, new ECPrivateKeyParameters(new BigInteger(1, secret), p256()));
      BigInteger[] pair = signer.generateSignature(Digests.sha256().digest(message));
      return der(pair[0], pair[1]);
    }

    @Override
    boolean verifies(byte[] point, byte[] message, byte[] signature) {
      try {
        ByteReader in = new ByteReader(signature);
        in.skip(3);
        BigInteger r = new BigInteger(1, in.bytes(in.u8()));
        in.skip(1);
        BigInteger s = new BigInteger(1, in.bytes(in.u8()));
        ECDomainParameters domain = p256();
        ECDSASigner signer = new ECDSASigner();
        signer.init(false, new ECPublicKeyParameters(domain.getCurve().decodePoint(point), domain));
        return signature.length <= 72
            && Arrays.equals(der(r, s), signature)
            && signer.verifySignature(Digests.sha256().digest(message), r, s);
      } catch (MalformedException | IllegalArgumentException cutShortOrOffTheCurve) {
        return false;
      }
    }
  };

  /** The start of a SubjectPublicKeyInfo for P-256 (RFC 5480 2). */
  private static final String P256_KEY = "3059301306072a8648ce3d020106082a8648ce3d030107034200";

  /** The base point (FIPS 186-4 D.1.2.3). The library's table of curves would bring every curve. */
  private static final String P256_BASE =
      "046b17d1f2e12c4247f8bce6e563a440f277037d812deb33a0f4a13945d898c296"
          + "4fe342e2fe1a7f9b8ee7eb4a7c0f9e162bce33576b315ececbb6406837bf51f5";

  private final String keyType;
  final String label;

  SignatureScheme(String keyType, String label) {
    this.keyType = keyType;
    this.label = label;
  }

  /** The public key of a secret, as root metadata lists it. */
  public CanonicalJson publicKey(byte[] secret) {
    return CanonicalJson.EMPTY
        .with("keytype", keyType)
        .with("scheme", label)
        .with("keyval", CanonicalJson.EMPTY.with("public", publicText(secret)));
  }

  public abstract byte[] sign(byte[] secret, byte[] message);

  abstract String publicText(byte[] secret);

  /** The key's own bytes, or none if it is not usable. */
  abstract byte[] point(String text);

  abstract boolean verifies(byte[] point, byte[] message, byte[] signature);

  private static ECDomainParameters p256() {
    ECCurve curve = new SecP256R1Curve();
    return new ECDomainParameters(
        curve, curve.decodePoint(Sha256.unhex(P256_BASE)), curve.getOrder(), BigInteger.ONE);
  }

  /** A sequence of two integers (RFC 3279 2.2.3). */
  private static byte[] der(BigInteger r, BigInteger s) {
    byte[] first = r.toByteArray();
    byte[] second = s.toByteArray();
    ByteWriter out = new ByteWriter().u8(0x30).u8(4 + first.length + second.length);
    return out.u8(2)
        .u8(first.length)
        .bytes(first)
        .u8(2)
        .u8(second.length)
        .bytes(second)
        .toByteArray();
  }
}
