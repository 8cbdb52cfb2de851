package org.airguide.flute.packet;

import java.math.BigInteger;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** A number of up to 128 bits. A key that is only looked up with may be changed and reused. */
public final class ObjectKey implements Comparable<ObjectKey> {
  public long high;
  public long low;

  public ObjectKey(long high, long low) {
    this.high = high;
    this.low = low;
  }

  public static ObjectKey of(BigInteger number) {
    return new ObjectKey(number.shiftRight(64).longValue(), number.longValue());
  }

  public ObjectKey set(long newHigh, long newLow) {
    high = newHigh;
    low = newLow;
    return this;
  }

  public BigInteger toBigInteger() {
    return high == 0 && low >= 0
        ? BigInteger.valueOf(low)
        : new BigInteger(1, ByteBuffer.allocate(16).putLong(high).putLong(low).array());
  }

  /** Lets a hash map stay fast when a sender chooses numbers that collide. */
  @Override
  public int compareTo(ObjectKey other) {
    return high == other.high ? Long.compare(low, other.low) : Long.compare(high, other.high);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof ObjectKey
        && high == ((ObjectKey) other).high
        && low == ((ObjectKey) other).low;
  }

  @Override
  public int hashCode() {
    return 31 * Long.hashCode(high) + Long.hashCode(low);
  }
}
