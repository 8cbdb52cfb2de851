package org.airguide.bench.fec;

import com.sun.management.OperatingSystemMXBean;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Paths;
import java.util.Arrays;
import org.airguide.fec.FecException;

/** This library as a contestant of {@link Main}. */
public final class MeasuredProcess {
  private static final long RUN_NANOS = 400_000_000;

  private MeasuredProcess() {}

  public static void main(String[] arguments) throws IOException, FecException {
    DamagedBlock block = DamagedBlock.read(Paths.get(arguments[0]));
    OperatingSystemMXBean system = ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class);
    byte[] expected = block.lost();
    for (int run = 0; run < Integer.parseInt(arguments[1]); run++) {
      byte[] missing = new byte[expected.length];
      long cpu = system.getProcessCpuTime();
      long start = System.nanoTime();
      int decodings = 0;
      do {
        block.decode(missing);
        decodings++;
      } while (run > 0 && System.nanoTime() - start < RUN_NANOS);
      double seconds = (System.nanoTime() - start) / 1e9;
      double cpuSeconds = (system.getProcessCpuTime() - cpu) / 1e9;
      if (!Arrays.equals(missing, expected)) {
        throw new IllegalStateException("the block was decoded wrongly");
      }
      System.out.println(decodings + " " + seconds + " " + cpuSeconds);
    }
  }
}
