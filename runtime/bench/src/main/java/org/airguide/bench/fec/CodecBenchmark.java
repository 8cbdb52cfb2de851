package org.airguide.bench.fec;

import java.util.concurrent.TimeUnit;
import org.airguide.fec.BlockDecoder;
import org.airguide.fec.BlockEncoder;
import org.airguide.fec.FecException;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** The cost of one source block. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Warmup(iterations = 2, time = 1)
@Measurement(iterations = 3, time = 1)
@Fork(value = 1, jvmArgs = "-XX:+UseSerialGC")
@SuppressWarnings("NullAway.Init")
public class CodecBenchmark {
  @Param({"RS_223", "RAPTOR_1000", "RAPTORQ_1000", "RAPTORQ_50000"})
  Workload workload;

  private DamagedBlock block;
  private byte[] out;

  @Setup
  public void damage() throws FecException {
    block = workload.block();
    out = block.lost();
  }

  /** Making as many repair symbols as the workload loses. */
  @Benchmark
  public byte[] encode() {
    BlockEncoder encoder = block.coding.encoder(block.k, block.source);
    for (int i = 0; i < workload.lost; i++) {
      encoder.repair(block.k + i, out, i * block.symbolLength);
    }
    return out;
  }

  /** The part of decoding that depends on the ESIs alone. */
  @Benchmark
  public BlockDecoder plan() {
    return block.plan();
  }

  @Benchmark
  public byte[] decode() {
    return block.decode(out);
  }
}
