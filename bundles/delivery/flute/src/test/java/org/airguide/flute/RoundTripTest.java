package org.airguide.flute;

import static org.airguide.flute.AlcPackets.FLOW;
import static org.airguide.flute.AlcPackets.round;
import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.Stream;
import org.airguide.base.bytes.Digests;
import org.airguide.fec.FecScheme;
import org.airguide.fec.FecSchemes;
import org.airguide.fixtures.Hex;
import org.airguide.flute.send.Encoding;
import org.airguide.flute.send.FluteSender;
import org.airguide.flute.send.LossyChannel;
import org.airguide.flute.send.OutgoingFile;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Sender, channel and receiver together, with every scheme and settings drawn from a seed. */
class RoundTripTest {
  private static final int SEEDS = Integer.getInteger("airguide.flute.seeds", 100) / 2;

  @TempDir Path folder;

  static Stream<Integer> schemes() {
    return FecSchemes.all().stream().map(FecScheme::encodingId);
  }

  @ParameterizedTest
  @MethodSource("schemes")
  void deliversEachFileOnceAndExactlyOverABadChannel(int encodingId) throws Exception {
    for (int seed = 0; seed < SEEDS; seed++) {
      try {
        boolean subBlocks = encodingId == 6 && seed % 2 == 1;
        trip(
            subBlocks ? FecSchemes.raptorQ(5000) : FecSchemes.byId(encodingId).orElseThrow(), seed);
      } catch (AssertionError | RuntimeException e) {
        throw new AssertionError("seed " + seed, e);
      }
    }
  }

  private void trip(FecScheme scheme, long seed) throws Exception {
    SplittableRandom random = new SplittableRandom(seed);
    int symbolLength = 16 + random.nextInt(1400);
    FluteSender.Builder settings =
        FluteSender.builder(random.nextLong(1L << random.nextInt(1, 49)))
            .version(random.nextInt(1, 3))
            .symbolLength(symbolLength)
            .blockSymbols(random.nextInt(1, 300))
            .fec(scheme, random.nextInt(60))
            .interleave(random.nextInt(1, 9))
            .tableInterval(random.nextInt(1, 200))
            .tableEncoding(Encoding.values()[random.nextInt(4)]);
    FluteSender sender = (random.nextBoolean() ? settings : settings.withoutExtFti()).build();
    Map<String, String> sent = new TreeMap<>();
    for (int i = random.nextInt(1, 8); i > 0; i--) {
      int length =
          Math.max(
              0, random.nextInt(1 << random.nextInt(9)) * symbolLength + random.nextInt(-1, 2));
      byte[] content = AlcPackets.random(random.nextLong(), length);
      Encoding encoding = Encoding.values()[random.nextBoolean() ? 0 : random.nextInt(4)];
      BigInteger toi =
          BigInteger.valueOf(i)
              .shiftLeft(3 * random.nextInt(36))
              .add(BigInteger.valueOf(i))
              .shiftLeft(3)
              .add(BigInteger.valueOf(i));
      sender.put(
          toi.mod(BigInteger.ONE.shiftLeft(112)), OutgoingFile.of("f" + i, content, encoding));
      sent.put("f" + i, digest(content));
    }
    Limits limits = random.nextBoolean() ? Limits.DEFAULT : Limits.DEFAULT.withMemoryBytes(1 << 16);
    ExecutorService worker = random.nextBoolean() ? Executors.newSingleThreadExecutor() : null;
    try (FolderSpool spool = FolderSpool.in(folder)) {
      FluteRig rig =
          new FluteRig(
              builder ->
                  (worker == null ? builder : builder.worker(worker)).limits(limits).spool(spool));
      LossyChannel channel =
          new LossyChannel(seed, rig.receiver)
              .loss(random.nextDouble(0.3))
              .bursts(0.005, 20)
              .duplicates(0.05)
              .reordering(0.1, 30);
      for (int rounds = 0; rounds < 60 && rig.heard.objects.size() < sent.size(); rounds++) {
        round(sender, rig.now())
            .forEach(datagram -> channel.accept(FLOW, ByteBuffer.wrap(datagram)));
        rig.pass(5);
        await(worker);
      }
      rig.send(round(sender, rig.now()).subList(0, 1));
      rig.close();
      await(worker);
      assertThat(rig.heard.objects)
          .extracting(item -> Map.entry(item.location(), digest(item.bytes())))
          .containsExactlyInAnyOrderElementsOf(sent.entrySet());
      assertThat(rig.findings.all()).isEmpty();
      assertThat(spool.names()).isEmpty();
    } finally {
      if (worker != null) {
        worker.shutdown();
      }
    }
  }

  /** A decoding job queues a delivery behind it, so it takes more than one turn. */
  private static void await(@Nullable ExecutorService worker) throws Exception {
    for (int turn = 0; worker != null && turn < 3; turn++) {
      worker.submit(() -> {}).get();
    }
  }

  private static String digest(byte[] content) {
    return content.length + " " + Hex.of(Digests.md5().digest(content));
  }
}
