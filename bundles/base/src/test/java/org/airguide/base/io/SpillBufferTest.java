package org.airguide.base.io;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SpillBufferTest {
  @ParameterizedTest
  @ValueSource(ints = {0, 1, 16_384, 65_536, 65_537, 300_000})
  void givesBackWhatWasWrittenOnEitherSideOfItsLimit(int size) throws IOException {
    Random random = new Random(size);
    byte[] bytes = new byte[size];
    random.nextBytes(bytes);
    try (SpillBuffer buffer = new SpillBuffer(65_536)) {
      for (int at = 0; at < size; ) {
        buffer.write(bytes[at++]);
        int run = Math.min(size - at, random.nextInt(40_000));
        buffer.write(bytes, at, run);
        at += run;
      }
      assertThat(buffer.size()).isEqualTo(size);
      assertThat(buffer.read().readAllBytes()).isEqualTo(bytes);
    }
  }
}
