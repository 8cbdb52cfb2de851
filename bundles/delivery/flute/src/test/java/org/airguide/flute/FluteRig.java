package org.airguide.flute;

import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.airguide.api.Subscription;
import org.airguide.api.delivery.ObjectListener;
import org.airguide.api.delivery.Session;
import org.airguide.api.delivery.SessionRequest;
import org.airguide.fixtures.RecordedFindings;

/** A receiver with one listener to every session of a group, and a clock to turn. */
final class FluteRig implements AutoCloseable {
  final RecordedFindings findings = new RecordedFindings();
  final RecordingListener heard = new RecordingListener();
  final FluteReceiver receiver;
  final Subscription subscription;
  private long seconds;

  FluteRig() {
    this(builder -> builder);
  }

  FluteRig(UnaryOperator<FluteReceiver.Builder> settings) {
    receiver = settings.apply(FluteReceiver.builder(findings)).build();
    subscription = listen(heard);
    pass(0);
  }

  Subscription listen(ObjectListener listener) {
    return receiver.subscribe(
        SessionRequest.flute(Session.anyOn(AlcPackets.FLOW.fromAnySource())), listener);
  }

  void send(byte[]... datagrams) {
    send(Arrays.asList(datagrams));
  }

  void send(List<byte[]> datagrams) {
    datagrams.forEach(datagram -> receiver.accept(AlcPackets.FLOW, ByteBuffer.wrap(datagram)));
  }

  void pass(long more) {
    seconds += more;
    receiver.advance(seconds * 1000, Optional.of(now()));
  }

  Instant now() {
    return AlcPackets.NOW.plusSeconds(seconds);
  }

  /** The codes found, each once and without the module's name. */
  List<String> codes() {
    return findings.codes().stream()
        .map(code -> code.substring("flute.".length()))
        .distinct()
        .toList();
  }

  @Override
  public void close() {
    receiver.close();
  }
}
