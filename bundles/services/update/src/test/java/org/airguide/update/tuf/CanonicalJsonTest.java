package org.airguide.update.tuf;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.util.Arrays;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CanonicalJsonTest {
  private static CanonicalJson parse(String json) throws UpdateRefusedException {
    return CanonicalJson.parse(json.getBytes(UTF_8));
  }

  @Test
  void theCanonicalFormSortsAndEscapesOnlyQuotesAndBackslashes() throws UpdateRefusedException {
    CanonicalJson json =
        parse(
            "{ \"b\": [1, -2, true, null], \"a\": {\"\\u00e9\": \"x\\n\\\"\\\\\\/\"}, \"B\": false }");

    assertThat(new String(json.canonical(), UTF_8))
        .isEqualTo("{\"B\":false,\"a\":{\"\u00e9\":\"x\n\\\"\\\\/\"},\"b\":[1,-2,true,null]}");
    assertThat(CanonicalJson.parse(json.json())).isEqualTo(json);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "[]",
        "{",
        "{} {}",
        "{\"a\":1,\"a\":1}",
        "{\"a\":1.0}",
        "{\"a\":1e3}",
        "{\"a\":99999999999999999999}"
      })
  void refusesWhatTwoReadersCouldTakeInTwoWays(String json) {
    assertThatThrownBy(() -> parse(json)).isInstanceOf(UpdateRefusedException.class);
  }

  @Test
  void boundsDepthAndSize() {
    assertThatThrownBy(() -> parse("{\"a\":" + "[".repeat(100_000))).hasMessageContaining("limit");
    assertThatThrownBy(() -> parse("{\"a\":[" + "{},".repeat(100_000)))
        .hasMessageContaining("limit");
  }

  @Property(tries = 2000, seed = "1034")
  void aDamagedFileIsReadOrRefusedAndNothingElse(@ForAll long seed) {
    Random random = new Random(seed);
    byte[] json = "{\"a\":[1,{\"b\":\"c\\u0041\"},true],\"d\":{\"e\":null}}".getBytes(UTF_8);
    json[random.nextInt(json.length)] = (byte) "{}[],:\"\\0-e. \u00ff".charAt(random.nextInt(14));

    Throwable thrown =
        catchThrowable(
            () -> CanonicalJson.parse(Arrays.copyOf(json, json.length - random.nextInt(2))));

    assertThat(thrown == null || thrown instanceof UpdateRefusedException)
        .as(String.valueOf(thrown))
        .isTrue();
  }
}
