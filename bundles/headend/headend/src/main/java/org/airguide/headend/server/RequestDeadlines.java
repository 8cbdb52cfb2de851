package org.airguide.headend.server;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import org.eclipse.jetty.io.Connection;
import org.eclipse.jetty.io.EndPoint;
import org.eclipse.jetty.util.thread.Scheduler;

/** Closes the connections of slow clients. An idle time-out would spare one that trickles. */
final class RequestDeadlines implements Connection.Listener {
  private static final int HEAD_SECONDS = 15;

  /** A body gets {@link #HEAD_SECONDS}, and a second more for each so many bytes. */
  private static final int SLOWEST_BYTES = 8192;

  private final Scheduler timer;
  private final Map<EndPoint, Scheduler.Task> deadlines = new ConcurrentHashMap<>();

  RequestDeadlines(Scheduler timer) {
    this.timer = timer;
  }

  /** Gives a client the time that so many bytes may take. */
  void allow(EndPoint client, long bytes) {
    cancel(client);
    deadlines.put(
        client,
        timer.schedule(client::close, HEAD_SECONDS + bytes / SLOWEST_BYTES, TimeUnit.SECONDS));
    if (!client.isOpen()) {
      cancel(client);
    }
  }

  void cancel(EndPoint client) {
    Scheduler.Task deadline = deadlines.remove(client);
    if (deadline != null) {
      deadline.cancel();
    }
  }

  @Override
  public void onOpened(Connection connection) {
    allow(connection.getEndPoint(), 0);
  }

  @Override
  public void onClosed(Connection connection) {
    cancel(connection.getEndPoint());
  }
}
