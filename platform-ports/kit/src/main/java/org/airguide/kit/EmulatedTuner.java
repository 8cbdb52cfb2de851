package org.airguide.kit;

import java.io.IOException;
import java.time.Duration;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.locks.LockSupport;
import org.airguide.dvbh.driver.Channel;
import org.airguide.dvbh.driver.Tuner;
import org.airguide.dvbh.driver.TunerDriver;
import org.airguide.dvbh.ts.Demultiplexer;
import org.jspecify.annotations.Nullable;

/**
 * A driver for an imagined network of cells. Each cell repeats a transport stream in real time,
 * whether or not it is heard. The tuner passes only the PIDs of its filter, hears nothing while it
 * sleeps, and can be made to fade. Any thread may steer it.
 */
public final class EmulatedTuner implements TunerDriver {
  private static final int PACKET = 188;
  private static final long PAUSE_NANOS = 2_000_000;

  private final String name;
  private final long kilobits;
  private final long start = System.nanoTime();
  private final Map<Long, byte[]> cells = new LinkedHashMap<>();
  private final Map<Long, Double> losses = new HashMap<>();
  private final Random random = new Random(1);
  private @Nullable Opened opened;
  private long sleptMillis;

  /** Makes a network with no cells, whose streams are sent at this many kbit/s. */
  public EmulatedTuner(String name, long kilobits) {
    this.name = name;
    this.kilobits = kilobits;
  }

  /** Puts a stream of 188-byte packets on the air. The tuner opens on the first cell. */
  public synchronized EmulatedTuner addCell(long frequency, byte[] stream) {
    if (stream.length == 0 || stream.length % PACKET != 0) {
      throw new IllegalArgumentException(stream.length + " bytes are no whole number of packets");
    }
    cells.put(frequency, stream.clone());
    return this;
  }

  /**
   * Sets the share of a cell's packets that come with their error flag. At 1 the cell is out of
   * reach.
   */
  public synchronized void fade(long frequency, double loss) {
    losses.put(frequency, loss);
  }

  /** The frequency that it is on, unless it is closed. */
  public synchronized OptionalLong frequency() {
    return opened == null ? OptionalLong.empty() : OptionalLong.of(opened.frequency);
  }

  /** The PIDs that it passes. */
  public synchronized Set<Integer> filter() {
    return opened == null ? Collections.emptySet() : new TreeSet<>(opened.pids);
  }

  /** All the sleep that it has been granted. */
  public synchronized Duration slept() {
    return Duration.ofMillis(sleptMillis);
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public synchronized Tuner open() throws IOException {
    if (opened != null || cells.isEmpty()) {
      throw new IOException(opened != null ? "the tuner is in use" : "there is no cell to tune to");
    }
    opened = new Opened(cells.keySet().iterator().next());
    return opened;
  }

  /** The packets that each cell has sent by some time from now. */
  private long packetsSent(Duration ahead) {
    return ((System.nanoTime() - start) / 1_000_000 + ahead.toMillis()) * kilobits / (8 * PACKET);
  }

  private final class Opened implements Tuner {
    private long frequency;
    private Set<Integer> pids = Collections.emptySet();
    private long next = packetsSent(Duration.ZERO);

    Opened(long frequency) {
      this.frequency = frequency;
    }

    @Override
    public int read(byte[] into) {
      int count = take(into);
      while (count == 0) {
        LockSupport.parkNanos(PAUSE_NANOS);
        count = take(into);
      }
      return count;
    }

    @Override
    public void filter(Set<Integer> wanted) {
      synchronized (EmulatedTuner.this) {
        pids = new HashSet<>(wanted);
        next = Math.min(next, packetsSent(Duration.ZERO));
      }
    }

    @Override
    public boolean tune(Channel channel) {
      synchronized (EmulatedTuner.this) {
        frequency = channel.frequency();
        next = packetsSent(Duration.ZERO);
        return true;
      }
    }

    @Override
    public void sleep(Duration time) {
      synchronized (EmulatedTuner.this) {
        next = packetsSent(time);
        sleptMillis += time.toMillis();
      }
    }

    @Override
    public void close() {
      synchronized (EmulatedTuner.this) {
        opened = equals(opened) ? null : opened;
      }
    }

    private int take(byte[] into) {
      synchronized (EmulatedTuner.this) {
        if (!equals(opened)) {
          return -1;
        }
        byte[] stream = cells.get(frequency);
        double loss = losses.getOrDefault(frequency, 0.0);
        int count = 0;
        for (long sent = packetsSent(Duration.ZERO);
            next < sent && count + PACKET <= into.length;
            next++) {
          int at = stream == null ? 0 : (int) (next % (stream.length / PACKET)) * PACKET;
          if (stream != null && loss < 1 && pids.contains(Demultiplexer.pid(stream, at))) {
            System.arraycopy(stream, at, into, count, PACKET);
            into[count + 1] = (byte) (into[count + 1] | (random.nextDouble() < loss ? 0x80 : 0));
            count += PACKET;
          }
        }
        return count;
      }
    }
  }
}
