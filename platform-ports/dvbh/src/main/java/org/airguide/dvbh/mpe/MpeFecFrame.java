package org.airguide.dvbh.mpe;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.Consumer;
import org.airguide.base.ip.IpPackets;

/**
 * One MPE-FEC frame as it is received. Datagrams go out in order: at once while nothing is missing,
 * and after a gap when the frame is closed.
 */
final class MpeFecFrame {
  static final int MAX_ROWS = 1024;
  static final int CAPACITY = MpeFecCode.DATA * MAX_ROWS;

  private final byte[] data = new byte[CAPACITY];
  private final ByteBuffer view = ByteBuffer.wrap(data);
  private final byte[] parity = new byte[MpeFecCode.PARITY * MAX_ROWS];
  private final BitSet intact = new BitSet(CAPACITY);
  private final BitSet known = new BitSet(CAPACITY);
  private final BitSet edges = new BitSet(MAX_ROWS + 1);
  private final MpeFecCode code = new MpeFecCode();
  private final byte[] word = new byte[MpeFecCode.LENGTH];
  private final int[] erasures = new int[MpeFecCode.LENGTH];
  private final Consumer<ByteBuffer> packets;
  private long columns;
  private int rows;
  private int paddingColumns;
  private int delivered;
  private int filled;
  private boolean sawEnd;

  MpeFecFrame(Consumer<ByteBuffer> packets) {
    this.packets = packets;
  }

  /** Whether a datagram at this address can only belong to a later frame. */
  boolean isPastDatagram(int address) {
    return sawEnd || columns != 0 || address < filled;
  }

  boolean isPastColumn(int column, int rowCount) {
    return columns >>> column != 0 || (columns != 0 && rowCount != rows);
  }

  /** Whether closing it could give more datagrams. */
  boolean holdsAny() {
    return delivered < filled || columns != 0;
  }

  /** Notes that the datagrams before an address have gone out already. */
  void skipTo(int address) {
    delivered = address;
  }

  void putDatagram(int address, byte[] section, int from, int length, boolean isLast) {
    System.arraycopy(section, from, data, address, length);
    intact.set(address, address + length);
    filled = address + length;
    sawEnd = isLast;
    if (address == delivered) {
      deliver(address, length);
    }
  }

  void putColumn(int column, byte[] section, int from, int rowCount, int padding) {
    System.arraycopy(section, from, parity, column * rowCount, rowCount);
    columns |= 1L << column;
    rows = rowCount;
    paddingColumns = padding;
  }

  /**
   * Repairs what it can, delivers the rest, and empties the frame. Tells whether nothing was lost.
   */
  boolean close() {
    boolean whole = sawEnd && delivered == filled;
    if (!whole) {
      int end =
          sawEnd || columns == 0
              ? filled
              : Math.max(filled, (MpeFecCode.DATA - paddingColumns) * rows);
      known.clear();
      known.or(intact);
      if (columns != 0 && filled <= MpeFecCode.DATA * rows) {
        Arrays.fill(data, end, MpeFecCode.DATA * rows, (byte) 0);
        known.set(end, MpeFecCode.DATA * rows);
        repair();
      }
      whole = deliverRest(end) && (sawEnd || columns != 0);
    }
    intact.clear();
    columns = 0;
    delivered = 0;
    filled = 0;
    sawEnd = false;
    return whole;
  }

  /** From one row where a gap starts or ends to the next, all have the same erasures. */
  private void repair() {
    edges.clear();
    edges.set(rows);
    for (int gap = known.nextClearBit(0); gap < MpeFecCode.DATA * rows; ) {
      int end = known.nextSetBit(gap) < 0 ? MpeFecCode.DATA * rows : known.nextSetBit(gap);
      edges.set(gap % rows);
      edges.set(end % rows);
      gap = known.nextClearBit(end);
    }
    for (int row = 0; row < rows; row = edges.nextSetBit(row + 1)) {
      repair(row, edges.nextSetBit(row + 1));
    }
  }

  private void repair(int firstRow, int endRow) {
    int erased = 0;
    for (int column = 0; column < MpeFecCode.DATA; column++) {
      if (!known.get(column * rows + firstRow)) {
        erasures[erased++] = column;
      }
    }
    int inData = erased;
    for (int column = 0; column < MpeFecCode.PARITY; column++) {
      if ((columns >>> column & 1) == 0) {
        erasures[erased++] = MpeFecCode.DATA + column;
      }
    }
    for (int row = firstRow; row < endRow && inData > 0 && erased <= MpeFecCode.PARITY; row++) {
      for (int column = 0; column < MpeFecCode.DATA; column++) {
        word[column] = data[column * rows + row];
      }
      for (int column = 0; column < MpeFecCode.PARITY; column++) {
        word[MpeFecCode.DATA + column] = parity[column * rows + row];
      }
      if (code.decode(word, erasures, erased)) {
        for (int i = 0; i < inData; i++) {
          data[erasures[i] * rows + row] = word[erasures[i]];
          known.set(erasures[i] * rows + row);
        }
      }
    }
  }

  /**
   * After a long outage two frames can pass for one, so a repaired datagram must have right
   * checksums.
   */
  private boolean deliverRest(int end) {
    boolean whole = true;
    while (delivered < end) {
      int at = delivered;
      boolean arrived = intact.get(at);
      int nextIntact = intact.nextSetBit(at) < 0 ? end : intact.nextSetBit(at);
      int room =
          (arrived ? intact.nextClearBit(at) : Math.min(nextIntact, known.nextClearBit(at))) - at;
      int length = IpPackets.length(data, at, room);
      if (length > 0 && (arrived || IpPackets.hasRightChecksums(data, at, length))) {
        deliver(at, length);
      } else {
        whole &= room > 0 && data[at] == 0 && nextIntact == end;
        delivered = Math.max(nextIntact, at + room);
      }
    }
    return whole;
  }

  private void deliver(int address, int length) {
    delivered = address + length;
    view.limit(delivered).position(address);
    packets.accept(view);
  }
}
