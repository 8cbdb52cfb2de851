package org.airguide.fec;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * How an object is cut into source blocks, symbols and sub-blocks. RFC 5052 9.1, RFC 5053 5.3.1.2
 * and RFC 6330 4.4.1.2 all cut in this way: as evenly as possible, with the larger parts first.
 *
 * <p>The object is padded with zeros to a whole number of symbols. A block is a run of it, and a
 * sub-block is a run of the block. Symbol {@code i} is the i-th sub-symbol of each sub-block, one
 * after another, so with one sub-block it is simply the i-th run of the block.
 */
public final class Layout {
  private final long transferLength;
  private final int symbolLength;
  private final int blocks;
  private final int smallBlock;
  private final int largeBlocks;
  private final int subBlocks;
  private final int alignment;

  private Layout(long transferLength, int symbolLength, int blocks, int subBlocks, int alignment) {
    long symbols = ceil(transferLength, symbolLength);
    this.transferLength = transferLength;
    this.symbolLength = symbolLength;
    this.blocks = blocks;
    this.smallBlock = blocks == 0 ? 0 : (int) (symbols / blocks);
    this.largeBlocks = blocks == 0 ? 0 : (int) (symbols % blocks);
    this.subBlocks = subBlocks;
    this.alignment = alignment;
  }

  /** Cuts an object into the fewest blocks of at most {@code maxBlockSymbols} (RFC 5052 9.1). */
  public static Layout withBlocksOf(long transferLength, long symbolLength, long maxBlockSymbols)
      throws FecException {
    long symbols = symbolsIn(transferLength, symbolLength);
    check("maximum source block length", maxBlockSymbols, 1, 0xFFFF_FFFFL);
    return withBlockCount(transferLength, symbolLength, ceil(symbols, maxBlockSymbols), 1, 1);
  }

  /** Cuts an object by the parameters that the Raptor codes call F, T, Z, N and Al. */
  public static Layout withBlockCount(
      long transferLength, long symbolLength, long blocks, int subBlocks, int alignment)
      throws FecException {
    long symbols = symbolsIn(transferLength, symbolLength);
    check("symbol alignment", alignment, 1, symbolLength);
    if (symbolLength % alignment != 0) {
      throw new FecException(
          "the symbol length " + symbolLength + " is no multiple of the alignment " + alignment);
    }
    check("number of sub-blocks", subBlocks, 1, symbolLength / alignment);
    if (symbols == 0) {
      return new Layout(0, (int) symbolLength, 0, subBlocks, alignment);
    }
    check("number of source blocks", blocks, 1, Math.min(symbols, Integer.MAX_VALUE));
    check("source block length", ceil(symbols, blocks), 1, 1 << 24);
    return new Layout(transferLength, (int) symbolLength, (int) blocks, subBlocks, alignment);
  }

  /** The object's bytes, without padding. */
  public long transferLength() {
    return transferLength;
  }

  public int symbolLength() {
    return symbolLength;
  }

  /** The source symbols of the whole object. */
  public long symbols() {
    return firstSymbol(blocks);
  }

  public int blocks() {
    return blocks;
  }

  /** The source symbols of a block: its {@code k}. No block is larger than block 0. */
  public int symbols(int block) {
    return block < largeBlocks ? smallBlock + 1 : smallBlock;
  }

  /** How many source symbols lie in the blocks before this one. */
  public long firstSymbol(int block) {
    return (long) block * smallBlock + Math.min(block, largeBlocks);
  }

  public int subBlocks() {
    return subBlocks;
  }

  public int alignment() {
    return alignment;
  }

  /** Where a sub-block's part starts in each symbol. For {@link #subBlocks} it is the end. */
  public int subSymbolStart(int subBlock) {
    int units = symbolLength / alignment;
    return (subBlock * (units / subBlocks) + Math.min(subBlock, units % subBlocks)) * alignment;
  }

  /** The bytes that a sub-block gives to each symbol. */
  public int subSymbolLength(int subBlock) {
    return subBlocks == 1 ? symbolLength : subSymbolStart(subBlock + 1) - subSymbolStart(subBlock);
  }

  /** Where one sub-symbol of a source symbol lies in the padded object. */
  public long position(int block, int esi, int subBlock) {
    long start = firstSymbol(block) * symbolLength + (long) esi * subSymbolLength(subBlock);
    return subBlock == 0 ? start : start + (long) symbols(block) * subSymbolStart(subBlock);
  }

  /** The length of a source symbol without the padding at its end, which a sender may omit. */
  public int unpaddedLength(int block, int esi) {
    if (block < blocks - 1) {
      return symbolLength;
    }
    for (int subBlock = subBlocks - 1; subBlock >= 0; subBlock--) {
      long left = transferLength - position(block, esi, subBlock);
      if (left > 0) {
        return subSymbolStart(subBlock) + (int) Math.min(left, subSymbolLength(subBlock));
      }
    }
    return 0;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    if (!(other instanceof Layout)) {
      return false;
    }
    Layout that = (Layout) other;
    return transferLength == that.transferLength
        && symbolLength == that.symbolLength
        && blocks == that.blocks
        && subBlocks == that.subBlocks
        && (subBlocks == 1 || alignment == that.alignment);
  }

  @Override
  public int hashCode() {
    return Objects.hash(transferLength, symbolLength, blocks, subBlocks);
  }

  @Override
  public String toString() {
    return transferLength + " bytes in " + blocks + " blocks of " + symbolLength + "-byte symbols";
  }

  static long ceil(long dividend, long divisor) {
    return (dividend + divisor - 1) / divisor;
  }

  static void check(String name, long value, long least, long most) throws FecException {
    if (value < least || value > most) {
      throw new FecException(
          "the " + name + " is " + value + ", not between " + least + " and " + most);
    }
  }

  /** The nearest to a wished block length that leaves its repair symbols ESIs below a limit. */
  static int blockLength(int wish, int repairPercent, int esiLimit) throws FecException {
    check("repair percentage", repairPercent, 0, Integer.MAX_VALUE);
    return (int) Math.max(1, Math.min(wish, 100L * esiLimit / (100L + repairPercent)));
  }

  /** Checks both lengths, and counts the source symbols. */
  static long symbolsIn(long transferLength, long symbolLength) throws FecException {
    check("transfer length", transferLength, 0, (1L << 48) - 1);
    check("symbol length", symbolLength, 1, 0xFFFF);
    return ceil(transferLength, symbolLength);
  }
}
