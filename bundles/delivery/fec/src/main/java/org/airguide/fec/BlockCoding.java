package org.airguide.fec;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.airguide.fec.codec.SymbolStrip;
import org.jspecify.annotations.Nullable;

/** What the codings share: a Payload ID of block number and ESI, and checks on their callers. */
abstract class BlockCoding implements Coding {
  final Layout layout;
  private final int encodingId;
  private final int esiBits;

  BlockCoding(int encodingId, Layout layout, int esiBits) {
    this.encodingId = encodingId;
    this.layout = layout;
    this.esiBits = esiBits;
  }

  /** Adds the attributes that only this scheme has. */
  abstract void describe(Map<String, String> attributes);

  /** Is called only for a block that has repair symbols, with the ESIs of its source symbols. */
  abstract BlockEncoder newEncoder(int[] esis, SymbolStrip source);

  /** Is called only for a block that has repair symbols, with at least {@code k} valid ESIs. */
  abstract @Nullable BlockDecoder newDecoder(int k, int[] esis);

  @Override
  public final int encodingId() {
    return encodingId;
  }

  @Override
  public final Layout layout() {
    return layout;
  }

  @Override
  public final Map<String, String> attributes() {
    Map<String, String> attributes = new LinkedHashMap<>();
    attributes.put(FecOti.ENCODING_ID, Integer.toString(encodingId));
    attributes.put(FecOti.SYMBOL_LENGTH, Integer.toString(layout.symbolLength()));
    describe(attributes);
    return attributes;
  }

  @Override
  public int payloadIdLength() {
    return 4;
  }

  @Override
  public long payloadId(int block, int esi) {
    return (long) block << esiBits | esi;
  }

  @Override
  public int block(long payloadId) {
    long block = payloadId >>> esiBits;
    return block < layout.blocks() ? (int) block : -1;
  }

  @Override
  public final int esi(long payloadId) {
    return (int) payloadId & ((1 << esiBits) - 1);
  }

  @Override
  public final BlockEncoder encoder(int k, byte[] source) {
    int length = layout.symbolLength();
    int limit = esiLimit(checked(k));
    if (source.length < (long) k * length) {
      throw new IllegalArgumentException(
          source.length + " bytes are not " + k + " symbols of " + length);
    }
    int[] esis = new int[k];
    Arrays.setAll(esis, esi -> esi);
    BlockEncoder encoder =
        limit > k ? newEncoder(esis, new SymbolStrip(source, length, 0, length)) : null;
    return (esi, out, offset) -> {
      if (encoder == null || esi < k || esi >= limit) {
        throw new IllegalArgumentException("a block of " + k + " has no repair symbol " + esi);
      }
      encoder.repair(esi, out, offset);
    };
  }

  @Override
  public final Optional<BlockDecoder> decoder(int k, int[] esis) {
    int limit = esiLimit(checked(k));
    int previous = -1;
    for (int esi : esis) {
      if (esi <= previous || esi >= limit) {
        throw new IllegalArgumentException(
            "the ESIs must ascend from 0 and stay below " + limit + ", and " + esi + " does not");
      }
      previous = esi;
    }
    return esis.length < k || limit == k
        ? Optional.empty()
        : Optional.ofNullable(newDecoder(k, esis));
  }

  private int checked(int k) {
    if (k < 1 || k > layout.symbols(0)) {
      throw new IllegalArgumentException("there is no block of " + k + " symbols in " + layout);
    }
    return k;
  }
}
