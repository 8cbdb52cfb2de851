package org.airguide.flute.send;

import java.io.IOException;
import java.util.Arrays;
import org.airguide.base.bytes.ByteWriter;
import org.airguide.fec.BlockEncoder;
import org.airguide.fec.Coding;
import org.airguide.fec.Layout;
import org.jspecify.annotations.Nullable;

/** Walks through the symbols of one source block in one round: source symbols, then repair. */
final class BlockCursor {
  final OutgoingObject object;
  private final int block;
  private final int k;
  private final int repairs;
  private final long round;
  private int sent;
  private @Nullable BlockEncoder encoder;

  BlockCursor(OutgoingObject object, int block, int repairPercent, long round) {
    this.object = object;
    this.block = block;
    this.round = round;
    this.k = object.coding.layout().symbols(block);
    this.repairs =
        (int) Math.min(object.coding.esiLimit(k) - k, ((long) k * repairPercent + 99) / 100);
  }

  boolean isDone() {
    return sent == k + repairs || object.withdrawn;
  }

  /** Writes the next FEC Payload ID and symbol. {@code scratch} holds at least a symbol. */
  void next(ByteWriter out, byte[] scratch) throws IOException {
    Coding coding = object.coding;
    Layout layout = coding.layout();
    int esi = sent < k ? sent : repairEsi(sent - k);
    int length = layout.symbolLength();
    if (esi < k) {
      readSymbol(esi, scratch, 0);
      if (layout.subBlocks() == 1) {
        length = layout.unpaddedLength(block, esi);
      }
    } else {
      encoder().repair(esi, scratch, 0);
    }
    out.unsigned(coding.payloadIdLength(), coding.payloadId(block, esi)).bytes(scratch, 0, length);
    sent++;
  }

  boolean isAtSource() {
    return sent < k;
  }

  /** Whether the next source symbol holds the object's last byte, or only padding after it. */
  boolean isAtEnd() {
    return position() + object.coding.layout().symbolLength() >= object.length;
  }

  /** Writes the next source symbol as ROUTE does: its offset, and what it holds of the object. */
  void nextPiece(ByteWriter out, byte[] scratch) throws IOException {
    long offset = Math.min(position(), object.length);
    int length = (int) Math.min(object.coding.layout().symbolLength(), object.length - offset);
    object.source.read(offset, scratch, 0, length);
    out.u32(offset).bytes(scratch, 0, length);
    sent++;
  }

  private long position() {
    return object.coding.layout().position(block, sent, 0);
  }

  /** Each round sends repair symbols that are new, for as long as the code has any. */
  private int repairEsi(int index) {
    return k + (int) ((round * repairs + index) % (object.coding.esiLimit(k) - k));
  }

  private BlockEncoder encoder() throws IOException {
    if (encoder == null) {
      int length = object.coding.layout().symbolLength();
      byte[] symbols = new byte[Math.multiplyExact(k, length)];
      for (int esi = 0; esi < k; esi++) {
        readSymbol(esi, symbols, esi * length);
      }
      encoder = object.coding.encoder(k, symbols);
    }
    return encoder;
  }

  private void readSymbol(int esi, byte[] into, int offset) throws IOException {
    Layout layout = object.coding.layout();
    for (int subBlock = 0; subBlock < layout.subBlocks(); subBlock++) {
      long position = layout.position(block, esi, subBlock);
      int start = offset + layout.subSymbolStart(subBlock);
      int length = layout.subSymbolLength(subBlock);
      int real = (int) Math.max(0, Math.min(length, layout.transferLength() - position));
      if (real > 0) {
        object.source.read(position, into, start, real);
      }
      Arrays.fill(into, start + real, start + length, (byte) 0);
    }
  }
}
