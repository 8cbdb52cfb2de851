package org.airguide.writers.link;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import org.airguide.api.bearer.Flow;
import org.airguide.api.bearer.Transmission;
import org.airguide.atsc3.alp.LinkMap;
import org.airguide.fixtures.Hex;
import org.junit.jupiter.api.Test;

class AlpTransmitterTest {
  private static final Flow FLOW = Flow.parse("udp://192.0.2.1@233.252.0.1:4000");

  @Test
  void writesTheShortAndTheLongHeaderAndMapsItsFlowsBeforeSignalling() throws IOException {
    ByteArrayOutputStream file = new ByteArrayOutputStream();
    try (Transmission out = new AlpTransmitter().open(file)) {
      out.send(FLOW, ByteBuffer.allocate(2), 0);
      out.send(FLOW, ByteBuffer.allocate(2021), 0);
      out.send(LinkMap.LLS, ByteBuffer.allocate(0), 0);
    }

    assertThat(Hex.of(file.toByteArray()))
        .matches(
            ("001e 45.{58} 0801 0c 45.{4096} 8010 01 ffff 01 0f"
                    + "03 03 01 c0000201 e9fc0001 0fa0 0fa0 3f 001c 45.{54}")
                .replace(" ", ""));
  }
}
