package org.airguide.flute.send;

import java.nio.ByteBuffer;
import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.Random;
import org.airguide.api.bearer.DatagramSink;
import org.airguide.api.bearer.Flow;

/**
 * A model of a bad signal, for tests and demonstrations. It loses, repeats, reorders and damages
 * the datagrams that pass through it, in the same way for the same seed on any Java platform.
 *
 * <pre>{@code
 * LossyChannel air = new LossyChannel(seed, receiver).loss(0.05).bursts(0.001, 200);
 * }</pre>
 */
public final class LossyChannel implements DatagramSink {
  private final Random random;
  private final DatagramSink next;
  private final PriorityQueue<Delayed> delayed =
      new PriorityQueue<>(
          Comparator.<Delayed>comparingLong(held -> held.due)
              .thenComparingLong(held -> held.number));
  private double loss;
  private double burstStart;
  private double burstEnd = 1;
  private double duplication;
  private double reordering;
  private int maxDelay = 1;
  private double corruption;
  private long tunnelStart;
  private long tunnelEnd;
  private boolean inBurst;
  private long offered;
  private long lost;

  /** A channel that passes everything, until told otherwise. */
  public LossyChannel(long seed, DatagramSink next) {
    // Random's first numbers hardly differ between neighbouring seeds.
    this.random = new Random(seed * 0x9E3779B97F4A7C15L);
    this.next = next;
  }

  /** Loses each datagram with this probability. */
  public LossyChannel loss(double probability) {
    loss = checked(probability);
    return this;
  }

  /** Starts a run of losses at a datagram with this probability (Gilbert's two-state model). */
  public LossyChannel bursts(double probability, double meanLength) {
    burstStart = checked(probability);
    burstEnd = checked(1 / meanLength);
    return this;
  }

  /** Loses {@code length} datagrams in a row, after the first {@code after}. */
  public LossyChannel tunnel(long after, long length) {
    tunnelStart = after;
    tunnelEnd = after + length;
    return this;
  }

  /** Passes a datagram twice with this probability. */
  public LossyChannel duplicates(double probability) {
    duplication = checked(probability);
    return this;
  }

  /** Lets up to {@code maxDelay} later datagrams overtake one, with this probability. */
  public LossyChannel reordering(double probability, int maxDelay) {
    if (maxDelay < 1) {
      throw new IllegalArgumentException("a delay of " + maxDelay + " datagrams reorders nothing");
    }
    this.reordering = checked(probability);
    this.maxDelay = maxDelay;
    return this;
  }

  /** Flips one bit of a datagram, anywhere in it, with this probability. */
  public LossyChannel corruption(double probability) {
    corruption = checked(probability);
    return this;
  }

  /** The datagrams lost so far. */
  public long lost() {
    return lost;
  }

  @Override
  public void accept(Flow flow, ByteBuffer payload) {
    long number = offered++;
    inBurst = inBurst ? !happens(burstEnd) : happens(burstStart);
    if (inBurst || happens(loss) || (number >= tunnelStart && number < tunnelEnd)) {
      lost++;
    } else {
      for (int copies = happens(duplication) ? 2 : 1; copies > 0; copies--) {
        pass(flow, payload, number);
      }
    }
    release(number);
  }

  /** Passes on the datagrams that are being delayed. */
  public void flush() {
    release(Long.MAX_VALUE);
  }

  private void pass(Flow flow, ByteBuffer payload, long number) {
    boolean damage = payload.hasRemaining() && happens(corruption);
    boolean delay = happens(reordering);
    if (!damage && !delay) {
      next.accept(flow, payload.duplicate());
      return;
    }
    byte[] copy = new byte[payload.remaining()];
    payload.duplicate().get(copy);
    if (damage) {
      copy[random.nextInt(copy.length)] ^= (byte) (1 << random.nextInt(8));
    }
    delayed.add(
        new Delayed(flow, copy, number, delay ? number + 1 + random.nextInt(maxDelay) : number));
  }

  private void release(long upTo) {
    while (!delayed.isEmpty() && delayed.element().due <= upTo) {
      Delayed held = delayed.remove();
      next.accept(held.flow, ByteBuffer.wrap(held.bytes));
    }
  }

  private boolean happens(double probability) {
    return probability > 0 && random.nextDouble() < probability;
  }

  private static double checked(double probability) {
    if (probability >= 0 && probability <= 1) {
      return probability;
    }
    throw new IllegalArgumentException(probability + " is no probability");
  }

  private static final class Delayed {
    final Flow flow;
    final byte[] bytes;
    final long number;
    final long due;

    Delayed(Flow flow, byte[] bytes, long number, long due) {
      this.flow = flow;
      this.bytes = bytes;
      this.number = number;
      this.due = due;
    }
  }
}
