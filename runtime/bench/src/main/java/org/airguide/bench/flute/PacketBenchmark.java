package org.airguide.bench.flute;

import java.io.IOException;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.airguide.api.delivery.Session;
import org.airguide.api.delivery.SessionRequest;
import org.airguide.flute.FluteReceiver;
import org.airguide.flute.send.FluteSender;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** The cost of one packet, on one thread. Add {@code -prof gc} to see what it allocates. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 5, time = 1)
@Fork(value = 1, jvmArgs = "-XX:+UseSerialGC")
public class PacketBenchmark {
  private static final int SYMBOLS = 1000;
  private static final Session SESSION = Session.of(Workload.FLOW, 1);

  private final Instant now = Instant.now();
  private final FluteSender sender = Workload.sender(FluteSender.builder(1), 1, SYMBOLS * 1400);
  private final List<ByteBuffer> round = new ArrayList<>();
  private final FluteReceiver receiver =
      FluteReceiver.builder(
              (code, where, detail) -> {
                throw new IllegalStateException(detail);
              })
          .build();
  private long delivered;

  @Setup
  public void receiveOnce() throws IOException {
    while (sender.next(now)) {
      round.add(ByteBuffer.wrap(Workload.copy(sender.datagram())));
    }
    receiver.subscribe(SessionRequest.flute(SESSION), object -> delivered++);
    repeated();
  }

  /** A packet of a file that was received in an earlier round, as nearly all packets are. */
  @Benchmark
  @OperationsPerInvocation(SYMBOLS)
  public long repeated() {
    for (int i = 0; i < round.size(); i++) {
      receiver.accept(Workload.FLOW, round.get(i));
    }
    return delivered;
  }

  /** A packet of a new 1.4 MB file, with its share of the MD5 check. */
  @Benchmark
  @OperationsPerInvocation(SYMBOLS)
  public long fresh() {
    long before = delivered;
    receiver.askAgain(SESSION, BigInteger.ONE);
    if (repeated() != before + 1) {
      throw new IllegalStateException("the file was not delivered");
    }
    return delivered;
  }

  /** Making a packet. */
  @Benchmark
  @OperationsPerInvocation(SYMBOLS)
  public long sent() throws IOException {
    long bytes = 0;
    while (sender.next(now)) {
      bytes += sender.datagram().remaining();
    }
    return bytes;
  }
}
