package org.airguide.flute.assembly;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.zip.CRC32;
import org.airguide.base.bytes.MalformedException;
import org.airguide.fec.Coding;
import org.airguide.fec.FecException;
import org.airguide.fec.FecSchemes;
import org.airguide.fec.Layout;
import org.airguide.flute.spool.ObjectStorage;
import org.airguide.flute.spool.RefusedException;
import org.airguide.flute.spool.SparseBytes;
import org.jspecify.annotations.Nullable;

/** The symbols of one object so far. Source symbols go straight to their place in its content. */
public final class SymbolAssembly {
  public final AssemblyResources resources;
  public final Coding coding;
  public final Layout layout;
  public final SparseBytes content;
  public final SymbolBitmap sources;

  /** Hears of what happens between packets. */
  public Owner owner;

  public @Nullable RepairSymbols repairs;

  /** The file of its last checkpoint, if it has had one. */
  public @Nullable String checkpoint;

  /** Whether symbols have come since then. */
  public boolean dirty;

  private @Nullable RunningDigest digest;
  private boolean released;

  /** What an assembly belongs to. */
  public interface Owner {
    /** A block has been decoded. */
    void grown();

    /** That has made up for so many source symbols. */
    default void recovered(int symbols) {}

    /** The assembly is lost, and has been released. */
    void failed(RefusedException why);
  }

  /** Starts empty, or on a file that an earlier assembly left. */
  public SymbolAssembly(
      AssemblyResources resources, Coding coding, Owner owner, SparseBytes.@Nullable Saved saved)
      throws IOException {
    this.resources = resources;
    this.coding = coding;
    this.layout = coding.layout();
    this.owner = owner;
    this.sources = new SymbolBitmap(layout.symbols());
    ObjectStorage storage = resources.storage;
    this.content =
        saved == null
            ? new SparseBytes(storage, this::fail)
            : new SparseBytes(storage, this::fail, saved);
    if (storage.belongsInSpool(layout.transferLength())) {
      content.spill();
    }
  }

  /** Takes over the bytes of an object that came whole by other means. */
  public SymbolAssembly(AssemblyResources resources, SparseBytes whole, long length, Owner owner) {
    this.resources = resources;
    this.coding = plain(length);
    this.layout = coding.layout();
    this.owner = owner;
    this.sources = new SymbolBitmap(layout.symbols());
    this.content = whole;
    for (long index = 0; index < layout.symbols(); index++) {
      sources.add(index);
    }
    whole.handOver(this::fail);
  }

  /** The coding of an object that needs none. */
  public static Coding plain(long length) {
    try {
      return FecSchemes.noCode().plan(length, 0xFFFF, 0xFFFF, 0);
    } catch (FecException e) {
      throw new AssertionError("Compact No-Code carries any length", e);
    }
  }

  /** The CRC-32 of a whole object. */
  public long checksum(byte[] chunk) throws IOException {
    CRC32 crc = new CRC32();
    for (long at = 0; at < layout.transferLength(); at += chunk.length) {
      int length = unpadded(at, chunk.length);
      content.read(at, chunk, 0, length);
      crc.update(chunk, 0, length);
    }
    return crc.getValue();
  }

  public boolean isWhole() {
    return sources.count() == layout.symbols();
  }

  public boolean isReleased() {
    return released;
  }

  /** The symbols at hand, of both kinds. */
  public long symbols() {
    return sources.count() + (repairs == null ? 0 : repairs.count());
  }

  /** The bytes at hand, which stay short of the transfer length until it is whole. */
  public long receivedBytes() {
    long most = layout.transferLength() - (isWhole() ? 0 : 1);
    return Math.min(most, symbols() * layout.symbolLength());
  }

  public int overhead() {
    return 200
        + content.overhead()
        + sources.overhead()
        + (repairs == null ? 0 : repairs.overhead());
  }

  /** Whether symbols of another coding would mean the same here. */
  public boolean agreesWith(Coding other) {
    return coding.encodingId() == other.encodingId() && layout.equals(other.layout());
  }

  /**
   * Takes a FEC Payload ID and the symbols that follow it.
   *
   * @throws MalformedException if they do not fit the object, which is then unchanged
   */
  public void add(ByteBuffer payload) throws IOException {
    if (layout.blocks() == 0) {
      return;
    }
    long id = payloadId(coding, payload);
    int block = coding.block(id);
    int first = coding.esi(id);
    int length = layout.symbolLength();
    int count = (payload.remaining() + length - 1) / length;
    if (block < 0) {
      throw new MalformedException(
          "FEC Payload ID 0x" + Long.toHexString(id) + " names no block of " + layout);
    }
    int k = layout.symbols(block);
    int last = first + count - 1;
    if (last >= coding.esiLimit(k)) {
      throw new MalformedException("symbol " + last + " is out of range in a block of " + k);
    }
    int lastLength = payload.remaining() - (count - 1) * length;
    if (lastLength < (last < k ? layout.unpaddedLength(block, last) : length)) {
      throw new MalformedException(
          "symbol " + last + " of block " + block + " is cut short at " + lastLength + " bytes");
    }
    int start = payload.position();
    for (int i = 0; i < count; i++) {
      payload.position(start + i * length);
      if (first + i < k) {
        addSource(block, first + i, payload);
      } else if (sources.count(layout.firstSymbol(block), k) < k) {
        repairs().add(block, first + i, payload);
      }
    }
  }

  /** Whether a payload's first symbol is at hand with other bytes, as after a sender's restart. */
  public boolean isContradictedBy(ByteBuffer payload) throws IOException {
    if (layout.blocks() == 0) {
      return false;
    }
    long id = payloadId(coding, payload);
    int block = coding.block(id);
    int esi = coding.esi(id);
    if (block < 0
        || esi >= layout.symbols(block)
        || !sources.has(layout.firstSymbol(block) + esi)) {
      return false;
    }
    byte[] held = resources.symbolBuffer(layout.symbolLength());
    readSource(block, esi, held);
    int length = unpadded(layout.position(block, esi, 0), layout.subSymbolLength(0));
    for (int i = 0; i < Math.min(length, payload.remaining()); i++) {
      if (held[i] != payload.get(payload.position() + i)) {
        return true;
      }
    }
    return false;
  }

  /** Reads the FEC Payload ID at a buffer's position. */
  public static long payloadId(Coding coding, ByteBuffer payload) throws MalformedException {
    if (payload.remaining() < coding.payloadIdLength()) {
      throw new MalformedException("the packet ends inside its FEC Payload ID");
    }
    return coding.payloadIdLength() == 4 ? payload.getInt() & 0xFFFF_FFFFL : payload.getLong();
  }

  /** Takes the source symbols of another assembly with the same layout. */
  public void absorb(SymbolAssembly other) throws IOException {
    byte[] bytes = new byte[layout.symbolLength()];
    ByteBuffer symbol = ByteBuffer.wrap(bytes);
    for (int block = 0; block < layout.blocks(); block++) {
      for (int esi = 0; esi < layout.symbols(block); esi++) {
        long index = layout.firstSymbol(block) + esi;
        if (other.sources.has(index) && !sources.has(index)) {
          other.readSource(block, esi, bytes);
          symbol.clear();
          addSource(block, esi, symbol);
        }
      }
    }
  }

  /** Copies out a source symbol that is at hand, but for its padding. */
  void readSource(int block, int esi, byte[] into) throws IOException {
    for (int subBlock = 0; subBlock < layout.subBlocks(); subBlock++) {
      long position = layout.position(block, esi, subBlock);
      int length = unpadded(position, layout.subSymbolLength(subBlock));
      content.read(position, into, layout.subSymbolStart(subBlock), length);
    }
  }

  /** How many of some bytes of the padded object are really the object's. */
  public int unpadded(long position, int length) {
    return (int) Math.max(0, Math.min(length, layout.transferLength() - position));
  }

  RepairSymbols repairs() {
    if (repairs == null) {
      repairs = new RepairSymbols(this, new SparseBytes(resources.storage, this::fail));
    }
    return repairs;
  }

  /** Has the worker digest a spooled object as it grows, which halves the wait at its end. */
  public void digestEarly() {
    if (digest == null && content.isSpooled() && layout.subBlocks() == 1) {
      digest = new RunningDigest(this);
    }
  }

  public @Nullable RunningDigest digest() {
    return digest;
  }

  /** Frees all but the content, once that is whole. */
  public void seal() {
    if (repairs != null) {
      repairs.bytes.release();
      repairs = null;
    }
  }

  public void release() {
    if (!released && checkpoint != null) {
      resources.storage.delete(checkpoint);
    }
    released = true;
    content.release();
    seal();
  }

  /** Lets go of its files without deleting them. */
  public void detach() {
    released = true;
    content.detach();
    if (repairs != null) {
      repairs.bytes.detach();
    }
  }

  public void fail(RefusedException why) {
    if (!released) {
      release();
      owner.failed(why);
    }
  }

  public void addSource(int block, int esi, ByteBuffer symbol) throws IOException {
    long index = layout.firstSymbol(block) + esi;
    if (sources.has(index)) {
      return;
    }
    for (int subBlock = 0; subBlock < layout.subBlocks(); subBlock++) {
      long position = layout.position(block, esi, subBlock);
      int length = unpadded(position, layout.subSymbolLength(subBlock));
      if (length == 0) {
        break;
      }
      content.write(position, symbol, length);
    }
    sources.add(index);
    dirty = true;
    if (repairs != null) {
      repairs.sourceArrived(block);
    }
    if (digest != null) {
      digest.advance();
    }
  }
}
