package org.airguide.fec;

import java.util.Map;
import org.airguide.fec.codec.ReedSolomonCode;
import org.airguide.fec.codec.SymbolStrip;

/** The three signallings of Reed-Solomon over GF(256): RFC 5510 4, 5 and 7. */
final class ReedSolomonScheme implements FecScheme {
  /** The ID for any GF(2^m), of which m = 8 is supported. */
  static final int ANY_FIELD = 2;

  static final int OCTETS = 5;

  /** The ID of Small Block Systematic codes (RFC 5445 5), whose instance 0 is this one. */
  static final int SMALL_BLOCK = 129;

  private static final String INSTANCE_ID = "FEC-OTI-FEC-Instance-ID";
  private static final String MAX_SYMBOLS = "FEC-OTI-Max-Number-of-Encoding-Symbols";
  private static final int FIELD_BITS = 8;
  private static final int MOST_SENT = 255;

  private final int id;

  ReedSolomonScheme(int id) {
    this.id = id;
  }

  @Override
  public int encodingId() {
    return id;
  }

  @Override
  public String name() {
    if (id == SMALL_BLOCK) {
      return "Small Block Systematic Reed-Solomon";
    }
    return id == OCTETS ? "Reed-Solomon over GF(2^8)" : "Reed-Solomon over GF(2^m)";
  }

  @Override
  public Coding read(byte[] oti) throws FecException {
    long length = FecOti.field(oti, 0, 6);
    if (id == OCTETS) {
      return coding(
          length, FecOti.field(oti, 6, 2), FecOti.field(oti, 8, 1), FecOti.field(oti, 9, 1), 1);
    }
    long group = 1;
    if (id == SMALL_BLOCK) {
      checkInstance(FecOti.field(oti, 6, 2));
    } else {
      checkField(FecOti.field(oti, 6, 1));
      group = FecOti.field(oti, 7, 1);
    }
    return coding(
        length, FecOti.field(oti, 8, 2), FecOti.field(oti, 10, 2), FecOti.field(oti, 12, 2), group);
  }

  @Override
  public Coding read(long transferLength, Map<String, String> attributes) throws FecException {
    long group = 1;
    if (id == SMALL_BLOCK) {
      checkInstance(FecOti.attribute(attributes, INSTANCE_ID));
    } else if (id == ANY_FIELD && attributes.containsKey(FecOti.SCHEME_SPECIFIC)) {
      byte[] specific = FecOti.schemeSpecific(attributes, 2);
      // In a file table, 0 stands for the default (RFC 5510 4.2.4.2).
      checkField(specific[0] == 0 ? FIELD_BITS : FecOti.field(specific, 0, 1));
      group = FecOti.field(specific, 1, 1);
    }
    return coding(
        transferLength,
        FecOti.attribute(attributes, FecOti.SYMBOL_LENGTH),
        FecOti.attribute(attributes, FecOti.MAX_BLOCK_LENGTH),
        FecOti.attribute(attributes, MAX_SYMBOLS),
        group);
  }

  /** Declares all 255 symbols, so that each round of a carousel may bring new repair symbols. */
  @Override
  public Coding plan(long transferLength, int symbolLength, int blockSymbols, int repairPercent)
      throws FecException {
    long least = Layout.ceil(Layout.symbolsIn(transferLength, symbolLength), mostBlocks());
    long wanted = Layout.blockLength(blockSymbols, repairPercent, MOST_SENT);
    Layout.check("source block length", least, 0, MOST_SENT);
    return coding(transferLength, symbolLength, Math.max(least, wanted), MOST_SENT, 1);
  }

  private int mostBlocks() {
    return id == SMALL_BLOCK ? Integer.MAX_VALUE : 1 << 24;
  }

  private Coding coding(long length, long symbolLength, long maxBlock, long maxSymbols, long group)
      throws FecException {
    Layout.check("maximum source block length", maxBlock, 1, id == OCTETS ? 0xFF : 0xFFFF);
    Layout layout = Layout.withBlocksOf(length, symbolLength, maxBlock);
    Layout.check("number of source blocks", layout.blocks(), 0, mostBlocks());
    Layout.check("source block length", layout.symbols(0), 0, MOST_SENT);
    Layout.check(
        "maximum number of encoding symbols",
        maxSymbols,
        layout.symbols(0),
        id == OCTETS ? 0xFF : 1 << FIELD_BITS);
    return new Blocks(id, layout, (int) maxBlock, (int) maxSymbols, (int) Math.max(1, group));
  }

  private static void checkInstance(long instance) throws FecException {
    if (instance != 0) {
      throw new FecException("the FEC Instance ID is " + instance + ", and only 0 is supported");
    }
  }

  private static void checkField(long m) throws FecException {
    if (m != FIELD_BITS) {
      throw new FecException("the field size m is " + m + ", and only 8 is supported");
    }
  }

  private static final class Blocks extends BlockCoding {
    private final int maxBlock;
    private final int maxSymbols;
    private final int group;

    Blocks(int id, Layout layout, int maxBlock, int maxSymbols, int group) {
      super(id, layout, id == SMALL_BLOCK ? 16 : FIELD_BITS);
      this.maxBlock = maxBlock;
      this.maxSymbols = maxSymbols;
      this.group = group;
    }

    @Override
    public byte[] oti() {
      byte[] oti = new byte[encodingId() == OCTETS ? 10 : 14];
      FecOti.put(oti, 0, 6, layout.transferLength());
      if (encodingId() == OCTETS) {
        FecOti.put(oti, 6, 2, layout.symbolLength());
        FecOti.put(oti, 8, 1, maxBlock);
        FecOti.put(oti, 9, 1, maxSymbols);
      } else {
        FecOti.put(oti, 6, 2, encodingId() == ANY_FIELD ? FIELD_BITS << 8 | group : 0);
        FecOti.put(oti, 8, 2, layout.symbolLength());
        FecOti.put(oti, 10, 2, maxBlock);
        FecOti.put(oti, 12, 2, maxSymbols);
      }
      return oti;
    }

    @Override
    void describe(Map<String, String> attributes) {
      attributes.put(FecOti.MAX_BLOCK_LENGTH, Integer.toString(maxBlock));
      attributes.put(MAX_SYMBOLS, Integer.toString(maxSymbols));
      if (encodingId() == SMALL_BLOCK) {
        attributes.put(INSTANCE_ID, "0");
      } else if (encodingId() == ANY_FIELD) {
        FecOti.putSchemeSpecific(attributes, oti(), 6, 8);
      }
    }

    @Override
    public int payloadIdLength() {
      return encodingId() == SMALL_BLOCK ? 8 : 4;
    }

    @Override
    public long payloadId(int block, int esi) {
      return encodingId() == SMALL_BLOCK
          ? (long) block << 32 | (long) layout.symbols(block) << 16 | esi
          : super.payloadId(block, esi);
    }

    @Override
    public int block(long payloadId) {
      if (encodingId() != SMALL_BLOCK) {
        return super.block(payloadId);
      }
      int block = super.block(payloadId >>> 16);
      return block >= 0 && layout.symbols(block) == (int) payloadId >>> 16 ? block : -1;
    }

    @Override
    public int esiLimit(int k) {
      return maxSymbols;
    }

    @Override
    BlockEncoder newEncoder(int[] esis, SymbolStrip source) {
      return ReedSolomonCode.encoder(esis, source, layout.symbolLength());
    }

    @Override
    BlockDecoder newDecoder(int k, int[] esis) {
      return ReedSolomonCode.decoder(k, esis);
    }
  }
}
