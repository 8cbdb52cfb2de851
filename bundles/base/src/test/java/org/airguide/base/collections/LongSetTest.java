package org.airguide.base.collections;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

class LongSetTest {
  @Test
  void numbersItsValuesAsAMapWould() {
    Random random = new Random(1);
    LongSet set = new LongSet();
    Map<Long, Integer> model = new HashMap<>();
    for (int i = 0; i < 20_000; i++) {
      long value = (random.nextInt(4000) - 2000L) << 21 * random.nextInt(3);
      assertThat(set.indexOf(value)).isEqualTo(model.getOrDefault(value, -1));
      assertThat(set.add(value)).isEqualTo(model.putIfAbsent(value, model.size()) == null);
      assertThat(set.get(model.get(value))).isEqualTo(value);
    }
    assertThat(set.size()).isEqualTo(model.size());
  }
}
