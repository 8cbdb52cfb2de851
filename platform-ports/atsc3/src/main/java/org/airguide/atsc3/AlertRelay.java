package org.airguide.atsc3;

import static java.util.Collections.emptySet;
import static java.util.Collections.singleton;
import static java.util.Objects.requireNonNull;

import java.nio.ByteBuffer;
import java.util.Set;
import java.util.function.Supplier;
import org.airguide.api.Subscription;
import org.airguide.api.bearer.Flow;
import org.airguide.api.delivery.Receiver;
import org.airguide.api.notification.NotificationChannel;
import org.airguide.api.notification.Notifications;
import org.airguide.api.time.ReceiverClock;
import org.airguide.wire.MalformedException;
import org.airguide.wire.port.Held;
import org.airguide.wire.port.SignatureStatus;
import org.jspecify.annotations.Nullable;

/**
 * Hands each AEAT (A/331 6.5) to the notification service from the packet thread, so that it waits
 * behind no guide, and leads that service to the sessions of the alerts' media.
 */
public final class AlertRelay implements AutoCloseable {
  private final Receiver receiver;
  private final ReceiverClock clock;
  private final Signatures signatures;
  private final Supplier<String> tuned;
  private final BroadcastStream stream = new BroadcastStream();
  private final Subscription tap;
  private final Held<Boolean> signalling = new Held<>();
  private final Held<Flow> media = new Held<>();
  private volatile @Nullable Notifications taker;
  private Set<Flow> mediaFlows = emptySet();
  private boolean live;

  /**
   * Starts listening.
   *
   * @param tuned gives the place of what is being received, which changes with each retuning
   */
  public AlertRelay(
      Receiver receiver, ReceiverClock clock, Signatures signatures, Supplier<String> tuned) {
    this.clock = clock;
    this.signatures = signatures;
    this.tuned = tuned;
    this.receiver = receiver;
    this.tap = receiver.listen(Lls.FLOW, false, this::accept);
  }

  public synchronized void setTaker(@Nullable Notifications service) {
    media.keep(emptySet(), flow -> () -> {});
    taker = service;
    update();
  }

  /** Says whether the signalling may be opened on the bearers. */
  public synchronized void setLive(boolean allowed) {
    live = allowed;
    update();
  }

  /** Takes the file flows of the emergency alert services. */
  public synchronized void setMediaFlows(Set<Flow> flows) {
    mediaFlows = flows;
    update();
  }

  @Override
  public void close() {
    setTaker(null);
    tap.close();
  }

  private void update() {
    Notifications service = taker;
    boolean open = live && service != null;
    signalling.keep(
        open ? singleton(true) : emptySet(),
        any -> receiver.listen(Lls.FLOW, true, (flow, heardAnyway) -> {}));
    media.keep(
        open ? mediaFlows : emptySet(),
        flow -> requireNonNull(service).follow(new NotificationChannel("").withFlow(flow)));
  }

  private String channelOf(Lls packet) {
    String place = tuned.get();
    long now = clock.elapsedMillis();
    synchronized (stream) {
      stream.take(packet, place, now);
      return stream.bsid(place, now);
    }
  }

  private void accept(Flow flow, ByteBuffer payload) {
    Notifications service = taker;
    if (!Lls.mayHold(payload, Lls.AEAT)
        && !Lls.mayHold(payload, Lls.SLT)
        && !Lls.mayHold(payload, Lls.CERTIFICATION_DATA)) {
      return;
    }
    byte[] datagram = new byte[payload.remaining()];
    payload.get(datagram);
    try {
      Lls packet = new Lls(datagram);
      SignatureCheck check = signatures.check(packet, flow.toString());
      if (service == null || !signatures.allows(check)) {
        return;
      }
      String channel = channelOf(packet);
      for (Lls.Table table : packet.tables) {
        if (table.id == Lls.AEAT) {
          service.offerSignalled(
              table.bytes, channel, flow.toString(), check.state == SignatureStatus.State.VERIFIED);
        }
      }
    } catch (MalformedException reportedByTheGuideFinder) {
      // It reads the same datagram.
    }
  }
}
