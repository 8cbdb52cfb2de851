package org.airguide.update.tuf;

import java.util.Base64;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The text form of keys (RFC 7468). */
public final class KeyPem {
  private KeyPem() {}

  public static String write(String label, byte[] der) {
    String lines = Base64.getMimeEncoder(64, new byte[] {'\n'}).encodeToString(der);
    return "-----BEGIN " + label + "-----\n" + lines + "\n-----END " + label + "-----\n";
  }

  /** Gives no bytes for other text. */
  public static byte[] read(String text) {
    Matcher block = Pattern.compile("-----BEGIN [A-Z ]+-----([^-]+)-----END").matcher(text);
    try {
      return block.find() ? Base64.getMimeDecoder().decode(block.group(1)) : new byte[0];
    } catch (IllegalArgumentException e) {
      return new byte[0];
    }
  }
}
