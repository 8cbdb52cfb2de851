package org.airguide.mbms;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.lang.reflect.Proxy;
import java.math.BigInteger;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Optional;
import org.airguide.api.bearer.Flow;
import org.airguide.api.delivery.ObjectListener;
import org.airguide.api.delivery.Receiver;
import org.airguide.api.delivery.Session;
import org.airguide.api.time.ReceiverClock;
import org.airguide.fixtures.RecordedFindings;
import org.airguide.flute.FluteReceiver;
import org.airguide.flute.send.FluteSender;
import org.airguide.flute.send.OutgoingFile;
import org.junit.jupiter.api.Test;

/** An announcement channel whose head-end starts again, on a receiver with no thread of its own. */
class ServiceDirectoryTest {
  private static final Flow FLOW = Flow.parse("udp://192.0.2.1@233.252.0.1:4000");

  private final RecordedFindings findings = new RecordedFindings();
  private final FluteReceiver core = FluteReceiver.builder(findings).build();
  private final ServiceDirectory directory =
      new ServiceDirectory(receiver(), clock(), findings, Session.of(FLOW, 0));
  private int toi;
  private long millis;

  @Test
  void aLowerVersionIsTakenOnceTheHigherHasLeftTheAir() throws IOException {
    FluteSender higher = announcement("file", "sdp", 9);
    FluteSender lower = announcement("file", "sdp", 1);
    rounds(6, higher, lower);
    assertThat(versionOf("sdp")).contains(9L);
    rounds(3, lower);
    assertThat(versionOf("sdp")).contains(1L);
    rounds(3, higher, lower);
    assertThat(versionOf("sdp")).contains(9L);
  }

  @Test
  void aFileThatIsNoLongerSentTakesItsFragmentsWithIt() throws IOException {
    FluteSender second = announcement("second", "new", 1);
    rounds(3, announcement("first", "old", 1));
    rounds(2, second);
    assertThat(versionOf("old")).isPresent();
    rounds(1, second);
    assertThat(versionOf("old")).isEmpty();
    assertThat(versionOf("new")).isPresent();
    assertThat(findings.codes()).contains("mbms.version");
  }

  private Optional<Long> versionOf(String uri) {
    return new ArrayList<>(directory.channels.values())
        .get(0)
        .metadata
        .find(uri, MetadataFragment.Kind.SDP)
        .map(fragment -> fragment.version);
  }

  private FluteSender announcement(String file, String uri, int version) {
    String envelope =
        ("<metadataEnvelope><item metadataURI='%s' contentType='application/sdp' version='%d'>"
                + "<metadataFragment>v=0\nc=IN IP4 233.252.0.2/1\nm=application 400%2$d FLUTE/UDP 0\n"
                + "a=flute-tsi:1</metadataFragment></item></metadataEnvelope>")
            .formatted(uri, version);
    FluteSender sender = FluteSender.builder(0).firstInstanceId(++toi).build();
    sender.put(
        BigInteger.valueOf(toi),
        OutgoingFile.of(file, envelope.getBytes(UTF_8)).withType("application/mbms-envelope+xml"));
    return sender;
  }

  private void rounds(int count, FluteSender... senders) throws IOException {
    for (int round = 0; round < count; round++) {
      core.advance(millis += 10_000, Optional.empty());
      for (FluteSender sender : senders) {
        while (sender.next(Instant.parse("2030-05-01T12:00:00Z"))) {
          core.acceptRecorded(FLOW, sender.datagram());
        }
      }
    }
  }

  private Receiver receiver() {
    return (Receiver)
        Proxy.newProxyInstance(
            getClass().getClassLoader(),
            new Class<?>[] {Receiver.class},
            (proxy, method, arguments) -> {
              if (method.getName().equals("askAgain")) {
                core.askAgain(
                    (Session) arguments[0],
                    (BigInteger) arguments[1],
                    (ObjectListener) arguments[2]);
              }
              return method.getName().equals("overhear")
                  ? core.overhear((ObjectListener) arguments[0])
                  : null;
            });
  }

  private ReceiverClock clock() {
    return (ReceiverClock)
        Proxy.newProxyInstance(
            getClass().getClassLoader(),
            new Class<?>[] {ReceiverClock.class},
            (proxy, method, arguments) ->
                method.getName().equals("now") ? Optional.empty() : false);
  }
}
