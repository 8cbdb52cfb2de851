package org.airguide.flute.session;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.airguide.api.delivery.ObjectAddress;
import org.airguide.api.delivery.ObjectListener;
import org.airguide.base.carousel.RoundListener;
import org.airguide.flute.fdt.FileDescription;
import org.airguide.flute.object.ObjectTransfer;

/** Tells the listeners of one session that count rounds when an object or a table comes round. */
public final class RepeatReporter {
  /** The FEC Encoding ID whose Payload ID has a block length in its middle (RFC 5445 5.2.1). */
  private static final int SMALL_BLOCK_SYSTEMATIC = 129;

  private final AlcSession session;

  RepeatReporter(AlcSession session) {
    this.session = session;
  }

  /** The FEC Payload ID of a packet, or its ROUTE offset. It is 0 for the first symbol alone. */
  public static long positionOf(AlcPacket packet) {
    ByteBuffer payload = packet.payload();
    int at = payload.position();
    if (packet.header.codepoint == SMALL_BLOCK_SYSTEMATIC && !packet.header.sourcePacket) {
      return payload.remaining() < 8
          ? -1
          : (payload.getInt(at) & 0xFFFFFFFFL) << 16 | (payload.getShort(at + 6) & 0xFFFF);
    }
    return payload.remaining() < 4 ? -1 : payload.getInt(at) & 0xFFFFFFFFL;
  }

  /** Whether any listener counts rounds. */
  public boolean areWanted() {
    return session.listenersAfter(0).stream().anyMatch(RoundListener.class::isInstance);
  }

  /** The listeners that count the rounds of an object. */
  public List<ObjectListener> counting(ObjectTransfer transfer, FileDescription description) {
    List<ObjectListener> counting = new ArrayList<>(0);
    for (ObjectListener listener : session.listenersAfter(0)) {
      if (listener instanceof RoundListener) {
        ObjectAddress address = transfer.address(description);
        session.state.call(
            listener,
            address,
            asked -> {
              if (((RoundListener) asked).counts(address)) {
                counting.add(asked);
              }
            });
      }
    }
    return counting.size() == 1
        ? Collections.singletonList(counting.get(0))
        : counting.isEmpty() ? Collections.emptyList() : counting;
  }

  public void cameRound(
      List<ObjectListener> audience, ObjectTransfer transfer, FileDescription description) {
    long millis = session.state.roundClock.getAsLong();
    tell(
        audience,
        listener -> ((RoundListener) listener).cameRound(transfer.address(description), millis));
  }

  public void listed(int[] objects) {
    if (objects.length > 0) {
      List<ObjectListener> audience = session.listenersAfter(0);
      audience.removeIf(listener -> !(listener instanceof RoundListener));
      long millis = session.state.roundClock.getAsLong();
      tell(audience, listener -> ((RoundListener) listener).listed(objects, millis));
    }
  }

  /** A worker that is far behind misses the news, as it would under loss. */
  private void tell(List<ObjectListener> audience, ReceiverState.Call call) {
    if (!audience.isEmpty() && !session.state.queue.isFull()) {
      session.state.queue.addRepeatNews(() -> session.call(audience, session.id, call));
    }
  }
}
