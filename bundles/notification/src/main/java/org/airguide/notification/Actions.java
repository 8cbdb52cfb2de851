package org.airguide.notification;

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

/**
 * Runs the jobs of messages in force on the receiver's worker, a few at a time and an emergency's
 * first. Any thread may call it.
 */
final class Actions implements AutoCloseable {
  private static final int MAX_JOBS = 8;

  final Services services;
  final Dispatcher dispatcher;
  final FileShelves files;
  final Channels.Taker taker;
  final Supplier<List<SessionRequest>> sessions;
  private final Consumer<Message> done;

  /** The register bounds it, since a message that is released leaves it. */
  private final Map<Key, Message> wanted = new LinkedHashMap<>();

  private final AtomicBoolean queued = new AtomicBoolean();
  private final List<Job> jobs = new CopyOnWriteArrayList<>();
  private boolean closed;

  Actions(
      Services services,
      Dispatcher dispatcher,
      Channels.Taker taker,
      Supplier<List<SessionRequest>> sessions,
      Consumer<Message> done) {
    this.services = services;
    this.dispatcher = dispatcher;
    this.files = new FileShelves(services);
    this.taker = taker;
    this.sessions = sessions;
    this.done = done;
  }

  void add(Message message) {
    // A saved file has no session about it in which its media could come.
    boolean isSaved =
        message.arrival.recorded
            && message.path() == Notification.Path.FILE
            && !message.arrival.flow.isPresent();
    HttpClient client = services.client;
    boolean mayFetch = !isSaved || (client != null && client.followsRecordings());
    if (message.body.instructs || (mayFetch && !message.body.media.isEmpty())) {
      synchronized (this) {
        if (!closed) {
          wanted.put(message.key(), message);
        }
      }
      tick();
    }
  }

  synchronized void remove(Message message) {
    wanted.remove(message.key());
  }

  void tick() {
    if (!(jobs.isEmpty() && waiting().isEmpty()) && queued.compareAndSet(false, true)) {
      services.receiver.execute(this::step);
    }
  }

  /** The message is marked after whatever its job has queued, such as a change to the guide. */
  void finished(Job job) {
    jobs.remove(job);
    job.close();
    synchronized (this) {
      wanted.remove(job.message.key(), job.message);
    }
    services.receiver.execute(() -> done.accept(job.message));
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

  private synchronized List<Message> waiting() {
    return new ArrayList<>(wanted.values());
  }

  private void step() {
    queued.set(false);
    List<Message> all = waiting();
    for (Job job : new ArrayList<>(jobs)) {
      if (all.contains(job.message)) {
        all.remove(job.message);
        job.tick();
      } else {
        jobs.remove(job);
        job.close();
      }
    }
    all.sort(Comparator.comparing(message -> !message.body.isEmergency()));
    for (Message message : all) {
      // Each kind has its own turns, so that slow downloads hold up no other.
      if (jobs.stream().filter(job -> job.message.kind() == message.kind()).count() < MAX_JOBS) {
        start(new Job(this, message));
      }
    }
  }

  private void start(Job job) {
    jobs.add(job);
    try {
      job.start();
    } catch (IOException e) {
      services.findings.report(
          NotificationFinding.NOT_KEPT, job.message.source(), String.valueOf(e.getMessage()));
      finished(job);
    }
  }
}
