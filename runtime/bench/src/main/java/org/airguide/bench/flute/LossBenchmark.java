package org.airguide.bench.flute;

import java.io.IOException;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.airguide.api.bearer.DatagramSink;
import org.airguide.api.delivery.Session;
import org.airguide.api.delivery.SessionRequest;
import org.airguide.fec.FecScheme;
import org.airguide.fec.FecSchemes;
import org.airguide.flute.FluteReceiver;
import org.airguide.flute.send.FluteSender;
import org.airguide.flute.send.LossyChannel;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/**
 * The cost of one source symbol of a 1.4 MB file that loses a tenth of its packets and is repaired,
 * on one thread, with reassembly and MD5.
 */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 5, time = 1)
@Fork(value = 1, jvmArgs = "-XX:+UseSerialGC")
public class LossBenchmark {
  private static final int SYMBOLS = 1000;
  private static final Session SESSION = Session.of(Workload.FLOW, 1);

  /** Reed-Solomon in blocks of 200, or Raptor or RaptorQ in one block. */
  @Param({"5", "1", "6"})
  public int encodingId;

  private final List<ByteBuffer> round = new ArrayList<>();
  private final FluteReceiver receiver = FluteReceiver.builder((code, where, detail) -> {}).build();
  private long delivered;

  @Setup
  public void send() throws IOException {
    FecScheme scheme = FecSchemes.byId(encodingId).orElseThrow(IllegalArgumentException::new);
    FluteSender sender =
        Workload.sender(
            FluteSender.builder(1).fec(scheme, 25).blockSymbols(SYMBOLS), 1, SYMBOLS * 1400);
    DatagramSink air =
        new LossyChannel(1, (flow, payload) -> round.add(ByteBuffer.wrap(Workload.copy(payload))))
            .loss(0.1);
    for (Instant now = Instant.now(); sender.next(now); ) {
      air.accept(Workload.FLOW, sender.datagram());
    }
    receiver.subscribe(SessionRequest.flute(SESSION), object -> delivered++);
  }

  @Benchmark
  @OperationsPerInvocation(SYMBOLS)
  public long repaired() {
    long before = delivered;
    receiver.askAgain(SESSION, BigInteger.ONE);
    for (int i = 0; i < round.size(); i++) {
      receiver.accept(Workload.FLOW, round.get(i));
    }
    if (delivered != before + 1) {
      throw new IllegalStateException("the file was not delivered");
    }
    return delivered;
  }
}
