package org.airguide.atsc3.signature;

import java.io.IOException;
import java.math.BigInteger;
import java.security.GeneralSecurityException;
import java.security.InvalidAlgorithmParameterException;
import java.security.MessageDigest;
import java.security.Signature;
import java.security.SignatureException;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import javax.security.auth.x500.X500Principal;
import org.airguide.base.bytes.MalformedException;
import org.bouncycastle.asn1.ASN1Encodable;
import org.bouncycastle.asn1.ASN1Encoding;
import org.bouncycastle.asn1.ASN1Integer;
import org.bouncycastle.asn1.ASN1OctetString;
import org.bouncycastle.asn1.ASN1Primitive;
import org.bouncycastle.asn1.ASN1Sequence;
import org.bouncycastle.asn1.ASN1Set;
import org.bouncycastle.asn1.DEROctetString;
import org.bouncycastle.asn1.cms.Attribute;
import org.bouncycastle.asn1.cms.ContentInfo;
import org.bouncycastle.asn1.cms.SignedData;
import org.bouncycastle.asn1.cms.SignerInfo;
import org.jspecify.annotations.Nullable;

/**
 * A detached CMS signature (RFC 5652 5), by its first signer. Bouncy Castle reads it, and the
 * platform does the arithmetic, for which a device then needs no more code.
 */
final class CmsSignature {
  private static final String SIGNED_DATA = "1.2.840.113549.1.7.2";
  private static final String MESSAGE_DIGEST = "1.2.840.113549.1.9.4";
  private static final String CONTENT_TYPE = "1.2.840.113549.1.9.3";
  private static final String SUBJECT_KEY_IDENTIFIER = "2.5.29.14";

  /** SHA-256, SHA-384 and SHA-512 (RFC 5754 2). */
  private static final List<String> DIGESTS =
      Arrays.asList("2.16.840.1.101.3.4.2.1", "2.16.840.1.101.3.4.2.2", "2.16.840.1.101.3.4.2.3");

  private static final String RSA = "1\\.2\\.840\\.113549\\.1\\.1\\.(1|11|12|13)";
  private static final String ECDSA = "1\\.2\\.840\\.10045\\.(2\\.1|4\\.3\\.[234])";

  /** The certificates that came with it, as DER. */
  final List<byte[]> certificates = new ArrayList<>();

  private final int digestBits;
  private final String scheme;
  private final byte[] value;

  /** The signer's key identifier, as a certificate's extension holds it, or else the next two. */
  private byte @Nullable [] keyIdentifier;

  private @Nullable X500Principal issuer;
  private @Nullable BigInteger serialNumber;

  private byte @Nullable [] signedAttributes;
  private byte[] contentDigest = new byte[0];
  private boolean typeMatches;

  private CmsSignature(SignedData data) throws IOException {
    SignerInfo signer = SignerInfo.getInstance(data.getSignerInfos().getObjectAt(0));
    String digest = signer.getDigestAlgorithm().getAlgorithm().getId();
    String algorithm = signer.getDigestEncryptionAlgorithm().getAlgorithm().getId();
    if (!DIGESTS.contains(digest) || !algorithm.matches(RSA + "|" + ECDSA)) {
      throw new MalformedException("it is neither RSA nor ECDSA with SHA-256, SHA-384 or SHA-512");
    }
    digestBits = 256 + 128 * DIGESTS.indexOf(digest);
    scheme = algorithm.matches(RSA) ? "RSA" : "ECDSA";
    value = signer.getEncryptedDigest().getOctets();
    ASN1Encodable id = signer.getSID().getId();
    if (signer.getSID().isTagged()) {
      keyIdentifier = new DEROctetString(ASN1OctetString.getInstance(id)).getEncoded();
    } else {
      ASN1Sequence pair = ASN1Sequence.getInstance(id);
      issuer = new X500Principal(pair.getObjectAt(0).toASN1Primitive().getEncoded());
      serialNumber = ASN1Integer.getInstance(pair.getObjectAt(1)).getValue();
    }
    ASN1Set attributes = signer.getAuthenticatedAttributes();
    if (attributes != null) {
      signedAttributes = attributes.getEncoded(ASN1Encoding.DL);
      for (ASN1Encodable element : attributes.toArray()) {
        Attribute attribute = Attribute.getInstance(element);
        String type = attribute.getAttrType().getId();
        if (type.equals(MESSAGE_DIGEST)) {
          contentDigest =
              ASN1OctetString.getInstance(attribute.getAttrValues().getObjectAt(0)).getOctets();
        } else if (type.equals(CONTENT_TYPE)) {
          typeMatches =
              data.getEncapContentInfo()
                  .getContentType()
                  .equals(attribute.getAttrValues().getObjectAt(0).toASN1Primitive());
        }
      }
    }
    if (data.getCertificates() != null) {
      for (ASN1Encodable certificate : data.getCertificates().toArray()) {
        certificates.add(certificate.toASN1Primitive().getEncoded());
      }
    }
  }

  static CmsSignature read(byte[] der) throws MalformedException {
    try {
      ContentInfo info = ContentInfo.getInstance(ASN1Primitive.fromByteArray(der));
      if (!info.getContentType().getId().equals(SIGNED_DATA)) {
        throw new IOException("another content type");
      }
      return new CmsSignature(SignedData.getInstance(info.getContent()));
    } catch (MalformedException e) {
      throw e;
    } catch (IOException | RuntimeException e) {
      // The library tells of a wrong structure by several unchecked exceptions.
      throw new MalformedException("it is no CMS SignedData", e);
    }
  }

  /** Whether it says that it was made with this certificate's key. */
  boolean names(X509Certificate certificate) {
    return keyIdentifier != null
        ? Arrays.equals(keyIdentifier, certificate.getExtensionValue(SUBJECT_KEY_IDENTIFIER))
        : certificate.getIssuerX500Principal().equals(issuer)
            && certificate.getSerialNumber().equals(serialNumber);
  }

  /**
   * Verifies it (RFC 5652 5.6).
   *
   * @throws GeneralSecurityException if the platform cannot use such a key
   */
  boolean holds(byte[] content, X509Certificate signer) throws GeneralSecurityException {
    if (signedAttributes != null
        && !(typeMatches
            && MessageDigest.isEqual(
                contentDigest, MessageDigest.getInstance("SHA-" + digestBits).digest(content)))) {
      return false;
    }
    Signature verifier = Signature.getInstance("SHA" + digestBits + "with" + scheme);
    verifier.initVerify(signer.getPublicKey());
    verifier.update(signedAttributes != null ? signedAttributes : content);
    try {
      return verifier.verify(value);
    } catch (SignatureException misshapen) {
      if (misshapen.getCause() instanceof InvalidAlgorithmParameterException) {
        // It is how the JDK says that it lacks a curve.
        throw misshapen;
      }
      return false;
    }
  }
}
