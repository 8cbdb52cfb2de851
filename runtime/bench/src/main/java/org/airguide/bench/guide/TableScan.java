package org.airguide.bench.guide;

import com.sun.management.OperatingSystemMXBean;
import com.sun.management.ThreadMXBean;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.lang.management.ManagementFactory;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.Enumeration;
import java.util.List;
import java.util.Random;
import org.airguide.api.delivery.Receiver;
import org.airguide.api.guide.GuideView;
import org.airguide.embedded.Airguide;

/** The embedded receiver, which hears a multiplex again and again once it has its guide. */
public final class TableScan {
  private static final int PACKET = 188;
  private static final int ROUNDS = 12;

  /** The rounds in which the guide is kept and the code is compiled. */
  private static final int WARMING = 4;

  private TableScan() {}

  /**
   * Takes a stream that has only tables. It prints Gbit per CPU second of the whole process, and
   * the bytes that the packet thread allocates for each packet: for that stream, and for one with
   * nine packets of video after each of its own.
   */
  public static void main(String[] arguments) throws IOException {
    byte[] tables = Files.readAllBytes(Paths.get(arguments[0]));
    ByteBuffer multiplex = ByteBuffer.allocate(10 * tables.length);
    Random random = new Random(1);
    byte[] video = new byte[PACKET - 4];
    for (int at = 0; at < tables.length; at += PACKET) {
      multiplex.put(tables, at, PACKET);
      for (int pid = 0x1100; pid < 0x1109; pid++) {
        random.nextBytes(video);
        multiplex.putInt(0x47000010 | pid << 8 | (at / PACKET & 15)).put(video);
      }
    }
    scan(tables);
    scan(multiplex.array());
  }

  @SuppressWarnings("JdkObsolete") // SequenceInputStream takes an Enumeration.
  private static void scan(byte[] stream) throws IOException {
    OperatingSystemMXBean system =
        (OperatingSystemMXBean) ManagementFactory.getOperatingSystemMXBean();
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    List<Long> cpu = new ArrayList<>();
    List<Long> allocated = new ArrayList<>();
    Enumeration<InputStream> rounds =
        new Enumeration<InputStream>() {
          @Override
          public boolean hasMoreElements() {
            return cpu.size() <= ROUNDS;
          }

          @Override
          public InputStream nextElement() {
            cpu.add(system.getProcessCpuTime());
            allocated.add(threads.getThreadAllocatedBytes(Thread.currentThread().getId()));
            return new ByteArrayInputStream(stream);
          }
        };
    try (Airguide airguide =
        Airguide.builder().setting("org.airguide.guide", "needsEntryPoint", false).start()) {
      airguide.service(Receiver.class).replay(new SequenceInputStream(rounds), "the multiplex");
      if (!airguide.guide().ask(GuideView::completeness).isComplete()) {
        throw new IOException("the guide is incomplete");
      }
    }
    double bytes = (double) stream.length * (ROUNDS - WARMING);
    System.out.println(8 * bytes / (cpu.get(ROUNDS) - cpu.get(WARMING)));
    System.out.println((allocated.get(ROUNDS) - allocated.get(WARMING)) * PACKET / bytes);
  }
}
