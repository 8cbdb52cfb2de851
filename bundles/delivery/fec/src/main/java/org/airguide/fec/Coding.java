package org.airguide.fec;

import java.util.Map;
import java.util.Optional;
import org.osgi.annotation.versioning.ConsumerType;

/**
 * How one object is coded. It is immutable and small: a receiver holds thousands.
 *
 * <p>Every code is systematic. In a block of {@code k} source symbols, the encoding symbol IDs
 * (ESIs) below {@code k} are the source symbols, and the others are repair symbols. ESIs are always
 * those on the wire.
 *
 * <p>Every code also treats each byte position of a symbol alike. Encoders and decoders therefore
 * know nothing of sub-blocks or padding, which the caller arranges by {@link Layout}.
 */
@ConsumerType
public interface Coding {
  int encodingId();

  Layout layout();

  /** The content of EXT_FTI after HET and HEL, without padding, as {@link FecScheme} reads it. */
  byte[] oti();

  /** The {@code FEC-OTI-} attributes for a file table, the encoding ID among them. */
  Map<String, String> attributes();

  /** The bytes in a FEC Payload ID: 4 or 8. */
  int payloadIdLength();

  /** The FEC Payload ID of a symbol, as an unsigned big-endian number. */
  long payloadId(int block, int esi);

  /**
   * The source block number in a FEC Payload ID. It is called for each packet, and allocates
   * nothing.
   *
   * @return a block of the layout, or -1 if there is none or the ID contradicts the layout
   */
  int block(long payloadId);

  /** The ESI in a FEC Payload ID, unchecked but never negative. It allocates nothing. */
  int esi(long payloadId);

  /** One more than the highest ESI of a block of {@code k}: just {@code k} if it has no repair. */
  int esiLimit(int k);

  /**
   * Prepares to make repair symbols.
   *
   * @param source {@code k} whole symbols of the layout's length, one after another from index 0.
   *     The encoder may keep the array and never changes it.
   */
  BlockEncoder encoder(int k, byte[] source);

  /**
   * Works out how to recover a block from a set of symbols, without touching their bytes. A
   * receiver asks once it has {@code k} symbols, and after a failure again with each further one.
   *
   * @param esis the symbols at hand: distinct, ascending, below {@link #esiLimit}, and lacking at
   *     least one source symbol. The decoder may keep the array.
   * @return empty if these symbols do not determine the block
   * @throws IllegalArgumentException if the ESIs are not as above, or were so picked that decoding
   *     would take more than linear time. Loss alone does not cause that.
   */
  Optional<BlockDecoder> decoder(int k, int[] esis);
}
