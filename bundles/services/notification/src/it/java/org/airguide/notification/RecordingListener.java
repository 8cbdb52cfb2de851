package org.airguide.notification;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.LinkedBlockingQueue;
import org.airguide.api.notification.Attachment;
import org.airguide.api.notification.Insertion;
import org.airguide.api.notification.Notification;
import org.airguide.api.notification.NotificationFilter;
import org.airguide.api.notification.NotificationListener;
import org.airguide.api.notification.Notifications;

/** A listener that keeps what it hears. */
public final class RecordingListener implements NotificationListener {
  public final List<Notification> messages = new CopyOnWriteArrayList<>();
  public final List<Insertion> insertions = new CopyOnWriteArrayList<>();
  public volatile NotificationFilter filter;
  public volatile Runnable onEach = () -> {};
  private final BlockingQueue<String> events = new LinkedBlockingQueue<>();
  private final Notifications service;

  public RecordingListener(Notifications service, NotificationFilter filter) {
    this.service = service;
    this.filter = filter;
  }

  /** What it has heard since this was last called. */
  public List<String> take() {
    service.flush();
    List<String> taken = new ArrayList<>();
    events.drainTo(taken);
    return taken;
  }

  public Notification last() {
    service.flush();
    return messages.get(messages.size() - 1);
  }

  @Override
  public NotificationFilter filter() {
    return filter;
  }

  @Override
  public void notified(Notification message) {
    onEach.run();
    messages.add(message);
    events.add(message.titles() + (message.isRepeat() ? " again" : ""));
  }

  @Override
  public void ended(Notification message, NotificationListener.End why) {
    events.add(message.titles() + " " + why);
  }

  @Override
  public void fetched(Notification message, Attachment file) {
    events.add("file " + file.uri());
  }

  @Override
  public void insert(Insertion insertion) {
    insertions.add(insertion);
    events.add("insert " + insertion.files().stream().map(Attachment::uri).toList());
  }
}
