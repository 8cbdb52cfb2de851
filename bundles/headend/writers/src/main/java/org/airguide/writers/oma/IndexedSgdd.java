package org.airguide.writers.oma;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.airguide.api.model.Span;

/** A descriptor, as queries see it. It does not change once it is in a {@link OmaEditionIndex}. */
final class IndexedSgdd {
  final List<IndexedFragment> fragments = new ArrayList<>();

  /** The time and the service of each of its groups. */
  final List<Map.Entry<Span, Optional<String>>> groups = new ArrayList<>();

  String id = "";
  long version;

  /** Its root element, with no XML declaration. */
  byte[] element = new byte[0];

  void name(String itsId, long itsVersion, byte[] document) {
    id = itsId;
    version = itsVersion;
    int start = new String(document, 0, 64, US_ASCII).indexOf("<Service");
    element = Arrays.copyOfRange(document, start, document.length);
  }
}
