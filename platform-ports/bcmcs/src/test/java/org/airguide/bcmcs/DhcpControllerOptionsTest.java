package org.airguide.bcmcs;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.airguide.base.bytes.MalformedException;
import org.airguide.fixtures.Hex;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The options are written out from RFC 4280 4. */
class DhcpControllerOptionsTest {
  private static final String NAME = "0162 076578616d706c65 00";

  private static List<String> v4(String file, String options) throws MalformedException {
    String header = "02" + "00".repeat(107) + (file + "00".repeat(128)).substring(0, 256);
    return DhcpControllerOptions.controllers(Hex.bytes(header + "63825363" + options));
  }

  @Test
  void givesNamesAndThenAddresses() throws MalformedException {
    assertThat(v4("", "350105 00 5908 c0000201 c0000202 580b" + NAME + "ff 5904"))
        .containsExactly("b.example", "192.0.2.1", "192.0.2.2");
    assertThat(v4("", "350105 ff")).isEmpty();
  }

  @Test
  void joinsAnOptionThatGoesOnInTheFileField() throws MalformedException {
    assertThat(v4("5806616d706c6500ff", "340101 5805 0162076578 ff")).containsExactly("b.example");
  }

  @Test
  void readsADhcpv6Reply() throws MalformedException {
    String options = "0022 0010 20010db8000000000000000000000001 0008 0002 0000 0021 000b" + NAME;

    assertThat(DhcpControllerOptions.controllers(Hex.bytes("07abcdef" + options)))
        .containsExactly("b.example", "2001:db8:0:0:0:0:0:1");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "5905 c000020100",
        "5908 c0000201",
        "5802 c00c",
        "5804 023b2000",
        "5801 00",
        "5802 0162"
      })
  void refusesAMalformedOption(String option) {
    assertThatThrownBy(() -> v4("", option)).isInstanceOf(MalformedException.class);
  }

  @Test
  void saysThatATextLeaseIsNoMessage() {
    assertThatThrownBy(() -> DhcpControllerOptions.controllers("lease {\n}".getBytes(UTF_8)))
        .hasMessageContaining("neither a DHCP message");
  }
}
