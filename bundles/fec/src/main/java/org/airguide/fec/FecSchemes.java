package org.airguide.fec;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;

/** The schemes of this library, for use without OSGi. */
public final class FecSchemes {
  private FecSchemes() {}

  /** Compact No-Code, FEC Encoding ID 0, which every receiver has. */
  public static FecScheme noCode() {
    return new NoCode();
  }

  /** Every scheme, in order of encoding ID. */
  public static List<FecScheme> all() {
    return Collections.unmodifiableList(Arrays.asList(noCode()));
  }

  /** The scheme with this FEC Encoding ID. */
  public static Optional<FecScheme> byId(int encodingId) {
    return all().stream().filter(scheme -> scheme.encodingId() == encodingId).findFirst();
  }
}
