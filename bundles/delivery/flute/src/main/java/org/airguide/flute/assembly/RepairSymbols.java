package org.airguide.flute.assembly;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.zip.CRC32;
import org.airguide.fec.Layout;
import org.airguide.flute.packet.ObjectKey;
import org.airguide.flute.spool.SparseBytes;

/**
 * The repair symbols of an object's unfinished blocks. Each lies in a slot that names it and has a
 * CRC, so that the slots can be read back after a power cut with no index.
 */
public final class RepairSymbols {
  /** A slot starts with a CRC-32 of its rest, the block number and the ESI. */
  static final int SLOT_HEADER = 12;

  /** No honest block needs so many symbols beyond {@code k}. */
  private static final int MOST_OVERHEAD = 64;

  public final SparseBytes bytes;
  private final SymbolAssembly assembly;
  private final byte[] slotBytes;
  private final ByteBuffer slot;
  private final CRC32 crc = new CRC32();
  private final Map<ObjectKey, Block> blocks = new HashMap<>();
  private final ObjectKey probe = new ObjectKey(0, 0);
  private final BitSet usedSlots = new BitSet();
  private int firstFree;
  private int count;

  public RepairSymbols(SymbolAssembly assembly, SparseBytes bytes) {
    this.assembly = assembly;
    this.bytes = bytes;
    this.slotBytes = new byte[SLOT_HEADER + assembly.layout.symbolLength()];
    this.slot = ByteBuffer.wrap(slotBytes);
  }

  public int count() {
    return count;
  }

  public int count(int number) {
    Block block = blocks.get(probe.set(0, number));
    return block == null ? 0 : block.count;
  }

  int overhead() {
    return 300 + slot.capacity() + bytes.overhead() + 180 * blocks.size() + 12 * count;
  }

  /** Takes a repair symbol of an unfinished block from a buffer. */
  void add(int number, int esi, ByteBuffer symbol) throws IOException {
    Block block = block(number);
    if (block.find(esi) >= 0 || block.sources + block.count >= block.k + MOST_OVERHEAD) {
      return;
    }
    int free = usedSlots.nextClearBit(firstFree);
    slot.clear();
    slot.putInt(0).putInt(number).putInt(esi);
    symbol.get(slotBytes, SLOT_HEADER, slot.remaining());
    slot.putInt(0, checksum()).clear();
    bytes.write(position(free), slot, slot.capacity());
    firstFree = free + 1;
    enter(block, esi, free);
    assembly.dirty = true;
    decodeIfReady(block);
  }

  void sourceArrived(int number) {
    Block block = blocks.get(probe.set(0, number));
    if (block != null) {
      if (++block.sources == block.k) {
        finish(block);
      } else {
        decodeIfReady(block);
      }
    }
  }

  /** Indexes the slots that an earlier run wrote, but for torn ones and those of whole blocks. */
  public void scan() throws IOException {
    Layout layout = assembly.layout;
    for (int index = 0; position(index + 1) <= bytes.extent(); index++) {
      bytes.read(position(index), slotBytes, 0, slot.capacity());
      int number = slot.getInt(4);
      int esi = slot.getInt(8);
      if (slot.getInt(0) == checksum() && number >= 0 && number < layout.blocks()) {
        Block block = block(number);
        if (block.sources == block.k) {
          finish(block);
        } else if (esi >= block.k && block.find(esi) < 0) {
          enter(block, esi, index);
        }
      }
    }
    blocks.values().forEach(this::decodeIfReady);
  }

  long position(int slotIndex) {
    return (long) slotIndex * slot.capacity();
  }

  /** Starts a recovery, unless one is running or has failed with these very symbols. */
  void decodeIfReady(Block block) {
    int symbols = block.sources + block.count;
    if (symbols >= block.k && symbols > block.tried && !block.decoding) {
      block.decoding = true;
      assembly.resources.queue.add(new BlockRecovery(assembly, this, block));
    }
  }

  /** Frees the slots of a block that is whole. */
  void finish(Block block) {
    block.finished = true;
    blocks.remove(probe.set(0, block.number));
    for (int i = 0; i < block.count; i++) {
      usedSlots.clear(block.slot(i));
      firstFree = Math.min(firstFree, block.slot(i));
    }
    count -= block.count;
  }

  private Block block(int number) {
    Block block = blocks.get(probe.set(0, number));
    if (block == null) {
      int k = assembly.layout.symbols(number);
      block = new Block(number, k, assembly.sources.count(assembly.layout.firstSymbol(number), k));
      blocks.put(new ObjectKey(0, number), block);
    }
    return block;
  }

  private void enter(Block block, int esi, int slotIndex) {
    block.insert(esi, slotIndex);
    usedSlots.set(slotIndex);
    count++;
  }

  private int checksum() {
    crc.reset();
    crc.update(slotBytes, 4, slot.capacity() - 4);
    return (int) crc.getValue();
  }

  /** An unfinished source block that has repair symbols. */
  static final class Block {
    final int number;
    final int k;
    int sources;
    int count;
    int tried;
    boolean decoding;
    boolean finished;

    /** ESIs in the high halves, ascending, and their slots in the low halves. */
    private long[] entries = new long[4];

    Block(int number, int k, int sources) {
      this.number = number;
      this.k = k;
      this.sources = sources;
    }

    int esi(int index) {
      return (int) (entries[index] >> 32);
    }

    int slot(int index) {
      return (int) entries[index];
    }

    /** The index of an ESI, or the complement of the index at which it belongs. */
    int find(int esi) {
      int at = Arrays.binarySearch(entries, 0, count, (long) esi << 32);
      return at < 0 && ~at < count && esi(~at) == esi ? ~at : at;
    }

    void insert(int esi, int slot) {
      int at = ~find(esi);
      if (count == entries.length) {
        entries = Arrays.copyOf(entries, count + count / 2);
      }
      System.arraycopy(entries, at, entries, at + 1, count - at);
      entries[at] = (long) esi << 32 | slot;
      count++;
    }
  }
}
