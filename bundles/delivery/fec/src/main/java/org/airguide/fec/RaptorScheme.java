package org.airguide.fec;

import java.util.Map;
import org.airguide.fec.codec.FountainCode;
import org.airguide.fec.codec.InactivationDecoder;
import org.airguide.fec.codec.RaptorCode;
import org.airguide.fec.codec.RaptorQCode;
import org.airguide.fec.codec.SymbolStrip;
import org.jspecify.annotations.Nullable;

/** The signalling of Raptor (RFC 5053 3) and of RaptorQ (RFC 6330 3), which differ in widths. */
final class RaptorScheme implements FecScheme {
  private static final int RAPTOR = 1;
  private static final int RAPTOR_Q = 6;

  /** What both RFCs recommend. */
  private static final int ALIGNMENT = 4;

  private final boolean q;
  private final int subBlockBytes;

  /** The bytes of F, and of Z. The fields after each take up the difference. */
  private final int lengthBytes;

  private final int blockBytes;
  private final int esiBits;
  private final int smallestBlock;
  private final int largestBlock;

  private RaptorScheme(boolean q, int subBlockBytes) {
    if (subBlockBytes < 1) {
      throw new IllegalArgumentException("a sub-block cannot have " + subBlockBytes + " bytes");
    }
    this.q = q;
    this.subBlockBytes = subBlockBytes;
    this.lengthBytes = q ? 5 : 6;
    this.blockBytes = q ? 1 : 2;
    this.esiBits = q ? 24 : 16;
    this.smallestBlock = q ? 1 : RaptorCode.SMALLEST_BLOCK;
    this.largestBlock = q ? RaptorQCode.LARGEST_BLOCK : RaptorCode.LARGEST_BLOCK;
  }

  static FecScheme raptor(int subBlockBytes) {
    return new RaptorScheme(false, subBlockBytes);
  }

  static FecScheme raptorQ(int subBlockBytes) {
    return new RaptorScheme(true, subBlockBytes);
  }

  @Override
  public int encodingId() {
    return q ? RAPTOR_Q : RAPTOR;
  }

  @Override
  public String name() {
    return q ? "RaptorQ" : "Raptor";
  }

  @Override
  public Coding read(byte[] oti) throws FecException {
    int common = commonBytes();
    return read(FecOti.field(oti, 0, lengthBytes), FecOti.field(oti, common - 2, 2), oti, common);
  }

  @Override
  public Coding read(long transferLength, Map<String, String> attributes) throws FecException {
    long symbolLength = FecOti.attribute(attributes, FecOti.SYMBOL_LENGTH);
    return read(transferLength, symbolLength, FecOti.schemeSpecific(attributes, 4), 0);
  }

  private Coding read(long transferLength, long symbolLength, byte[] specific, int at)
      throws FecException {
    return coding(
        transferLength,
        symbolLength,
        FecOti.field(specific, at, blockBytes),
        (int) FecOti.field(specific, at + blockBytes, 3 - blockBytes),
        (int) FecOti.field(specific, at + 3, 1));
  }

  @Override
  public Coding plan(long transferLength, int symbolLength, int blockSymbols, int repairPercent)
      throws FecException {
    long length = symbolLength;
    Layout.symbolsIn(transferLength, length);
    if (transferLength > 0) {
      // Raptor has no code for fewer than four symbols, and no symbol need be mostly padding.
      long padded = ALIGNMENT * Layout.ceil(transferLength, ALIGNMENT);
      length = Math.min(length, q ? padded : Math.max(1, transferLength / smallestBlock));
    }
    int alignment = length < ALIGNMENT ? 1 : ALIGNMENT;
    length -= length % alignment;
    long symbols = Layout.ceil(transferLength, length);
    int wanted = Layout.blockLength(blockSymbols, repairPercent, 1 << esiBits);
    long blocks = Math.min(Layout.ceil(symbols, wanted), symbols / smallestBlock);
    blocks = Math.max(blocks, Layout.ceil(symbols, largestBlock));
    blocks = Math.max(1, Math.min(blocks, largest(blockBytes)));
    long unitsPerSubBlock = subBlockBytes / (alignment * Math.max(1, Layout.ceil(symbols, blocks)));
    long subBlocks = Layout.ceil(length / alignment, Math.max(1, unitsPerSubBlock));
    return coding(
        transferLength,
        length,
        blocks,
        (int) Math.min(subBlocks, largest(3 - blockBytes)),
        alignment);
  }

  private Coding coding(long length, long symbolLength, long blocks, int subBlocks, int alignment)
      throws FecException {
    Layout layout = Layout.withBlockCount(length, symbolLength, blocks, subBlocks, alignment);
    Layout.check("source block length", layout.symbols(0), 0, largestBlock);
    return new Blocks(this, layout);
  }

  private int commonBytes() {
    return q ? 8 : 10;
  }

  private static int largest(int bytes) {
    return (1 << (8 * bytes)) - 1;
  }

  private static final class Blocks extends BlockCoding {
    private final RaptorScheme scheme;

    Blocks(RaptorScheme scheme, Layout layout) {
      super(scheme.encodingId(), layout, scheme.esiBits);
      this.scheme = scheme;
    }

    @Override
    public byte[] oti() {
      int common = scheme.commonBytes();
      byte[] oti = new byte[common + 4];
      FecOti.put(oti, 0, scheme.lengthBytes, layout.transferLength());
      FecOti.put(oti, common - 2, 2, layout.symbolLength());
      FecOti.put(oti, common, scheme.blockBytes, Math.max(1, layout.blocks()));
      FecOti.put(oti, common + scheme.blockBytes, 3 - scheme.blockBytes, layout.subBlocks());
      FecOti.put(oti, common + 3, 1, layout.alignment());
      return oti;
    }

    @Override
    void describe(Map<String, String> attributes) {
      FecOti.putSchemeSpecific(attributes, oti(), scheme.commonBytes(), scheme.commonBytes() + 4);
    }

    @Override
    public int esiLimit(int k) {
      return k < scheme.smallestBlock ? k : 1 << scheme.esiBits;
    }

    @Override
    BlockEncoder newEncoder(int[] esis, SymbolStrip source) {
      return InactivationDecoder.encoder(code(esis.length), esis, source, layout.symbolLength());
    }

    @Override
    @Nullable BlockDecoder newDecoder(int k, int[] esis) {
      return InactivationDecoder.decoder(code(k), esis);
    }

    private FountainCode code(int k) {
      return scheme.q ? RaptorQCode.of(k) : RaptorCode.of(k);
    }
  }
}
