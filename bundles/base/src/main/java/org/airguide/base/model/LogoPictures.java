package org.airguide.base.model;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

/** The pictures that a guide keeps as logos. */
public final class LogoPictures {
  public static final int MAX_BYTES = 1 << 20;

  private LogoPictures() {}

  /** PNG, JPEG, GIF or WebP. */
  public static boolean isPicture(byte[] head) {
    String start = new String(head, 0, Math.min(head.length, 12), ISO_8859_1);
    return start.startsWith("\u0089PNG")
        || start.startsWith("\u00FF\u00D8\u00FF")
        || start.startsWith("GIF8")
        || (start.startsWith("RIFF") && start.startsWith("WEBP", 8));
  }
}
