package org.airguide.store.part;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class PartCacheTest {
  @Test
  void whatIsInUseOutlastsWhatCameAfterIt() {
    PartCache cache = new PartCache();
    PartCache.Handle<String> busy = readTwice(cache, 1);
    PartCache.Handle<String> idle = readTwice(cache, 2);

    for (long key = 3; key < 30_000; key++) {
      readTwice(cache, key);
      assertThat(busy.get()).isEqualTo("part");
    }

    assertThat(idle.get()).isNull();
  }

  private static PartCache.Handle<String> readTwice(PartCache cache, long key) {
    cache.put(key, "part", 64 << 10);
    return cache.put(key, "part", 64 << 10);
  }
}
