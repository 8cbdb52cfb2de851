package org.airguide.interaction;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.airguide.fixtures.MockNameServer;
import org.junit.jupiter.api.Test;
import org.xbill.DNS.DClass;
import org.xbill.DNS.Name;
import org.xbill.DNS.SRVRecord;

class SrvResolverTest extends ClientRig {
  @Test
  void targetsComeByPriorityAndAreNotTrusted() throws Exception {
    try (MockNameServer names =
        new MockNameServer(
            "20 0 81 second.test", "10 0 8080 first.test", "5 0 1 .", "6 0 1 a/b.test")) {
      settings.put("nameServers", names.address());
      CompletableFuture<String> found = new CompletableFuture<>();
      client()
          .lookUp(
              "_oma-bcast-sg._tcp.operator.test",
              Runnable::run,
              into(found, all -> all + " " + all.get(0).isTrusted()));
      assertThat(found.get(1, TimeUnit.MINUTES))
          .isEqualTo("[http://first.test:8080/, http://second.test:81/] false");
      assertThat(names.asked()).containsOnly("_oma-bcast-sg._tcp.operator.test.");
    }
  }

  @Test
  void weightsShareTheFirstPlace() {
    SRVRecord light = new SRVRecord(Name.root, DClass.IN, 0, 1, 1, 1, Name.root);
    SRVRecord heavy = new SRVRecord(Name.root, DClass.IN, 0, 1, 3, 2, Name.root);
    Random random = new Random(1);
    assertThat(
            IntStream.range(0, 4000)
                .filter(
                    i -> SrvResolver.ordered(List.of(light, heavy), random).get(0).equals(heavy))
                .count())
        .isBetween(2900L, 3100L);
  }
}
