package org.airguide.notification.action;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.airguide.api.delivery.SessionRequest;
import org.airguide.api.http.HttpClient;
import org.airguide.api.model.Key;
import org.airguide.api.notification.Notification;
import org.airguide.notification.ListenerDispatcher;
import org.airguide.notification.NotificationContext;
import org.airguide.notification.NotificationFinding;
import org.airguide.notification.channel.NotificationChannels;
import org.airguide.notification.inbox.AttachmentStore;
import org.airguide.notification.message.ReceivedMessage;

/**
 * Runs the jobs of messages in force on the receiver's worker, a few at a time and an emergency's
 * first. Any thread may call it.
 */
public final class ActionRunner implements AutoCloseable {
  private static final int MAX_JOBS = 8;

  final NotificationContext context;
  final ListenerDispatcher dispatcher;
  public final AttachmentStore files;
  final NotificationChannels.Taker taker;
  final Supplier<List<SessionRequest>> sessions;
  private final Consumer<ReceivedMessage> done;

  /** The registry bounds it, since a message that is released leaves it. */
  private final Map<Key, ReceivedMessage> wanted = new LinkedHashMap<>();

  private final AtomicBoolean queued = new AtomicBoolean();
  private final List<MessageAction> actions = new CopyOnWriteArrayList<>();
  private boolean closed;

  public ActionRunner(
      NotificationContext context,
      ListenerDispatcher dispatcher,
      NotificationChannels.Taker taker,
      Supplier<List<SessionRequest>> sessions,
      Consumer<ReceivedMessage> done) {
    this.context = context;
    this.dispatcher = dispatcher;
    this.files = new AttachmentStore(context);
    this.taker = taker;
    this.sessions = sessions;
    this.done = done;
  }

  public void add(ReceivedMessage message) {
    // A saved file has no session about it in which its media could come.
    boolean isSaved =
        message.arrival.recorded
            && message.path() == Notification.Path.FILE
            && !message.arrival.flow.isPresent();
    HttpClient client = context.client;
    boolean mayFetch = !isSaved || (client != null && client.followsRecordings());
    if (message.body.instructs || (mayFetch && !message.body.attachment.isEmpty())) {
      synchronized (this) {
        if (!closed) {
          wanted.put(message.key(), message);
        }
      }
      tick();
    }
  }

  public synchronized void remove(ReceivedMessage message) {
    wanted.remove(message.key());
  }

  public void tick() {
    if (!(actions.isEmpty() && waiting().isEmpty()) && queued.compareAndSet(false, true)) {
      context.receiver.execute(this::step);
    }
  }

  /** The message is marked after whatever its job has queued, such as a change to the guide. */
  void finished(MessageAction action) {
    actions.remove(action);
    action.close();
    synchronized (this) {
      wanted.remove(action.message.key(), action.message);
    }
    context.receiver.execute(() -> done.accept(action.message));
    tick();
  }

  @Override
  public void close() {
    synchronized (this) {
      closed = true;
      wanted.clear();
    }
    tick();
  }

  private synchronized List<ReceivedMessage> waiting() {
    return new ArrayList<>(wanted.values());
  }

  private void step() {
    queued.set(false);
    List<ReceivedMessage> all = waiting();
    for (MessageAction action : new ArrayList<>(actions)) {
      if (all.contains(action.message)) {
        all.remove(action.message);
        action.tick();
      } else {
        actions.remove(action);
        action.close();
      }
    }
    all.sort(Comparator.comparing(message -> !message.body.isEmergency()));
    for (ReceivedMessage message : all) {
      // Each kind has its own turns, so that slow downloads hold up no other.
      if (actions.stream().filter(action -> action.message.kind() == message.kind()).count()
          < MAX_JOBS) {
        start(new MessageAction(this, message));
      }
    }
  }

  private void start(MessageAction action) {
    actions.add(action);
    try {
      action.start();
    } catch (IOException e) {
      context.findings.report(
          NotificationFinding.NOT_KEPT, action.message.source(), String.valueOf(e.getMessage()));
      finished(action);
    }
  }
}
