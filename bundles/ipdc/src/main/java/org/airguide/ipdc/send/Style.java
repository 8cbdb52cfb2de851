package org.airguide.ipdc.send;

import java.util.Map;
import org.airguide.ipdc.container.InitMessage;
import org.airguide.ipdc.model.EsgTypes;

/** A dialect on the air. */
enum Style {
  MULTIPLE("ipdc", true, InitMessage.RAW),
  SINGLE("ipdc-single", false, InitMessage.RAW),
  GZIP("ipdc-gzip", true, InitMessage.GZIP);

  final String label;
  final boolean partitioned;
  private final int encoding;

  Style(String label, boolean partitioned, int encoding) {
    this.label = label;
    this.partitioned = partitioned;
    this.encoding = encoding;
  }

  InitMessage init() {
    Map<String, String> prefixes = Xml.prefixes();
    prefixes.remove("bs2");
    prefixes.put("esg", EsgTypes.NAMESPACE);
    return new InitMessage(encoding, prefixes);
  }

  /** Otherwise whole containers are gzipped. */
  boolean gzipsFragments() {
    return encoding == InitMessage.GZIP;
  }
}
