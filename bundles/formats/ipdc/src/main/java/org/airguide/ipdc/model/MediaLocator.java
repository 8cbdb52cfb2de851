package org.airguide.ipdc.model;

import java.util.Base64;
import java.util.Locale;
import java.util.Optional;
import org.airguide.base.model.LenientElement;
import org.airguide.base.xml.XmlValues;

/** Reads MPEG-7's MediaLocator (TS 102 471 annex B). */
final class MediaLocator {
  private MediaLocator() {}

  static String typeOf(LenientElement locator) {
    return locator.part("InlineMedia").attribute("type").orElse("").toLowerCase(Locale.ROOT);
  }

  static Optional<byte[]> inline(LenientElement locator) {
    LenientElement media = locator.part("InlineMedia");
    String hex = media.value("MediaData16").orElse("").replaceAll("\\s", "");
    if (hex.isEmpty()) {
      return media.value("MediaData64").flatMap(XmlValues::base64);
    }
    byte[] bytes = new byte[hex.length() / 2];
    for (int i = 0; i < bytes.length; i++) {
      int value =
          Character.digit(hex.charAt(2 * i), 16) << 4 | Character.digit(hex.charAt(2 * i + 1), 16);
      if (value < 0) {
        return Optional.empty();
      }
      bytes[i] = (byte) value;
    }
    return Optional.of(bytes);
  }

  /** Its URI, or a picture within it as a data URI (RFC 2397). */
  static Optional<String> uriOf(LenientElement locator) {
    return typeOf(locator).matches("image/[\\w.+-]+")
        ? inline(locator)
            .map(
                bytes ->
                    "data:"
                        + typeOf(locator)
                        + ";base64,"
                        + Base64.getEncoder().encodeToString(bytes))
        : locator.value("MediaUri");
  }
}
