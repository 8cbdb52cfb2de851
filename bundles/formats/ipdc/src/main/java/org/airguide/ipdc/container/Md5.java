package org.airguide.ipdc.container;

import java.io.IOException;
import java.io.InputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;
import org.airguide.base.mime.MimePart;

/** MD5 in base64, as file tables, delivery lists and HTTP give it. */
public final class Md5 {
  private Md5() {}

  public static String of(byte[] bytes) {
    return Base64.getEncoder().encodeToString(digest().digest(bytes));
  }

  public static String of(MimePart.Source source) throws IOException {
    MessageDigest digest = digest();
    byte[] chunk = new byte[8192];
    try (InputStream in = source.open()) {
      for (int read = in.read(chunk); read >= 0; read = in.read(chunk)) {
        digest.update(chunk, 0, read);
      }
    }
    return Base64.getEncoder().encodeToString(digest.digest());
  }

  private static MessageDigest digest() {
    try {
      return MessageDigest.getInstance("MD5");
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every Java platform has MD5", e);
    }
  }
}
