package org.airguide.fec;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;

/** Compact No-Code (RFC 5445 3): source symbols alone. */
final class NoCode implements FecScheme {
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
    return coding(Oti.field(oti, 0, 6), Oti.field(oti, 8, 2), Oti.field(oti, 10, 4));
  }

  @Override
  public Coding read(long transferLength, Map<String, String> attributes) throws FecException {
    return coding(
        transferLength,
        Oti.attribute(attributes, Oti.SYMBOL_LENGTH),
        Oti.attribute(attributes, Oti.MAX_BLOCK_LENGTH));
  }

  @Override
  public Coding plan(long transferLength, int symbolLength, int blockSymbols, int repairPercent)
      throws FecException {
    Layout.check("symbol length", symbolLength, 1, 0xFFFF);
    long least = Layout.ceil(Layout.ceil(transferLength, symbolLength), NUMBERS);
    return coding(transferLength, symbolLength, Math.max(least, Math.min(blockSymbols, NUMBERS)));
  }

  private static Coding coding(long transferLength, long symbolLength, long maxBlockLength)
      throws FecException {
    Layout layout = Layout.withBlocksOf(transferLength, symbolLength, maxBlockLength);
    Layout.check("number of source blocks", layout.blocks(), 0, NUMBERS);
    Layout.check("source block length", layout.symbols(0), 0, NUMBERS);
    return new Plain(layout, maxBlockLength);
  }

  private static final class Plain implements Coding {
    private final Layout layout;
    private final long maxBlockLength;

    Plain(Layout layout, long maxBlockLength) {
      this.layout = layout;
      this.maxBlockLength = maxBlockLength;
    }

    @Override
    public int encodingId() {
      return 0;
    }

    @Override
    public Layout layout() {
      return layout;
    }

    @Override
    public byte[] oti() {
      byte[] oti = new byte[14];
      Oti.put(oti, 0, 6, layout.transferLength());
      Oti.put(oti, 8, 2, layout.symbolLength());
      Oti.put(oti, 10, 4, maxBlockLength);
      return oti;
    }

    @Override
    public Map<String, String> attributes() {
      Map<String, String> attributes = new LinkedHashMap<>();
      attributes.put(Oti.ENCODING_ID, "0");
      attributes.put(Oti.MAX_BLOCK_LENGTH, Long.toString(maxBlockLength));
      attributes.put(Oti.SYMBOL_LENGTH, Integer.toString(layout.symbolLength()));
      return attributes;
    }

    @Override
    public int payloadIdLength() {
      return 4;
    }

    @Override
    public long payloadId(int block, int esi) {
      return (long) block << 16 | esi;
    }

    @Override
    public int block(long payloadId) {
      int block = (int) (payloadId >>> 16);
      return block < layout.blocks() ? block : -1;
    }

    @Override
    public int esi(long payloadId) {
      return (int) payloadId & 0xFFFF;
    }

    @Override
    public int esiLimit(int k) {
      return k;
    }

    @Override
    public BlockEncoder encoder(int k, byte[] source) {
      return (esi, out, offset) -> {
        throw new IllegalArgumentException("Compact No-Code has no repair symbol " + esi);
      };
    }

    @Override
    public Optional<BlockDecoder> decoder(int k, int[] esis) {
      return Optional.empty();
    }
  }
}
