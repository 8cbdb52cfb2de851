package org.airguide.capture;

import java.math.BigInteger;
import org.airguide.base.bytes.MalformedException;
import org.jspecify.annotations.Nullable;

/** What an Interface Description Block says (draft-ietf-opsawg-pcapng 4.2). */
final class CaptureInterface {
  private static final int END_OF_OPTIONS = 0;
  private static final int IF_TSRESOL = 9;
  private static final int IF_TSOFFSET = 14;
  private static final long MICROS = 1_000_000;

  final int linkNumber;
  final @Nullable LinkType link;
  final long snapshotLength;
  private final long ticksPerSecond;
  private final long offsetSeconds;

  /** Reads a block that is in view and whose options stop at {@code end}. */
  CaptureInterface(SlidingBuffer in, int end) throws MalformedException {
    linkNumber = in.u16(8);
    link = LinkType.of(linkNumber);
    snapshotLength = in.u32(12);
    long ticks = MICROS;
    long offset = 0;
    for (int at = 16; at + 4 <= end && in.u16(at) != END_OF_OPTIONS; ) {
      int length = in.u16(at + 2);
      if (at + 4 + length > end) {
        throw new MalformedException("an option runs past the end of its interface block");
      }
      if (in.u16(at) == IF_TSRESOL && length == 1) {
        ticks = ticksPerSecond(in.u8(at + 4));
      } else if (in.u16(at) == IF_TSOFFSET && length == 8) {
        offset = in.s64(at + 4);
      }
      at += 4 + ((length + 3) & ~3);
    }
    ticksPerSecond = ticks;
    offsetSeconds = offset;
  }

  long epochMicros(long ticks) {
    long seconds = ticks < 0 ? Long.divideUnsigned(ticks, ticksPerSecond) : ticks / ticksPerSecond;
    long rest = ticks - seconds * ticksPerSecond;
    long micros =
        ticksPerSecond <= Long.MAX_VALUE / MICROS
            ? rest * MICROS / ticksPerSecond
            : rest / (ticksPerSecond / MICROS);
    return (seconds + offsetSeconds) * MICROS + micros;
  }

  private static long ticksPerSecond(int resolution) throws MalformedException {
    int base = resolution < 0x80 ? 10 : 2;
    BigInteger ticks = BigInteger.valueOf(base).pow(resolution & 0x7F);
    if (ticks.bitLength() >= Long.SIZE) {
      throw new MalformedException("an interface counts " + ticks + " ticks a second");
    }
    return ticks.longValue();
  }
}
