package org.airguide.bench.guide;

import com.sun.management.OperatingSystemMXBean;
import java.io.IOException;
import java.io.InputStream;
import java.lang.management.ManagementFactory;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.airguide.api.Subscription;
import org.airguide.api.bearer.Bearer;
import org.airguide.api.bearer.DatagramSink;
import org.airguide.api.bearer.Flow;
import org.airguide.api.bearer.TimedDatagramSink;
import org.airguide.api.delivery.Receiver;
import org.airguide.api.finding.Findings;
import org.airguide.api.guide.Guide;
import org.airguide.api.guide.GuideView;
import org.airguide.api.guide.Programme;
import org.airguide.api.guide.Viewer;
import org.airguide.api.model.Key;
import org.airguide.api.model.Service;
import org.airguide.api.model.Span;
import org.airguide.bench.Processes;
import org.airguide.capture.CaptureFormat;
import org.airguide.embedded.Airguide;

/** The embedded receiver, fed a capture's packets as a bearer would feed them. */
public final class MeasuredReceiver implements Bearer, TimedDatagramSink, AutoCloseable {
  private static final Findings STRICT =
      (code, where, detail) -> System.out.println("warning: " + where + ": " + detail);

  /** The packets between pauses for the worker, which a real carousel's bit rate would give it. */
  private static final int BURST = 500;

  private final Airguide airguide;
  private final Receiver receiver;
  private volatile DatagramSink sink = (flow, payload) -> {};
  private int packets;

  private MeasuredReceiver(Path folder) throws IOException, InterruptedException {
    airguide =
        Airguide.builder()
            .store(folder)
            .entryPoint("udp://233.252.0.100:4090")
            .setting("org.airguide.clock", "system", true)
            // The group is also joined, so it is kept off the network.
            .setting("org.airguide.ip", "interface", "127.0.0.1")
            .service(Bearer.class, this)
            .start();
    receiver = airguide.service(Receiver.class);
    receiver.drain();
  }

  /** Takes a capture of {@code airguide send}, and a folder for the store. */
  public static void main(String[] arguments) throws Exception {
    Path capture = Paths.get(arguments[0]);
    Path folder = Paths.get(arguments[1]);
    double first;
    try (MeasuredReceiver measured = new MeasuredReceiver(folder)) {
      first = measured.round("first round", capture, 0);
      measured.round("unchanged round", capture, first);
      measured.questions();
    }
    System.out.printf(
        Locale.ROOT, "  store: %.1f MB%n", Files.size(folder.resolve("guide.db")) / 1e6);
    try (MeasuredReceiver measured = new MeasuredReceiver(folder)) {
      measured.round("unchanged round after a restart", capture, first);
    }
  }

  @Override
  public String name() {
    return "probe";
  }

  @Override
  public Subscription open(Flow flow, DatagramSink opened) {
    sink = opened;
    return () -> {};
  }

  @Override
  public void advanceTo(long epochMicros) {}

  @Override
  public void accept(Flow flow, ByteBuffer payload) {
    sink.accept(flow, payload);
    if (++packets % BURST == 0) {
      CompletableFuture<Boolean> reached = new CompletableFuture<>();
      receiver.execute(() -> reached.complete(true));
      reached.join();
    }
  }

  @Override
  public void close() throws IOException {
    airguide.close();
  }

  /** Gives the CPU seconds of the whole process, compiler and collector included. */
  private double round(String label, Path capture, double firstCpu)
      throws IOException, InterruptedException {
    OperatingSystemMXBean system =
        (OperatingSystemMXBean) ManagementFactory.getOperatingSystemMXBean();
    // The compiler is still at work on the round before.
    Thread.sleep(2000);
    long written = Processes.proc("self/io", "wchar");
    long cpu = system.getProcessCpuTime();
    long start = System.nanoTime();
    try (InputStream in = Files.newInputStream(capture)) {
      new CaptureFormat(STRICT).replay(in, capture.toString(), this);
    }
    receiver.drain();
    double cpuSeconds = (system.getProcessCpuTime() - cpu) / 1e9;
    System.out.printf(
        Locale.ROOT,
        "  %s: %.2f s, CPU %.2f s (%.1f%%), %,d bytes written%n",
        label,
        (System.nanoTime() - start) / 1e9,
        cpuSeconds,
        firstCpu == 0 ? 100 : 100 * cpuSeconds / firstCpu,
        Processes.proc("self/io", "wchar") - written);
    if (!airguide.guide().ask(GuideView::completeness).isComplete()) {
      throw new IOException("the guide is incomplete");
    }
    return cpuSeconds;
  }

  private void questions() {
    Guide guide = airguide.guide();
    List<Key> services =
        guide.ask(view -> view.services(Viewer.ANYONE)).stream()
            .map(Service::key)
            .collect(Collectors.toList());
    Span covered = guide.ask(GuideView::coverage).orElse(Span.ALWAYS);
    Instant first = covered.start().orElse(Instant.EPOCH);
    int seconds = (int) Duration.between(first, covered.end().orElse(first)).getSeconds();
    Random random = new Random(1);
    Supplier<Key> anyService = () -> services.get(random.nextInt(services.size()));
    Supplier<Instant> anyTime = () -> first.plusSeconds(random.nextInt(seconds));
    time(
        "now/next, any service and time",
        20_000,
        () ->
            guide
                .askAt(anyTime.get(), view -> view.nowNext(anyService.get()))
                .now()
                .flatMap(Programme::content)
                .isPresent());
    time("service list", 50, () -> !guide.ask(view -> view.services(Viewer.ANYONE)).isEmpty());
    time(
        "search for a title",
        50,
        () ->
            guide.askAt(
                anyTime.get(),
                view ->
                    !view.search(
                            view.nowNext(anyService.get())
                                .now()
                                .map(one -> one.title(Collections.emptyList()))
                                .orElse(""),
                            Span.ALWAYS,
                            20)
                        .isEmpty()));
  }

  /** As many calls again come first, unmeasured. */
  private static void time(String label, int calls, BooleanSupplier answered) {
    long[] nanos = new long[calls];
    for (int i = 0; i < 2 * calls; i++) {
      long start = System.nanoTime();
      if (!answered.getAsBoolean()) {
        throw new IllegalStateException(label + " gave no answer");
      }
      nanos[i % calls] = System.nanoTime() - start;
    }
    Arrays.sort(nanos);
    System.out.printf(
        Locale.ROOT,
        "  %s: median %.2f ms, 99th percentile %.2f ms%n",
        label,
        nanos[calls / 2] / 1e6,
        nanos[calls * 99 / 100] / 1e6);
  }
}
