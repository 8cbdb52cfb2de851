package org.airguide.base.bytes;

import java.io.IOException;
import java.io.InputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;

/** The digests that every Java platform has. */
public final class Digests {
  private Digests() {}

  /** It tells contents apart, and is no defence against forgery. */
  public static MessageDigest md5() {
    return named("MD5");
  }

  public static MessageDigest sha256() {
    return named("SHA-256");
  }

  /** MD5 in base64, as file tables, delivery lists and HTTP give it. */
  public static String contentMd5(byte[] bytes) {
    return Base64.getEncoder().encodeToString(md5().digest(bytes));
  }

  /** Digests a stream to its end, and closes it. */
  public static byte[] of(InputStream stream, MessageDigest digest) throws IOException {
    try (InputStream in = stream) {
      byte[] chunk = new byte[8192];
      for (int read = in.read(chunk); read >= 0; read = in.read(chunk)) {
        digest.update(chunk, 0, read);
      }
    }
    return digest.digest();
  }

  private static MessageDigest named(String algorithm) {
    try {
      return MessageDigest.getInstance(algorithm);
    } catch (NoSuchAlgorithmException e) {
      throw new AssertionError(e);
    }
  }
}
