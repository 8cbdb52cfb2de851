package org.airguide.interaction;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import org.airguide.api.bearer.Flow;
import org.airguide.api.http.Request;
import org.airguide.api.http.WebAddress;
import org.airguide.base.settings.SettingValues;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AddressPolicyTest extends ClientRig {
  /** Only a table is consulted here: nothing is sent to these. */
  @ParameterizedTest
  @CsvSource({
    "0.0.0.0,false",
    "9.255.255.255,true",
    "10.0.0.0,false",
    "100.63.255.255,true",
    "100.127.255.255,false",
    "127.8.8.8,false",
    "169.254.7.7,false",
    "172.15.255.255,true",
    "172.31.255.255,false",
    "172.32.0.0,true",
    "192.168.0.1,false",
    "198.51.100.1,true",
    "224.0.0.1,false",
    "255.255.255.255,false",
    "::,false",
    "::1,false",
    "::ffff:10.0.0.1,false",
    "::10.0.0.1,false",
    "64:ff9b::10.0.0.1,false",
    "64:ff9b::198.51.100.1,true",
    "2002:a00:1::,false",
    "fd12::1,false",
    "fe80::1,false",
    "fec0::1,false",
    "ff02::1,false",
    "2001:db8::1,true"
  })
  void knowsWhatIsNotTheInternet(String address, boolean permitted) {
    assertThat(
            new AddressPolicy(InteractionSettings.DECLARED.read(Map.of(), SettingValues.STRICT))
                .permits(Flow.address(address)))
        .isEqualTo(permitted);
  }

  @Test
  void anAddressFromTheAirReachesLoopbackOnlyWhereAllowed() throws Exception {
    Request named = Request.get(WebAddress.fromAir("http://guide.test:" + server.port()));
    assertThat(fetch(Request.get(WebAddress.configured("http://guide.test:" + server.port()))))
        .isEqualTo("200 fine");
    assertThat(fetch(named))
        .startsWith("REFUSED an address from the air may not lead to 127.0.0.1");
    assertThat(server.calls()).hasSize(1);
    for (String allowed : List.of("GUIDE.test", "127.0.0.0/30", "127.0.0.1")) {
      restart();
      resolved.clear();
      settings.put("allow", allowed);
      assertThat(fetch(named)).isEqualTo("200 fine");
      assertThat(resolved).as("one look-up serves the check and the connection").hasSize(1);
    }
    restart();
    settings.put("allow", List.of("other.test", "127.0.0.2/31"));
    assertThat(fetch(named)).startsWith("REFUSED");
  }

  @Test
  void trustDoesNotFollowARedirectToAnotherHost() throws Exception {
    server.play(call -> call.reply(302, "", "Location: http://inner.test:" + server.port() + "/"));
    assertThat(fetch(get("/"))).startsWith("REFUSED an address from the air");
    assertThat(server.calls()).hasSize(1);
  }

  @Test
  void aProxyGetsTheWholeUrlAndIsNoWayRoundThePolicy() throws Exception {
    settings.putAll(
        Map.of("proxy", "127.0.0.1:" + server.port(), "proxyLogin", "Aladdin:open sesame"));
    assertThat(fetch(Request.get(WebAddress.configured("http://guide.test/sg"))))
        .isEqualTo("200 fine");
    assertThat(fetch(Request.get(WebAddress.fromAir("http://guide.test/sg"))))
        .startsWith("REFUSED");
    assertThat(server.calls())
        .singleElement()
        .satisfies(
            call -> {
              assertThat(call.line).isEqualTo("GET http://guide.test/sg HTTP/1.1");
              assertThat(call.headers)
                  .containsEntry("Proxy-Authorization", "Basic QWxhZGRpbjpvcGVuIHNlc2FtZQ==");
            });
  }

  @ParameterizedTest
  @ValueSource(strings = {"proxyLoginFile", "proxyLoginFiel"})
  void nothingIsSentWithoutTheLoginThatWasMeant(String name) throws Exception {
    settings.putAll(Map.of("proxy", "127.0.0.1:" + server.port(), name, "absent/login"));

    assertThat(fetch(Request.get(WebAddress.configured("http://guide.test/sg"))))
        .doesNotStartWith("200");
    assertThat(server.calls()).isEmpty();
    assertThat(findings.codes()).contains("interaction.bad-setting");
  }

  @Test
  void aNameServersPortIsCheckedByTheDeclarationAlone() {
    assertThat(
            InteractionSettings.DECLARED.mistakesIn(
                Map.of(
                    "nameServers",
                    List.of("192.0.2.1:65535", "[2001:db8::1]:53", "192.0.2.1:65536"))))
        .singleElement()
        .asString()
        .contains("65536");
  }
}
