package org.airguide.fec;

import java.util.Map;
import org.airguide.fec.codec.SymbolStrip;

/** Compact No-Code (RFC 5445 3): source symbols alone. */
final class NoCodeScheme implements FecScheme {
  private static final int NUMBERS = 1 << 16;

  @Override
  public int encodingId() {
    return 0;
  }

  @Override
  public String name() {
    return "Compact No-Code";
  }

  @Override
  public Coding read(byte[] oti) throws FecException {
    return coding(FecOti.field(oti, 0, 6), FecOti.field(oti, 8, 2), FecOti.field(oti, 10, 4));
  }

  @Override
  public Coding read(long transferLength, Map<String, String> attributes) throws FecException {
    return coding(
        transferLength,
        FecOti.attribute(attributes, FecOti.SYMBOL_LENGTH),
        FecOti.attribute(attributes, FecOti.MAX_BLOCK_LENGTH));
  }

  @Override
  public Coding plan(long transferLength, int symbolLength, int blockSymbols, int repairPercent)
      throws FecException {
    long least = Layout.ceil(Layout.symbolsIn(transferLength, symbolLength), NUMBERS);
    long wanted = Layout.blockLength(blockSymbols, 0, NUMBERS);
    return coding(transferLength, symbolLength, Math.max(least, wanted));
  }

  private static Coding coding(long transferLength, long symbolLength, long maxBlockLength)
      throws FecException {
    Layout layout = Layout.withBlocksOf(transferLength, symbolLength, maxBlockLength);
    Layout.check("number of source blocks", layout.blocks(), 0, NUMBERS);
    Layout.check("source block length", layout.symbols(0), 0, NUMBERS);
    return new Plain(layout, maxBlockLength);
  }

  private static final class Plain extends BlockCoding {
    private final long maxBlockLength;

    Plain(Layout layout, long maxBlockLength) {
      super(0, layout, 16);
      this.maxBlockLength = maxBlockLength;
    }

    @Override
    public byte[] oti() {
      byte[] oti = new byte[14];
      FecOti.put(oti, 0, 6, layout.transferLength());
      FecOti.put(oti, 8, 2, layout.symbolLength());
      FecOti.put(oti, 10, 4, maxBlockLength);
      return oti;
    }

    @Override
    void describe(Map<String, String> attributes) {
      attributes.put(FecOti.MAX_BLOCK_LENGTH, Long.toString(maxBlockLength));
    }

    @Override
    public int esiLimit(int k) {
      return k;
    }

    @Override
    BlockEncoder newEncoder(int[] esis, SymbolStrip source) {
      throw new IllegalStateException("Compact No-Code has no repair symbols");
    }

    @Override
    BlockDecoder newDecoder(int k, int[] esis) {
      throw new IllegalStateException("Compact No-Code has no repair symbols");
    }
  }
}
