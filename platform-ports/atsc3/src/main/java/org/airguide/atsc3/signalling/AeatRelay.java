package org.airguide.atsc3.signalling;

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
import org.airguide.atsc3.signature.SignatureCheck;
import org.airguide.atsc3.signature.SignaturePolicy;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.concurrent.SubscriptionSet;
import org.airguide.base.port.SignatureStatus;
import org.jspecify.annotations.Nullable;

/**
 * Hands each AEAT (A/331 6.5) to the notification service from the packet thread, so that it waits
 * behind no guide, and leads that service to the sessions of the alerts' media.
 */
public final class AeatRelay implements AutoCloseable {
  private final Receiver receiver;
  private final ReceiverClock clock;
  private final SignaturePolicy signatures;
  private final Supplier<String> tuned;
  private final BroadcastStream stream = new BroadcastStream();
  private final Subscription tap;
  private final SubscriptionSet<Boolean> signalling = new SubscriptionSet<>();
  private final SubscriptionSet<Flow> media = new SubscriptionSet<>();
  private volatile @Nullable Notifications taker;
  private Set<Flow> mediaFlows = emptySet();
  private boolean live;

  /**
   * Starts listening.
   *
   * @param tuned gives the place of what is being received, which changes with each retuning
   */
  public AeatRelay(
      Receiver receiver, ReceiverClock clock, SignaturePolicy signatures, Supplier<String> tuned) {
    this.clock = clock;
    this.signatures = signatures;
    this.tuned = tuned;
    this.receiver = receiver;
    this.tap = receiver.listen(LlsDatagram.FLOW, false, this::accept);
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
        any -> receiver.listen(LlsDatagram.FLOW, true, (flow, heardAnyway) -> {}));
    media.keep(
        open ? mediaFlows : emptySet(),
        flow -> requireNonNull(service).follow(new NotificationChannel("").withFlow(flow)));
  }

  private String channelOf(LlsDatagram packet) {
    String place = tuned.get();
    long now = clock.elapsedMillis();
    synchronized (stream) {
      stream.take(packet, place, now);
      return stream.bsid(place, now);
    }
  }

  private void accept(Flow flow, ByteBuffer payload) {
    Notifications service = taker;
    if (!LlsDatagram.mayHold(payload, LlsDatagram.AEAT)
        && !LlsDatagram.mayHold(payload, LlsDatagram.SLT)
        && !LlsDatagram.mayHold(payload, LlsDatagram.CERTIFICATION_DATA)) {
      return;
    }
    byte[] datagram = new byte[payload.remaining()];
    payload.get(datagram);
    try {
      LlsDatagram packet = new LlsDatagram(datagram);
      SignatureCheck check = signatures.check(packet, flow.toString());
      if (service == null || !signatures.allows(check)) {
        return;
      }
      String channel = channelOf(packet);
      for (LlsDatagram.Table table : packet.tables) {
        if (table.id == LlsDatagram.AEAT) {
          service.offerSignalled(
              table.bytes, channel, flow.toString(), check.state == SignatureStatus.State.VERIFIED);
        }
      }
    } catch (MalformedException reportedByTheGuideFinder) {
      // It reads the same datagram.
    }
  }
}
