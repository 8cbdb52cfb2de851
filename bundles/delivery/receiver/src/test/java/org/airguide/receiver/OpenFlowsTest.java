package org.airguide.receiver;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import org.airguide.api.Subscription;
import org.airguide.api.bearer.Bearer;
import org.airguide.api.bearer.DatagramSink;
import org.airguide.api.bearer.Flow;
import org.junit.jupiter.api.Test;

class OpenFlowsTest {
  private boolean up;

  @Test
  void aMissingBearerIsAnErrorOnlyUntilTheNetworkComesUp() {
    try (FindingCounter counter = new FindingCounter(new ReceiverClocks())) {
      OpenFlows flows = new OpenFlows(counter, (flow, payload) -> {});
      flows.addBearer(
          new Bearer() {
            @Override
            public String name() {
              return "late";
            }

            @Override
            public Subscription open(Flow flow, DatagramSink sink) throws IOException {
              if (!up) {
                throw new IOException("there is no such interface");
              }
              return () -> {};
            }
          });
      flows.want(Flow.parse("udp://233.252.0.1:4000"), true);
      assertThat(counter.errors()).singleElement().asString().contains("no such interface");

      up = true;
      flows.goLive();
      assertThat(counter.errors()).isEmpty();
      assertThat(counter.summary()).hasSize(1);
    }
  }
}
