package org.airguide.flute.object;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.function.Consumer;
import org.airguide.base.bytes.MalformedException;
import org.airguide.flute.assembly.AssemblyResources;
import org.airguide.flute.spool.RefusedException;
import org.airguide.flute.spool.SparseBytes;

/** The bytes of a ROUTE object so far, which may be cut anywhere (RFC 9223 5.2). */
public final class RouteByteRanges {
  private static final int MOST_RUNS = 1 << 15;

  public final SparseBytes bytes;

  private final AssemblyResources resources;

  /** The start and end of each run at hand, ascending. No two touch. */
  private long[] edges = new long[4];

  private int used;
  private long count;
  private long length = -1;

  /** Whether the length is only where a packet with the close flag ended. */
  private boolean guessed;

  RouteByteRanges(AssemblyResources resources, Consumer<RefusedException> onEviction) {
    this.resources = resources;
    this.bytes = new SparseBytes(resources.storage, onEviction);
  }

  public long count() {
    return count;
  }

  /** The object's length, or -1 while that is unknown. */
  public long length() {
    return length;
  }

  public boolean isWhole() {
    return count == length;
  }

  int overhead() {
    return 64 + 8 * edges.length + bytes.overhead();
  }

  /** Whether every byte of a range is at hand. */
  public boolean has(long from, long to) {
    int next = edgeAfter(from);
    return from >= to || (next % 2 == 1 && edges[next] >= to);
  }

  /** Whether an object of this length can be the one at hand. */
  boolean fits(long stated) {
    return (length < 0 || guessed || stated == length) && extent() <= stated;
  }

  /** Takes a length that {@link #fits}. */
  void setLength(long stated) throws IOException {
    if (stated != length) {
      makeRoom(stated);
    }
    length = stated;
    guessed = false;
  }

  /** Whether some bytes are at hand with other values. The buffer is left as it was. */
  boolean isContradictedBy(long offset, ByteBuffer data) throws IOException {
    int size = data.remaining();
    if (!has(offset, offset + size)) {
      return false;
    }
    byte[] held = resources.symbolBuffer(size);
    bytes.read(offset, held, 0, size);
    return !ByteBuffer.wrap(held, 0, size).equals(data);
  }

  /**
   * Takes the bytes from a buffer's position to its limit.
   *
   * @param closes whether the packet has the flag that closes the object
   * @throws MalformedException if they do not fit the object, which is then unchanged
   */
  void add(long offset, ByteBuffer data, boolean closes) throws IOException {
    long end = offset + data.remaining();
    if (length >= 0 && !guessed && end > length) {
      throw new MalformedException(
          "bytes " + offset + " to " + end + " lie outside an object of " + length);
    }
    if (!has(offset, end)) {
      makeRoom(end);
      enter(offset, end);
      bytes.write(offset, data, data.remaining());
    }
    if (length < 0 || guessed) {
      guessed = true;
      length = closes && end >= extent() ? end : extent() > length ? -1 : length;
    }
  }

  private long extent() {
    return used == 0 ? 0 : edges[used - 1];
  }

  private void makeRoom(long end) throws IOException {
    resources.codings.checkLength(end);
    resources.storage.checkFits(end);
    if (resources.storage.belongsInSpool(end)) {
      bytes.spill();
    }
  }

  /** The index of the first edge beyond a position. It is odd if the position is within a run. */
  private int edgeAfter(long position) {
    int found = Arrays.binarySearch(edges, 0, used, position);
    return found >= 0 ? found + 1 : ~found;
  }

  private void enter(long from, long to) throws MalformedException {
    int first = edgeAfter(from - 1) & ~1;
    int last = (edgeAfter(to) + 1) & ~1;
    int after = used - (last - first) + 2;
    if (after > 2 * MOST_RUNS) {
      throw new MalformedException("past the limit of " + MOST_RUNS + " gaps in one object");
    }
    long start = first < last ? Math.min(from, edges[first]) : from;
    long end = first < last ? Math.max(to, edges[last - 1]) : to;
    for (int at = first; at < last; at += 2) {
      count -= edges[at + 1] - edges[at];
    }
    if (after > edges.length) {
      edges = Arrays.copyOf(edges, 2 * edges.length);
    }
    System.arraycopy(edges, last, edges, first + 2, used - last);
    edges[first] = start;
    edges[first + 1] = end;
    count += end - start;
    used = after;
  }
}
