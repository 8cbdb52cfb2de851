package org.airguide.base.time;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.Random;
import org.junit.jupiter.api.Test;

class TimeTextsTest {
  @Test
  void timesThatShareASlotKeepTheirOwnTexts() {
    TimeTexts texts = new TimeTexts(Instant::toString);
    new Random(1)
        .longs(20_000, -10_000, 10_000)
        .mapToObj(halves -> Instant.ofEpochMilli(500 * halves))
        .forEach(time -> assertThat(texts.of(time)).isEqualTo(time.toString()));
  }
}
