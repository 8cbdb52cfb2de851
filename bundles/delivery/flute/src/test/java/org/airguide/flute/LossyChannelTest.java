package org.airguide.flute;

import static org.airguide.flute.AlcPackets.FLOW;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.airguide.flute.send.LossyChannel;
import org.junit.jupiter.api.Test;

class LossyChannelTest {
  private static final int COUNT = 100_000;

  @Test
  void losesAndRepeatsAtTheRatesAskedFor() {
    assertThat(through(1, channel -> channel.loss(0.1)).size()).isBetween(89_600, 90_400);
    assertThat(through(1, channel -> channel.duplicates(0.1)).size()).isBetween(109_600, 110_400);
    assertThat(through(1, channel -> channel.tunnel(2, COUNT - 3)))
        .containsExactly(0, 1, COUNT - 1);
  }

  @Test
  void losesInRunsOfTheLengthAskedFor() {
    List<Integer> passed = through(1, channel -> channel.bursts(0.01, 20));
    long gaps =
        IntStream.range(1, passed.size())
            .filter(i -> passed.get(i) - passed.get(i - 1) > 1)
            .count();
    assertThat((COUNT - passed.size()) / (double) gaps).isBetween(17.5, 22.5);
  }

  @Test
  void reordersWithinItsBoundAndLosesNothing() {
    List<Integer> passed = through(1, channel -> channel.reordering(0.2, 5));
    assertThat(IntStream.range(0, COUNT).map(i -> Math.abs(passed.get(i) - i)).max().orElseThrow())
        .isBetween(3, 5);
    assertThat(new HashSet<>(passed)).hasSize(COUNT);
  }

  @Test
  void flipsOneBit() {
    List<Integer> passed = through(1, channel -> channel.corruption(1));
    assertThat(IntStream.range(0, COUNT).map(i -> Integer.bitCount(passed.get(i) ^ i)).distinct())
        .containsExactly(1);
  }

  @Test
  void doesTheSameForTheSameSeed() {
    UnaryOperator<LossyChannel> all =
        channel -> channel.loss(0.1).reordering(0.1, 9).corruption(0.1);
    assertThat(through(5, all)).isEqualTo(through(5, all)).isNotEqualTo(through(6, all));
  }

  private static List<Integer> through(long seed, UnaryOperator<LossyChannel> faults) {
    List<Integer> passed = new ArrayList<>();
    LossyChannel channel =
        faults.apply(new LossyChannel(seed, (flow, payload) -> passed.add(payload.getInt())));
    ByteBuffer reused = ByteBuffer.allocate(4);
    for (int i = 0; i < COUNT; i++) {
      channel.accept(FLOW, reused.putInt(0, i));
    }
    channel.flush();
    return passed;
  }
}
