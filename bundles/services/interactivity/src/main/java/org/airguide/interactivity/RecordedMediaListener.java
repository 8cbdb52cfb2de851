package org.airguide.interactivity;

import static java.util.stream.Collectors.toList;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.airguide.api.delivery.ObjectAddress;
import org.airguide.api.delivery.ObjectListener;
import org.airguide.api.delivery.ReceivedObject;
import org.airguide.api.delivery.Receiver;

/** Hears recordings, and asks again for the files that came before the document that names them. */
final class RecordedMediaListener implements ObjectListener {
  private static final int MAX_DECLINED = 256;

  private final MediaCollector collector;
  private final Receiver receiver;
  private final Deque<ObjectAddress> declined = new ArrayDeque<>();

  RecordedMediaListener(MediaCollector collector, Receiver receiver) {
    this.collector = collector;
    this.receiver = receiver;
  }

  @Override
  public boolean wants(ObjectAddress object) {
    boolean wanted = collector.wants(object);
    if (!wanted && object.session().isPresent()) {
      synchronized (declined) {
        declined.add(object);
        if (declined.size() > MAX_DECLINED) {
          declined.pop();
        }
      }
    }
    return wanted;
  }

  @Override
  public void received(ReceivedObject object) throws IOException {
    collector.received(object);
    List<ObjectAddress> again;
    synchronized (declined) {
      again = declined.stream().filter(collector::wants).collect(toList());
      declined.removeAll(again);
    }
    again.forEach(
        address ->
            address
                .session()
                .ifPresent(session -> receiver.askAgain(session, address.entry().toi())));
  }

  @Override
  public void recordingEnded() {
    synchronized (declined) {
      declined.clear();
    }
  }
}
