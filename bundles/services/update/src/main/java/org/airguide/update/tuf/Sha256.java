package org.airguide.update.tuf;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.airguide.base.bytes.Digests;

/** Digests, and the hexadecimal in which metadata gives them. */
public final class Sha256 {
  private Sha256() {}

  public static String of(byte[] bytes) {
    return hex(Digests.sha256().digest(bytes));
  }

  public static String of(Path file) throws IOException {
    return hex(Digests.of(Files.newInputStream(file), Digests.sha256()));
  }

  public static String hex(byte[] bytes) {
    StringBuilder digits = new StringBuilder();
    for (byte value : bytes) {
      digits
          .append(Character.forDigit(value >> 4 & 15, 16))
          .append(Character.forDigit(value & 15, 16));
    }
    return digits.toString();
  }

  /** Gives no bytes for what is not hexadecimal. */
  public static byte[] unhex(String digits) {
    byte[] bytes =
        new byte
            [digits.length() % 2 == 0 && digits.matches("\\p{XDigit}*") ? digits.length() / 2 : 0];
    for (int i = 0; i < bytes.length; i++) {
      bytes[i] = (byte) Integer.parseInt(digits.substring(2 * i, 2 * i + 2), 16);
    }
    return bytes;
  }
}
