package org.airguide.kit;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.airguide.api.Subscription;
import org.airguide.api.bearer.ModemDriver;
import org.airguide.api.bearer.ModemDriver.Ability;
import org.airguide.bcmcs.BcmcsBearer;
import org.airguide.fixtures.Hex;
import org.airguide.fixtures.RecordedFindings;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Flows in HDLC-like framing, live through an emulated modem, alone and beside another bearer. */
class BcmcsTest {
  private static final String GUIDE = MbmsTest.GUIDE.toString();

  @TempDir Path folder;

  private Path lease(String options) throws IOException {
    Path fresh =
        Files.write(
            folder.resolve("new"),
            Hex.bytes("02" + "00".repeat(235) + "63825363" + options + "ff"));
    return Files.move(fresh, folder.resolve("lease"), StandardCopyOption.ATOMIC_MOVE);
  }

  @Test
  void registersOnlyTheConfiguredFlowThatIsOpenAndAgainInEachSubnet() throws Exception {
    EmulatedBcmcs modem =
        new EmulatedBcmcs("modem", Ability.LOCATE)
            .addFlow(0x1234, ModemRig.capture(MbmsTest.GUIDE_CAPTURE));
    modem.fade(1);
    try (ModemRig rig = new ModemRig(MbmsTest.GUIDE_TIME, GUIDE)) {
      rig.start(Map.of("flows", List.of("0x1234=" + GUIDE, "7=udp://233.252.0.7:4000")), modem);
      rig.until("it has registered", () -> modem.registered().equals(Set.of(0x1234L)));

      modem.moveTo("2");
      modem.fade(0);

      rig.until("every programme has its title", () -> rig.titled() == 439);
    }
  }

  @Test
  void theControllerFromTheLeaseNamesTheFlowAndABadLeaseChangesNothing() throws Exception {
    EmulatedBcmcs modem = new EmulatedBcmcs("modem", Ability.LOCATE).nameFlow(9, MbmsTest.GUIDE);
    try (ModemRig rig = new ModemRig(MbmsTest.GUIDE_TIME, GUIDE)) {
      rig.start(Map.of("flows", "1=" + GUIDE, "lease", lease("5904 c0000201").toString()), modem);
      rig.until("the controller's word counts", () -> modem.registered().equals(Set.of(9L)));
      assertThat(modem.controllers()).containsExactly("192.0.2.1");

      lease("5903 c00002");
      modem.moveTo("2");
      rig.untilFound("bcmcs.bad-lease");
      assertThat(modem.controllers()).containsExactly("192.0.2.1");

      lease("5904 c0000202");
      modem.moveTo("3");
      rig.until("the new one is passed on", () -> modem.controllers().equals(List.of("192.0.2.2")));
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"udp://233.252.0.7:4000", "7", "x=udp://233.252.0.7:4000", "7=233.252.0.7"})
  void refusesAMappingThatIsWrong(String mapping) {
    RecordedFindings findings = new RecordedFindings();
    new BcmcsBearer(BcmcsBearer.DECLARED.read(Map.of("flows", mapping), findings), findings)
        .close();
    assertThat(findings.codes()).containsExactly("bcmcs.bad-setting");
  }

  @Test
  void aGuideOnTwoBearersIsHeldOnceAndOutlivesEither() throws Exception {
    Datagrams whole = ModemRig.capture(MbmsTest.GUIDE_CAPTURE);
    Datagrams[] halves = {new Datagrams(), new Datagrams()};
    for (int i = 0; i < whole.flows.size(); i++) {
      halves[2 * i / whole.flows.size()].send(
          whole.flows.get(i), ByteBuffer.wrap(whole.payloads.get(i)), 0);
    }
    EmulatedMbms first =
        new EmulatedMbms("first", MbmsTest.guideAnnouncement()).addBearer(MbmsTest.TMGI, halves[0]);
    EmulatedBcmcs second = new EmulatedBcmcs("second").addFlow(1, halves[1]);
    second.fade(1);
    try (ModemRig rig = new ModemRig(MbmsTest.GUIDE_TIME, GUIDE)) {
      rig.start(Map.of("flows", "1=" + GUIDE), first);
      rig.offer(ModemDriver.class, second);
      Set<ByteBuffer> awaited = ConcurrentHashMap.newKeySet();
      halves[0].payloads.forEach(payload -> awaited.add(ByteBuffer.wrap(payload)));
      try (Subscription tap =
          rig.tap("mbms", MbmsTest.GUIDE, (flow, payload) -> awaited.remove(payload))) {
        rig.until("the first half is in", awaited::isEmpty);
      }
      assertThat(rig.titled()).isLessThan(439);

      first.withdraw(true);
      second.fade(0);

      rig.until("every programme has its title", () -> rig.titled() == 439);
      assertThat(rig.services())
          .hasSize(4)
          .extracting(service -> service.key().origin())
          .containsOnly(GUIDE);
    }
  }
}
