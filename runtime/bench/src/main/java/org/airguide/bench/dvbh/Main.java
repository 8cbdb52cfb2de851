package org.airguide.bench.dvbh;

import com.sun.management.ThreadMXBean;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.function.LongSupplier;
import org.airguide.api.bearer.Flow;
import org.airguide.api.bearer.TimedDatagramSink;
import org.airguide.bench.Processes;
import org.airguide.dvbh.TransportStreamFormat;
import org.airguide.dvbh.ts.Demultiplexer;
import org.airguide.dvbh.ts.PacketSync;
import org.airguide.writers.dvbh.MultiplexSettings;
import org.airguide.writers.dvbh.Multiplexer;

/**
 * Demultiplexes streams from memory on one thread, down to UDP payloads. With the argument {@code
 * repair} it takes only the damaged one.
 */
public final class Main {
  private static final int DATAGRAMS = 40_000;
  private static final int RUNS = 7;

  private Main() {}

  public static void main(String[] arguments) throws IOException {
    if (arguments.length == 0) {
      measure("MPE", stream("off", 0));
      measure("MPE-FEC, 1,024 rows", stream("1024", 0));
    }
    measure("MPE-FEC, 10% of sections lost", stream("1024", 10));
    System.out.println(Processes.load());
  }

  /** Eight groups on eight PIDs, with no stuffing, which would be the cheapest packets of all. */
  private static byte[] stream(String rows, int lossPercent) throws IOException {
    Map<String, Object> settings = new HashMap<>();
    settings.put("mpeFec", rows);
    settings.put("rate", 20_000);
    ByteArrayOutputStream all = new ByteArrayOutputStream();
    Random random = new Random(1);
    byte[] payload = new byte[1400];
    try (Multiplexer multiplexer = new Multiplexer(all, new MultiplexSettings(settings))) {
      for (int i = 0; i < DATAGRAMS / (lossPercent == 0 ? 1 : 2); i++) {
        random.nextBytes(payload);
        multiplexer.send(
            Flow.parse("udp://233.252.0." + i % 8 + ":4000"),
            ByteBuffer.wrap(payload),
            1_900_000_000_000_000L);
      }
    }
    byte[] stream = all.toByteArray();
    all.reset();
    boolean losing = false;
    for (int at = 0; at < stream.length; at += PacketSync.PACKET) {
      losing = (stream[at + 1] & 0x40) != 0 ? random.nextInt(100) < lossPercent : losing;
      if (!losing && Demultiplexer.pid(stream, at) != Demultiplexer.NULL_PID) {
        all.write(stream, at, PacketSync.PACKET);
      }
    }
    return all.toByteArray();
  }

  private static void measure(String label, byte[] stream) throws IOException {
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    long thread = Thread.currentThread().getId();
    List<Double> rates = new ArrayList<>();
    Counter counter = new Counter(() -> threads.getThreadAllocatedBytes(thread));
    for (int run = 0; run < RUNS; run++) {
      counter.datagrams = 0;
      long cpu = threads.getCurrentThreadCpuTime();
      new TransportStreamFormat((code, where, detail) -> {}, Collections.emptyMap())
          .replay(new ByteArrayInputStream(stream), label, counter);
      rates.add(8.0 * stream.length / (threads.getCurrentThreadCpuTime() - cpu));
    }
    double packets =
        (double) stream.length
            / PacketSync.PACKET
            * (counter.datagrams - Counter.SETTLED)
            / counter.datagrams;
    System.out.printf(
        Locale.ROOT,
        "%s: %.3f Gbit/s (first run %.3f), %,d datagrams, %.2f bytes allocated per packet%n",
        label,
        Processes.median(rates),
        rates.get(0),
        counter.datagrams,
        (threads.getThreadAllocatedBytes(thread) - counter.allocatedWhenSettled) / packets);
  }

  private static final class Counter implements TimedDatagramSink {
    /** By this datagram every PID has its buffers, though loss may still call for another frame. */
    static final int SETTLED = 3000;

    private final LongSupplier allocated;
    int datagrams;
    long allocatedWhenSettled;

    Counter(LongSupplier allocated) {
      this.allocated = allocated;
    }

    @Override
    public void advanceTo(long epochMicros) {}

    @Override
    public void accept(Flow flow, ByteBuffer payload) {
      if (++datagrams == SETTLED) {
        allocatedWhenSettled = allocated.getAsLong();
      }
    }
  }
}
