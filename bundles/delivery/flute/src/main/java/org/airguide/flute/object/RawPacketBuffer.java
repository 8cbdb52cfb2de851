package org.airguide.flute.object;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.function.Consumer;
import org.airguide.base.io.IoConsumer;
import org.airguide.flute.spool.ObjectStorage;
import org.airguide.flute.spool.RefusedException;
import org.airguide.flute.spool.SparseBytes;

/** The payloads of an object whose coding is not known yet, each kept once. */
public final class RawPacketBuffer {
  static final int MOST_PACKETS = 1 << 14;

  final SymbolExtent extent = new SymbolExtent();

  private final SparseBytes bytes;
  private final byte[] head = new byte[3];
  private final ByteBuffer prefix = ByteBuffer.wrap(head);

  /** An open-addressed set of the payloads' hashes, in which 0 marks a free place. */
  private long[] seen = new long[4];

  private int count;

  public RawPacketBuffer(ObjectStorage storage, Consumer<RefusedException> onEviction) {
    bytes = new SparseBytes(storage, onEviction);
  }

  public int overhead() {
    return 192 + bytes.overhead() + 8 * seen.length;
  }

  /** Keeps a payload, unless it has it already. Gives false if it is full. */
  public boolean add(int codepoint, ByteBuffer payload) throws IOException {
    if (isFull()) {
      return false;
    }
    int length = payload.remaining();
    // No FEC Payload ID is longer than this.
    long id = 0;
    for (int i = 0; i < Math.min(8, length); i++) {
      id = id << 8 | (payload.get(payload.position() + i) & 0xFF);
    }
    boolean isNew = remember(id == -1 ? 1 : id + 1);
    extent.add(payload, isNew);
    if (isNew) {
      prefix.clear();
      prefix.put((byte) codepoint).putShort((short) length).flip();
      bytes.write(bytes.extent(), prefix, 3);
      bytes.write(bytes.extent(), payload, length);
      if (++count * 2 > seen.length) {
        long[] old = seen;
        seen = new long[2 * old.length];
        Arrays.stream(old).filter(key -> key != 0).forEach(this::remember);
      }
    }
    return true;
  }

  boolean isFull() {
    return count == MOST_PACKETS;
  }

  /** The codepoint of the first packet. */
  int codepoint() throws IOException {
    bytes.read(0, head, 0, 1);
    return prefix.get(0) & 0xFF;
  }

  /** Passes every payload on, and frees them all. */
  public void drainTo(IoConsumer<ByteBuffer> sink) throws IOException {
    try {
      bytes.pin();
      for (long at = 0; at < bytes.extent(); ) {
        bytes.read(at, head, 0, 3);
        byte[] payload = new byte[prefix.getShort(1) & 0xFFFF];
        bytes.read(at + 3, payload, 0, payload.length);
        sink.accept(ByteBuffer.wrap(payload));
        at += 3 + payload.length;
      }
    } finally {
      release();
    }
  }

  public void release() {
    bytes.release();
  }

  private boolean remember(long key) {
    int mask = seen.length - 1;
    int at = (int) ((key * 0x9E3779B97F4A7C15L) >>> 40) & mask;
    while (seen[at] != 0 && seen[at] != key) {
      at = (at + 1) & mask;
    }
    boolean isNew = seen[at] == 0;
    seen[at] = key;
    return isNew;
  }
}
