package org.airguide.base.model;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.airguide.base.xml.XmlValues;

/** The names that the model has for OMA BCAST's key systems. */
public final class KeySystems {
  /** By {@code kmsType}. The draft has the names themselves. */
  public static final List<String> NAMES =
      Collections.unmodifiableList(
          Arrays.asList(
              "oma-bcast-drm-pki",
              "oma-bcast-gba_u-mbms",
              "oma-bcast-gba_me-mbms",
              "oma-bcast-prov-bcmcs"));

  private KeySystems() {}

  public static String nameOf(String kmsType) {
    long index = XmlValues.unsigned(kmsType).orElse(Long.MAX_VALUE);
    return index < NAMES.size() ? NAMES.get((int) index) : "kms-" + kmsType;
  }
}
