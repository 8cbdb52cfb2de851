package org.airguide.fec;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;

/** The schemes of this library, for use without OSGi. */
public final class FecSchemes {
  /** The largest sub-block that the Raptor schemes of {@link #all} plan. */
  private static final int SUB_BLOCK_BYTES = 4 << 20;

  private FecSchemes() {}

  /** Compact No-Code, FEC Encoding ID 0, which every receiver has. */
  public static FecScheme noCode() {
    return new NoCodeScheme();
  }

  /**
   * Raptor, FEC Encoding ID 1, for a sender that knows its receivers' working memory.
   *
   * @param subBlockBytes {@link FecScheme#plan} cuts a larger block into sub-blocks of at most this
   *     size, or else into as many as it can signal
   */
  public static FecScheme raptor(int subBlockBytes) {
    return RaptorScheme.raptor(subBlockBytes);
  }

  /** RaptorQ, FEC Encoding ID 6, with sub-blocks as for {@link #raptor}. */
  public static FecScheme raptorQ(int subBlockBytes) {
    return RaptorScheme.raptorQ(subBlockBytes);
  }

  /** Every scheme, in order of encoding ID: 0, 1, 2, 5, 6 and 129. */
  public static List<FecScheme> all() {
    return Collections.unmodifiableList(
        Arrays.asList(
            noCode(),
            raptor(SUB_BLOCK_BYTES),
            new ReedSolomonScheme(ReedSolomonScheme.ANY_FIELD),
            new ReedSolomonScheme(ReedSolomonScheme.OCTETS),
            raptorQ(SUB_BLOCK_BYTES),
            new ReedSolomonScheme(ReedSolomonScheme.SMALL_BLOCK)));
  }

  /** The scheme with this FEC Encoding ID. */
  public static Optional<FecScheme> byId(int encodingId) {
    return all().stream().filter(scheme -> scheme.encodingId() == encodingId).findFirst();
  }
}
