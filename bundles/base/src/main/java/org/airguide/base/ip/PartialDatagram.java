package org.airguide.base.ip;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.BitSet;

/** The fragments of one datagram so far. Its buffer is used again for later datagrams. */
final class PartialDatagram {
  /** Fragment offsets count in these. */
  static final int UNIT = 8;

  static final int MAX_LENGTH = 0xFFFF;

  final AddressPair addresses = new AddressPair();
  private final BitSet units = new BitSet();
  private ByteBuffer bytes = ByteBuffer.allocate(0);
  private int id;
  private long startedMicros;
  private int reach;
  private boolean endKnown;
  private int nextHeader;

  void begin(AddressPair pair, int identification, long micros) {
    addresses.set(pair);
    id = identification;
    startedMicros = micros;
    units.clear();
    reach = 0;
    endKnown = false;
  }

  boolean is(AddressPair pair, int identification) {
    return id == identification && addresses.matches(pair);
  }

  long startedMicros() {
    return startedMicros;
  }

  /** The protocol that the first fragment named. */
  int nextHeader() {
    return nextHeader;
  }

  /** Adds the bytes from position to limit, and tells whether they agree with those before. */
  boolean add(ByteBuffer fragment, int offset, boolean last, int protocol) {
    int end = offset + fragment.remaining();
    if ((endKnown && end > reach) || (last && end < reach) || differs(fragment, offset, end)) {
      return false;
    }
    if (end > bytes.capacity()) {
      bytes = ByteBuffer.wrap(Arrays.copyOf(bytes.array(), Math.min(2 * end, MAX_LENGTH)));
    }
    fragment.get(bytes.array(), offset, end - offset);
    units.set(offset / UNIT, unitsIn(end));
    reach = Math.max(reach, end);
    endKnown |= last;
    if (offset == 0) {
      nextHeader = protocol;
    }
    return true;
  }

  boolean isWhole() {
    return endKnown && units.nextClearBit(0) >= unitsIn(reach);
  }

  /** The payload, lent until the next {@link #begin}. */
  ByteBuffer payload() {
    bytes.order(ByteOrder.BIG_ENDIAN).limit(reach).position(0);
    return bytes;
  }

  private boolean differs(ByteBuffer fragment, int offset, int end) {
    int shift = fragment.position() - offset;
    int unit = units.nextSetBit(offset / UNIT);
    for (; unit >= 0 && unit * UNIT < end; unit = units.nextSetBit(unit + 1)) {
      for (int i = unit * UNIT; i < Math.min(end, (unit + 1) * UNIT); i++) {
        if (bytes.array()[i] != fragment.get(i + shift)) {
          return true;
        }
      }
    }
    return false;
  }

  private static int unitsIn(int length) {
    return (length + UNIT - 1) / UNIT;
  }
}
