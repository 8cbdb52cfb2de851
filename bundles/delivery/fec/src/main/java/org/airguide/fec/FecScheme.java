package org.airguide.fec;

import java.util.Map;
import org.osgi.annotation.versioning.ConsumerType;

/**
 * One FEC Encoding ID. It holds no state, and any thread may call it.
 *
 * <p>In OSGi each scheme is a service with the property {@value #ENCODING_ID}. Without OSGi, take
 * them from {@link FecSchemes}.
 *
 * <p>The {@code read} methods are handed values from the air, once for each object. They check
 * every value, and take constant time and memory whatever size is declared. A transfer length of 0
 * is valid, and gives a layout with no blocks.
 */
@ConsumerType
public interface FecScheme {
  /** The service property that holds {@link #encodingId} as an Integer. */
  String ENCODING_ID = "fec.encoding.id";

  /** The number that IANA gave the scheme, 0 to 255. */
  int encodingId();

  /** The scheme's name for a person, such as {@code RaptorQ}. */
  String name();

  /**
   * Reads encoded FEC Object Transmission Information.
   *
   * @param oti the content of EXT_FTI after its HET and HEL bytes. Padding may follow the fields.
   */
  Coding read(byte[] oti) throws FecException;

  /**
   * Reads FEC Object Transmission Information from a file table (RFC 6726 5).
   *
   * @param attributes all the attributes of a File element, by their FDT names
   */
  Coding read(long transferLength, Map<String, String> attributes) throws FecException;

  /**
   * Chooses how to send an object. The sizes are wishes, which the scheme moves to the nearest that
   * it can signal: a shorter symbol for alignment or for a tiny object, a shorter block to leave
   * room for repair symbols, a longer one when block numbers would run out.
   *
   * @param symbolLength the most bytes that a symbol may have
   * @param blockSymbols the source symbols wanted in a block
   * @param repairPercent the repair symbols that will be sent per 100 source symbols, rounded up in
   *     each block. A scheme without repair symbols ignores it.
   * @throws FecException if the scheme cannot carry such an object
   */
  Coding plan(long transferLength, int symbolLength, int blockSymbols, int repairPercent)
      throws FecException;
}
