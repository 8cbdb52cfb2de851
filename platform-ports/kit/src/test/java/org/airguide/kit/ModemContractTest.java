package org.airguide.kit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.lang.reflect.Proxy;
import java.net.InetSocketAddress;
import java.net.StandardProtocolFamily;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.airguide.api.bearer.Flow;
import org.airguide.api.bearer.Modem;
import org.airguide.api.bearer.ModemDriver;
import org.airguide.api.bearer.ModemDriver.Ability;
import org.airguide.api.bearer.WithdrawnException;
import org.airguide.atsc3.driver.Atsc3Tuner;
import org.airguide.fixtures.RecordedFindings;
import org.airguide.fixtures.TestEnvironment;
import org.airguide.ip.InterfaceDriver;
import org.airguide.mbms.driver.Tmgi;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ModemContractTest {
  private static final Duration PATIENCE = Duration.ofSeconds(20);
  private static final Flow FLOW = Flow.parse("udp://239.7.0.1:4000");
  private static final long CHANNEL = 599_000_000;

  private static Datagrams signal() {
    Datagrams signal = new Datagrams();
    signal.send(FLOW, ByteBuffer.allocate(100), 0);
    return signal;
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void theEmulatedTunerKeepsItWhoeverOwnsTheTuning(boolean tunes) throws Exception {
    Ability[] abilities = tunes ? new Ability[] {Ability.TUNE, Ability.FILTER} : new Ability[0];
    ModemDriver driver = new EmulatedAtsc3("tuner", abilities).addStation(CHANNEL, signal());

    assertThat(new ModemContract(driver, FLOW).withFrequency(CHANNEL).check(PATIENCE)).isEmpty();
  }

  @Test
  void theEmulatedModemsKeepIt() throws Exception {
    Tmgi tmgi = new Tmgi(1);
    ModemDriver mbms =
        new EmulatedMbms("mbms", new Datagrams(), Ability.LOCATE).addBearer(tmgi, signal());
    ModemDriver bcmcs = new EmulatedBcmcs("bcmcs", Ability.LOCATE).addFlow(5, signal());

    assertThat(new ModemContract(mbms, FLOW).withTmgi(tmgi).check(PATIENCE)).isEmpty();
    assertThat(new ModemContract(bcmcs, FLOW).withFlowId(5).check(PATIENCE)).isEmpty();
  }

  @Test
  void theDriverForANetworkInterfaceKeepsIt() throws Exception {
    TestEnvironment.requireOwnNetwork();
    ModemDriver driver =
        new InterfaceDriver(new RecordedFindings(), Map.of("interface", "air0", "bearer", "mbms"));
    ScheduledExecutorService sender = Executors.newSingleThreadScheduledExecutor();
    try (DatagramChannel channel = DatagramChannel.open(StandardProtocolFamily.INET)) {
      InetSocketAddress group = new InetSocketAddress(FLOW.destination(), FLOW.port());
      sender.scheduleWithFixedDelay(
          () ->
              assertThatCode(() -> channel.send(ByteBuffer.allocate(9), group))
                  .doesNotThrowAnyException(),
          0,
          5,
          TimeUnit.MILLISECONDS);

      assertThat(new ModemContract(driver, FLOW).check(PATIENCE)).isEmpty();
    } finally {
      sender.shutdownNow();
    }
    assertThatThrownBy(
            () ->
                new InterfaceDriver(
                        new RecordedFindings(), Map.of("interface", "absent0", "bearer", "mbms"))
                    .open(null))
        .isInstanceOf(WithdrawnException.class);
  }

  @ParameterizedTest
  @CsvSource({
    "FILTER, '', declares FILTER",
    "LOCATE, '', declares LOCATE",
    "TUNE, '', asking for the flow threw",
    "TUNE, tune, stayed on its channel",
    "FILTER, close, went on delivering after close"
  })
  void aDriverThatDoesLessThanItDeclaresIsCaught(Ability claimed, String ignored, String breach)
      throws Exception {
    EmulatedAtsc3 sound = new EmulatedAtsc3("sound").addStation(CHANNEL, signal());
    List<Modem> opened = new ArrayList<>();
    ModemDriver driver =
        new ModemDriver() {
          @Override
          public String name() {
            return "boastful";
          }

          @Override
          public String bearer() {
            return "atsc3";
          }

          @Override
          public Set<Ability> abilities() {
            return Set.of(claimed);
          }

          @Override
          public Modem open(Modem.Sink sink) throws IOException {
            Modem modem = sound.open(sink);
            opened.add(modem);
            return (Modem)
                Proxy.newProxyInstance(
                    Modem.class.getClassLoader(),
                    new Class<?>[] {Atsc3Tuner.class},
                    (proxy, method, arguments) ->
                        method.getName().equals(ignored) ? null : method.invoke(modem, arguments));
          }
        };

    assertThat(new ModemContract(driver, FLOW).withFrequency(CHANNEL).check(Duration.ofSeconds(2)))
        .anyMatch(found -> found.contains(breach));
    opened.get(0).close();
  }
}
