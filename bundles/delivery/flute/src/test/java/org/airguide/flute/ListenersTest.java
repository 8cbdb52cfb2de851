package org.airguide.flute;

import static org.airguide.flute.AlcPackets.FLOW;
import static org.airguide.flute.AlcPackets.data;
import static org.airguide.flute.AlcPackets.fileOf;
import static org.airguide.flute.AlcPackets.table;
import static org.airguide.flute.AlcPackets.whole;
import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.airguide.api.bearer.Flow;
import org.airguide.api.delivery.FileEntry;
import org.airguide.api.delivery.ObjectAddress;
import org.airguide.api.delivery.Session;
import org.airguide.api.delivery.SessionRequest;
import org.junit.jupiter.api.Test;

/** Who is offered what. */
class ListenersTest {
  private static final byte[][] ROUND = {
    table(0, fileOf(1, "a", "12345678") + fileOf(2, "empty", "")),
    data(1, 0, 0, "1234"),
    data(1, 0, 1, "5678")
  };

  private final FluteRig rig = new FluteRig();

  @Test
  void givesALateListenerWhatStillComesRoundAndRepeatsNothingToOthers() {
    RecordingListener late = new RecordingListener();
    rig.send(ROUND);
    rig.listen(late);
    rig.send(ROUND);
    rig.send(ROUND);
    for (RecordingListener each : List.of(rig.heard, late)) {
      assertThat(each.texts()).containsExactly("empty=", "a=12345678");
      assertThat(each.tables).hasSize(1);
    }
  }

  @Test
  void reassemblesNothingThatIsDeclinedUntilAskedAgain() {
    rig.subscription.close();
    List<BigInteger> asked = new ArrayList<>();
    RecordingListener picky =
        new RecordingListener() {
          @Override
          public boolean wants(ObjectAddress object) {
            asked.add(object.entry().toi());
            return asked.size() > 2;
          }
        };
    rig.listen(picky);
    rig.send(ROUND);
    rig.send(ROUND[0], ROUND[1], data(1, 9, 9, "never looked at"));
    rig.receiver.askAgain(Session.anyOn(FLOW), BigInteger.ONE);
    rig.send(ROUND[2]);
    assertThat(picky.objects).isEmpty();
    rig.send(ROUND);
    assertThat(picky.texts()).containsExactly("a=12345678");
    assertThat(asked).containsExactly(BigInteger.ONE, BigInteger.TWO, BigInteger.ONE);
    assertThat(rig.codes()).isEmpty();
  }

  @Test
  void tellsAClosedSubscriptionNothing() {
    RecordingListener stays = new RecordingListener();
    rig.listen(stays);
    rig.send(ROUND[0], ROUND[1]);
    rig.subscription.close();
    rig.send(ROUND[2]);
    assertThat(rig.heard.texts()).containsExactly("empty=");
    assertThat(stays.objects).hasSize(2);
  }

  @Test
  void releasesHeldObjectsWhenASessionTurnsOutToBePlainAlc() {
    rig.send(whole(1, "one"), data(2, 0, 0, "two"));
    Map<String, String> attributes =
        Map.of(
            "Content-Location",
            "b",
            "Transfer-Length",
            "3",
            "FEC-OTI-Encoding-Symbol-Length",
            "4",
            "FEC-OTI-Maximum-Source-Block-Length",
            "1");
    rig.receiver.subscribe(
        SessionRequest.alc(Session.of(FLOW, 1), List.of(new FileEntry(BigInteger.TWO, attributes))),
        rig.heard);
    rig.pass(0);
    assertThat(rig.heard.texts()).containsExactlyInAnyOrder("-=one", "b=two");
  }

  @Test
  void offersAToiAnewWhenItIsFirstDescribed() {
    rig.receiver.subscribe(SessionRequest.alc(Session.of(FLOW, 1), List.of()), rig.heard);
    rig.send(whole(1, "one"), table(0, fileOf(1, "a", "two")), whole(1, "two"));
    assertThat(rig.heard.texts()).containsExactly("-=one", "a=two");
  }

  @Test
  void overhearsRecordingsAlone() {
    RecordingListener overheard = new RecordingListener();
    rig.receiver.overhear(overheard);
    rig.send(ROUND);
    rig.receiver.acceptRecorded(FLOW, ByteBuffer.wrap(whole(5, "recorded")));
    rig.receiver.acceptRecorded(Flow.parse("udp://10.0.0.1@10.0.0.2:53"), ByteBuffer.allocate(40));
    rig.receiver.endRecording();
    assertThat(overheard.texts()).containsExactly("-=recorded");
    assertThat(rig.codes()).containsExactly("undescribed", "other-traffic");
  }

  @Test
  void reportsProgressWhenThereIsSome() {
    rig.send(table(0, fileOf(1, "a", "aaaabbbbcc")), data(1, 0, 0, "aaaa"));
    rig.pass(1);
    rig.pass(1);
    rig.send(data(1, 0, 1, "bbbb"));
    rig.pass(1);
    assertThat(rig.heard.progress).containsExactly(4L, 8L);
  }

  @Test
  void anObjectThatOneListenerAsksForAgainReachesNoOther() {
    RecordingListener asking = new RecordingListener();
    rig.listen(asking);
    rig.send(ROUND);
    int delivered = rig.heard.objects.size();
    rig.receiver.askAgain(Session.anyOn(FLOW), BigInteger.ONE, asking);
    rig.send(ROUND);
    rig.send(ROUND);
    assertThat(asking.objects).hasSize(delivered + 1);
    assertThat(rig.heard.objects).hasSize(delivered);
  }
}
