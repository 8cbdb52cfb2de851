package org.airguide.flute.assembly;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Optional;
import org.airguide.api.delivery.Loss;
import org.airguide.fec.BlockDecoder;
import org.airguide.fec.Layout;
import org.airguide.flute.packet.FluteFinding;
import org.airguide.flute.spool.RefusedException;
import org.airguide.flute.spool.SparseBytes;

/**
 * Decodes one source block on the worker. A block too large for the heap is decoded in stripes. The
 * lock is held only to copy, so packets go on arriving meanwhile.
 */
final class BlockRecovery implements Runnable {
  /** The bytes of received symbols that are decoded at once. A decoder needs as much again. */
  private static final long STRIPE_BYTES = Math.min(Runtime.getRuntime().maxMemory() / 16, 1 << 26);

  private final SymbolAssembly assembly;
  private final Layout layout;
  private final RepairSymbols repairs;
  private final RepairSymbols.Block block;
  private final Object lock;
  private int[] esis = new int[0];
  private int[] missing = new int[0];
  private int[] slots = new int[0];

  BlockRecovery(SymbolAssembly assembly, RepairSymbols repairs, RepairSymbols.Block block) {
    this.assembly = assembly;
    this.layout = assembly.layout;
    this.repairs = repairs;
    this.block = block;
    this.lock = assembly.resources.lock;
  }

  @Override
  public void run() {
    synchronized (lock) {
      if (isObsolete()) {
        return;
      }
      collectSymbols();
    }
    try {
      Optional<BlockDecoder> decoder = assembly.coding.decoder(block.k, esis);
      if (decoder.isPresent()) {
        decode(decoder.get());
      }
      conclude(decoder.isPresent());
    } catch (IOException e) {
      fail(RefusedException.of(e));
    } catch (RuntimeException e) {
      fail(
          new RefusedException(
              FluteFinding.FEC_PARAMETERS, Loss.CORRUPT, "FEC decoding failed: " + e));
    } catch (OutOfMemoryError e) {
      fail(
          RefusedException.limit(
              "the heap is too small to decode a block of " + block.k + " symbols"));
    }
  }

  private boolean isObsolete() {
    return block.finished || assembly.isReleased();
  }

  private void fail(RefusedException why) {
    synchronized (lock) {
      if (!isObsolete()) {
        assembly.fail(why);
      }
    }
  }

  private void collectSymbols() {
    esis = new int[block.sources + block.count];
    missing = new int[block.k - block.sources];
    slots = new int[block.count];
    long first = layout.firstSymbol(block.number);
    int present = 0;
    for (int esi = 0; esi < block.k; esi++) {
      if (assembly.sources.has(first + esi)) {
        esis[present++] = esi;
      } else {
        missing[esi - present] = esi;
      }
    }
    for (int i = 0; i < block.count; i++) {
      esis[present + i] = block.esi(i);
      slots[i] = block.slot(i);
    }
    block.tried = esis.length;
  }

  private void decode(BlockDecoder decoder) throws IOException {
    int widest = (int) Math.max(1, Math.min(layout.subSymbolLength(0), STRIPE_BYTES / esis.length));
    byte[] received = assembly.resources.receivedStripe.atLeast(esis.length * widest);
    byte[] recovered = assembly.resources.recoveredStripe.atLeast(missing.length * widest);
    for (int subBlock = 0; subBlock < layout.subBlocks(); subBlock++) {
      int length = layout.subSymbolLength(subBlock);
      for (int column = 0; column < length; column += widest) {
        int width = Math.min(widest, length - column);
        gather(subBlock, column, width, received);
        decoder.decode(received, width, recovered);
        scatter(subBlock, column, width, recovered);
      }
    }
  }

  private void gather(int subBlock, int column, int width, byte[] into) throws IOException {
    int sources = esis.length - slots.length;
    Window content = new Window(assembly.content);
    for (int i = 0; i < sources; i++) {
      long position = layout.position(block.number, esis[i], subBlock) + column;
      int length = assembly.unpadded(position, width);
      content.read(position, into, i * width, length);
      Arrays.fill(into, i * width + length, (i + 1) * width, (byte) 0);
    }
    Window repair = new Window(repairs.bytes);
    int offset = RepairSymbols.SLOT_HEADER + layout.subSymbolStart(subBlock) + column;
    for (int i = 0; i < slots.length; i++) {
      repair.read(repairs.position(slots[i]) + offset, into, (sources + i) * width, width);
    }
  }

  private void scatter(int subBlock, int column, int width, byte[] from) throws IOException {
    ByteBuffer buffer = ByteBuffer.wrap(from);
    long first = layout.firstSymbol(block.number);
    for (int i = 0; i < missing.length; i++) {
      long position = layout.position(block.number, missing[i], subBlock) + column;
      int length = assembly.unpadded(position, width);
      synchronized (lock) {
        if (length > 0 && !assembly.sources.has(first + missing[i])) {
          buffer.position(i * width);
          assembly.content.write(position, buffer, length);
        }
      }
    }
  }

  private void conclude(boolean decoded) throws IOException {
    synchronized (lock) {
      if (isObsolete()) {
        return;
      }
      block.decoding = false;
      if (!decoded) {
        repairs.decodeIfReady(block);
        return;
      }
      for (int esi : missing) {
        assembly.sources.add(layout.firstSymbol(block.number) + esi);
      }
      repairs.finish(block);
      assembly.dirty = true;
      RunningDigest digest = assembly.digest();
      if (digest != null) {
        digest.advance();
      }
      assembly.owner.recovered(missing.length);
      assembly.owner.grown();
    }
  }

  /** Serves many small reads from few large ones, which matters once the bytes are spooled. */
  private final class Window {
    private final SparseBytes bytes;
    private final byte[] chunk = assembly.resources.chunk;
    private long start;
    private long end;

    Window(SparseBytes bytes) {
      this.bytes = bytes;
    }

    void read(long position, byte[] into, int offset, int length) throws IOException {
      if (length == 0) {
        return;
      }
      if (position < start || position + length > end) {
        synchronized (lock) {
          if (!bytes.isSpooled()) {
            bytes.read(position, into, offset, length);
            return;
          }
          start = position;
          end = Math.min(start + chunk.length, bytes.extent());
          bytes.read(start, chunk, 0, (int) (end - start));
        }
      }
      System.arraycopy(chunk, (int) (position - start), into, offset, length);
    }
  }
}
