package org.airguide.atsc3;

import static java.util.Collections.emptySet;
import static java.util.Collections.singleton;
import static java.util.Objects.requireNonNull;

import java.nio.ByteBuffer;
import java.util.Set;
import org.airguide.api.Subscription;
import org.airguide.api.bearer.Flow;
import org.airguide.api.delivery.Receiver;
import org.airguide.api.notification.Notification;
import org.airguide.api.notification.NotificationChannel;
import org.airguide.api.notification.Notifications;
import org.airguide.wire.MalformedException;
import org.airguide.wire.port.Held;
import org.jspecify.annotations.Nullable;

/**
 * Hands each AEAT (A/331 6.5) to the notification service from the packet thread, so that it waits
 * behind no guide, and leads that service to the sessions of the alerts' media.
 */
public final class AlertRelay implements AutoCloseable {
  private final Receiver receiver;
  private final Subscription tap;
  private final Held<Boolean> signalling = new Held<>();
  private final Held<Flow> media = new Held<>();
  private volatile @Nullable Notifications taker;
  private Set<Flow> mediaFlows = emptySet();
  private boolean live;

  public AlertRelay(Receiver receiver) {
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

  private void accept(Flow flow, ByteBuffer payload) {
    Notifications service = taker;
    if (service == null || !Lls.mayHold(payload, Lls.AEAT)) {
      return;
    }
    byte[] datagram = new byte[payload.remaining()];
    payload.get(datagram);
    try {
      for (Lls.Table table : new Lls(datagram).tables) {
        if (table.id == Lls.AEAT) {
          // No signature is checked, so a signed table is no more verified than another.
          service.offer(table.bytes, Notification.Path.SIGNALLING, flow.toString(), false);
        }
      }
    } catch (MalformedException reportedByTheGuideFinder) {
      // It reads the same datagram.
    }
  }
}
