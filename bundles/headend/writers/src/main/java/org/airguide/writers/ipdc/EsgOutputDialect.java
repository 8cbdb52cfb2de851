package org.airguide.writers.ipdc;

import java.util.Map;
import org.airguide.ipdc.container.EsgInitMessage;
import org.airguide.ipdc.model.EsgTypes;

/** A dialect on the air. */
enum EsgOutputDialect {
  MULTIPLE("ipdc", true, EsgInitMessage.RAW),
  SINGLE("ipdc-single", false, EsgInitMessage.RAW),
  GZIP("ipdc-gzip", true, EsgInitMessage.GZIP);

  final String label;
  final boolean partitioned;
  private final int encoding;

  EsgOutputDialect(String label, boolean partitioned, int encoding) {
    this.label = label;
    this.partitioned = partitioned;
    this.encoding = encoding;
  }

  EsgInitMessage init() {
    Map<String, String> prefixes = EsgXml.prefixes();
    prefixes.remove("bs2");
    prefixes.put("esg", EsgTypes.NAMESPACE);
    return new EsgInitMessage(encoding, prefixes);
  }

  /** Otherwise whole containers are gzipped. */
  boolean gzipsFragments() {
    return encoding == EsgInitMessage.GZIP;
  }
}
