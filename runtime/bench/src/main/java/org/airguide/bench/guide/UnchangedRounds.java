package org.airguide.bench.guide;

import com.sun.management.OperatingSystemMXBean;
import java.io.IOException;
import java.io.InputStream;
import java.lang.management.ManagementFactory;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.airguide.api.bearer.Bearer;
import org.airguide.api.bearer.Flow;
import org.airguide.api.bearer.TimedDatagramSink;
import org.airguide.api.delivery.Receiver;
import org.airguide.api.finding.Findings;
import org.airguide.api.guide.GuideView;
import org.airguide.api.time.HostTime;
import org.airguide.bench.Processes;
import org.airguide.capture.CaptureFormat;
import org.airguide.embedded.Airguide;
import org.airguide.testkit.LoopbackBearer;

/** The embedded receiver, with a kept guide, which hears that guide again as from a bearer. */
public final class UnchangedRounds implements TimedDatagramSink, AutoCloseable {
  private static final Findings STRICT =
      (code, where, detail) -> System.err.println("warning: " + where + ": " + detail);

  /** The packets between pauses for the worker, which a real carousel's bit rate would give it. */
  private static final int BURST = 500;

  private static final String OMA = "udp://233.252.0.100:4090";

  private final Airguide airguide;
  private final Receiver receiver;
  private final LoopbackBearer bearer = new LoopbackBearer();
  private int packets;

  private UnchangedRounds(Path folder, boolean ipdc) throws IOException, InterruptedException {
    airguide =
        Airguide.builder()
            .store(folder)
            .setting("org.airguide.guide", "entryPoints", ipdc ? new String[0] : new String[] {OMA})
            .setting("org.airguide.guide", "needsEntryPoint", false)
            .setting("org.airguide.ipdc", "bootstrap", ipdc ? "ipv4" : "none")
            .service(HostTime.class, () -> Optional.of(Shape.SENT))
            // The group is also joined, so it is kept off the network.
            .setting("org.airguide.ip", "interface", "127.0.0.1")
            .service(Bearer.class, bearer)
            .start();
    receiver = airguide.service(Receiver.class);
    receiver.drain();
  }

  /** Takes a store's folder, the capture that has filled it, and whether that is IPDC. */
  public static void main(String[] arguments) throws Exception {
    try (UnchangedRounds rounds =
        new UnchangedRounds(Paths.get(arguments[0]), Boolean.parseBoolean(arguments[2]))) {
      rounds.round(Paths.get(arguments[1]));
      rounds.round(Paths.get(arguments[1]));
      // IPDC's first round is heard only from its bootstrap on.
      if (!rounds.airguide.guide().ask(GuideView::completeness).isComplete()) {
        throw new IOException("the guide is incomplete");
      }
    }
  }

  @Override
  public void advanceTo(long epochMicros) {}

  @Override
  public void accept(Flow flow, ByteBuffer payload) {
    bearer.inject(flow, payload);
    // The first packets lead to further sessions, which must be open before theirs come.
    if (++packets < BURST || packets % BURST == 0) {
      CompletableFuture<Boolean> reached = new CompletableFuture<>();
      receiver.execute(() -> reached.complete(true));
      reached.join();
    }
  }

  @Override
  public void close() throws IOException {
    airguide.close();
  }

  /** Prints the CPU seconds of the whole process, and the bytes that it has written. */
  private void round(Path capture) throws IOException, InterruptedException {
    OperatingSystemMXBean system =
        (OperatingSystemMXBean) ManagementFactory.getOperatingSystemMXBean();
    // The compiler is still at work on the round before.
    Thread.sleep(1000);
    long written = Processes.proc("self/io", "wchar");
    long cpu = system.getProcessCpuTime();
    try (InputStream in = Files.newInputStream(capture)) {
      new CaptureFormat(STRICT).replay(in, capture.toString(), this);
    }
    receiver.drain();
    written = Processes.proc("self/io", "wchar") - written;
    System.out.println((system.getProcessCpuTime() - cpu) / 1e9 + "\n" + written);
  }
}
