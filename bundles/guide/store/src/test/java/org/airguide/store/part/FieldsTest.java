package org.airguide.store.part;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import org.airguide.api.model.Span;
import org.junit.jupiter.api.Test;

class FieldsTest {
  /** The numbers are the examples of the Protocol Buffers encoding guide, and the CRC its check. */
  @Test
  void theStoredFormsNeverChange() {
    FieldWriter out = new FieldWriter().varint(150).signed(-1).signed(1).signed(-2);
    out.text("é").id("urn:b", "urn:a").span(new Span(null, Instant.ofEpochSecond(2)));
    assertThat(HexFormat.of().formatHex(out.toByteArray()))
        .isEqualTo("9601" + "010203" + "02c3a9" + "040162" + "0204");
    assertThat(
            HexFormat.of()
                .formatHex(new FieldWriter().raw("123456789".getBytes(UTF_8)).withChecksum()))
        .endsWith("cbf43926");
    assertThat(HashIndex.mix(1)).isEqualTo(0x9E3779B97F4A7C15L);
  }

  @Test
  void seededValuesComeBack() {
    Random random = new Random(1);
    for (int i = 0; i < 2000; i++) {
      long number = random.nextLong() >> random.nextInt(64);
      String other = text(random);
      String id = other.substring(0, other.offsetByCodePoints(0, random.nextInt(5))) + text(random);
      FieldReader in =
          new FieldReader(
              new FieldWriter()
                  .varint(number)
                  .signed(number)
                  .fixed(8, number)
                  .id(id, other)
                  .toByteArray(),
              0);
      assertThat(List.of(in.varint(), in.signed(), in.fixed(8))).containsOnly(number);
      assertThat(in.id(other)).isEqualTo(id);
      assertThat(HashIndex.unmix(HashIndex.mix(number))).isEqualTo(number);
    }
  }

  private static String text(Random random) {
    return random
        .ints(4, 0, 4)
        .mapToObj(List.of("a", "é", "𠮷", "𠮺")::get)
        .collect(Collectors.joining());
  }
}
