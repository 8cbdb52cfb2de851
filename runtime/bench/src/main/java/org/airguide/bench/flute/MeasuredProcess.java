package org.airguide.bench.flute;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Paths;
import java.util.Locale;
import java.util.concurrent.atomic.AtomicLong;
import org.airguide.api.Subscription;
import org.airguide.api.bearer.Bearer;
import org.airguide.api.bearer.DatagramSink;
import org.airguide.api.bearer.Flow;
import org.airguide.api.delivery.ObjectListener;
import org.airguide.api.delivery.ReceivedObject;
import org.airguide.api.delivery.Session;
import org.airguide.api.delivery.SessionRequest;
import org.airguide.api.finding.Findings;
import org.airguide.receiver.CarouselReceiver;
import org.airguide.receiver.ReceiverClocks;
import org.airguide.receiver.ReceiverSettings;

/** Airguide's side of the whole benchmark. It is called as a peer is: see {@link Main}. */
public final class MeasuredProcess implements Bearer, ObjectListener {
  private final AtomicLong objects = new AtomicLong();
  private final AtomicLong bytes = new AtomicLong();
  private DatagramSink sink = (flow, payload) -> {};

  private MeasuredProcess() {}

  public static void main(String[] arguments) throws IOException, InterruptedException {
    try (FileChannel file = FileChannel.open(Paths.get(arguments[0]))) {
      ByteBuffer packets = file.map(FileChannel.MapMode.READ_ONLY, 0, file.size()).load();
      for (int run = Integer.parseInt(arguments[1]); run > 0; run--) {
        new MeasuredProcess().receive(packets.duplicate());
      }
    }
  }

  @Override
  public String name() {
    return "memory";
  }

  @Override
  public Subscription open(Flow flow, DatagramSink opened) {
    sink = opened;
    return () -> {};
  }

  @Override
  public void received(ReceivedObject object) {
    bytes.addAndGet(object.length());
    objects.incrementAndGet();
  }

  private void receive(ByteBuffer packets) throws IOException, InterruptedException {
    Findings findings = (code, where, detail) -> System.err.println(where + ": " + detail);
    try (CarouselReceiver receiver =
        new CarouselReceiver(ReceiverSettings.DEFAULT, new ReceiverClocks(), findings)) {
      receiver.addBearer(this);
      receiver.subscribe(SessionRequest.flute(Session.of(Workload.FLOW, 1)), this);
      ByteBuffer socketBuffer = ByteBuffer.allocateDirect(2048);
      long cpu = cpuNanos();
      long start = System.nanoTime();
      while (packets.hasRemaining()) {
        copyNext(packets, socketBuffer);
        sink.accept(Workload.FLOW, socketBuffer);
      }
      receiver.drain();
      System.out.printf(
          Locale.ROOT,
          "%d %d %.6f %.6f %d%n",
          objects.get(),
          bytes.get(),
          (System.nanoTime() - start) / 1e9,
          (cpuNanos() - cpu) / 1e9,
          peakKibibytes());
    }
  }

  private static void copyNext(ByteBuffer packets, ByteBuffer into) {
    int length = packets.getChar();
    packets.limit(packets.position() + length);
    into.clear();
    into.put(packets).flip();
    packets.limit(packets.capacity());
  }

  /** The CPU time of all threads, ended ones too. It moves in steps of 10 ms, so average it. */
  private static long cpuNanos() throws IOException {
    String stat = Files.readAllLines(Paths.get("/proc/self/stat")).get(0);
    String[] fields = stat.substring(stat.lastIndexOf(')') + 2).split(" ", -1);
    return (Long.parseLong(fields[11]) + Long.parseLong(fields[12])) * 10_000_000;
  }

  private static long peakKibibytes() throws IOException {
    return Files.readAllLines(Paths.get("/proc/self/status")).stream()
        .filter(line -> line.startsWith("VmHWM"))
        .mapToLong(line -> Long.parseLong(line.replaceAll("\\D", "")))
        .sum();
  }
}
