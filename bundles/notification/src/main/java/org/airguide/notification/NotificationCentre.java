package org.airguide.notification;

import static java.util.Objects.requireNonNull;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import org.airguide.api.Subscription;
import org.airguide.api.delivery.Receiver;
import org.airguide.api.delivery.SessionRequest;
import org.airguide.api.finding.Findings;
import org.airguide.api.guide.Guide;
import org.airguide.api.guide.GuideControl;
import org.airguide.api.guide.Viewer;
import org.airguide.api.host.HostLocation;
import org.airguide.api.http.HttpClient;
import org.airguide.api.notification.Inbox;
import org.airguide.api.notification.Notification;
import org.airguide.api.notification.NotificationChannel;
import org.airguide.api.notification.NotificationFilter;
import org.airguide.api.notification.NotificationListener;
import org.airguide.api.notification.NotificationListener.End;
import org.airguide.api.notification.Notifications;
import org.airguide.api.time.ReceiverClock;
import org.airguide.store.Store;
import org.jspecify.annotations.Nullable;

/**
 * Receives notifications, with no framework and no timer of its own. Any thread may call it. The
 * way from a datagram to a listener passes neither the receiver's worker nor the store.
 */
public final class NotificationCentre implements Notifications, AutoCloseable {
  /** How long it waits for the store, which knows the repeats, before it opens any channel. */
  private static final long STORE_MILLIS = 2000;

  private final Services services;
  private final Dispatcher dispatcher;
  private final Register register;
  private final Documents documents;
  private final Actions actions;
  private final Archive archive;
  private final Channels channels;
  private final long beganAt;
  private volatile @Nullable HostLocation location;
  private volatile boolean closed;

  public NotificationCentre(
      NotificationSettings settings, Receiver receiver, ReceiverClock clock, Findings findings) {
    services = new Services(settings, receiver, clock, findings);
    beganAt = clock.elapsedMillis();
    dispatcher = new Dispatcher(findings);
    register = new Register(settings.inboxMessages, clock, findings, new Reactions());
    documents = new Documents(settings.maxMessage, clock::elapsedMillis, findings);
    actions = new Actions(services, dispatcher, this::take, this::sessions, register::markActed);
    archive = new Archive(services, register, actions.files);
    channels = new Channels(services, this::take, documents::turnsAway);
    register.review(settings.place);
  }

  /** Adds a listener, or reads its filter again. */
  public void add(NotificationListener listener) {
    NotificationFilter filter = filterOf(listener);
    register.withAlerts(
        alerts -> {
          alerts.sort(Message.BY_GRAVITY);
          dispatcher.put(listener, filter, alerts);
        });
    channels.doubt();
  }

  public void remove(NotificationListener listener) {
    dispatcher.remove(listener);
    channels.doubt();
  }

  /** Without a store, messages are delivered all the same, but nothing outlasts a restart. */
  public void setStore(@Nullable Store store) {
    review();
    archive.use(
        store,
        (entry, message) -> {
          Message repeat = message.repeated();
          if (message.body.isEmergency()) {
            dispatcher.post(repeat, listener -> listener.notified(repeat));
          }
          if (!entry.acted && !message.arrival.recorded && services.settings.discovers) {
            actions.add(repeat);
          }
        });
  }

  /** While the host knows no position or area code, the setting {@code areas} counts. */
  public void setLocation(@Nullable HostLocation host) {
    location = host;
  }

  public void setClient(@Nullable HttpClient client) {
    services.client = client;
  }

  public void setGuide(@Nullable Guide guide) {
    services.guide = guide;
    channels.doubt();
  }

  public void setControl(@Nullable GuideControl control) {
    services.control = control;
  }

  /** Call it when the guide has changed. */
  public void guideChanged() {
    channels.doubt();
  }

  /** Call it about once a second. It may ask the guide, and write to the store. */
  public void tick() {
    review();
    if (services.store != null || services.clock.elapsedMillis() - beganAt >= STORE_MILLIS) {
      channels.tick(dispatcher.filters());
    }
    actions.tick();
    archive.tick();
  }

  @Override
  public List<Notification> alerts() {
    List<Message> alerts = new ArrayList<>();
    register.withAlerts(alerts::addAll);
    alerts.removeIf(alert -> !NotificationFilter.FOR_USER.matches(alert));
    Collections.reverse(alerts);
    alerts.sort(Message.BY_GRAVITY);
    return new ArrayList<>(alerts);
  }

  @Override
  public Inbox inbox() {
    return register;
  }

  @Override
  public Subscription follow(NotificationChannel channel) {
    return channels.follow(channel);
  }

  @Override
  public void setViewer(Viewer viewer) {
    services.viewer = viewer;
  }

  @Override
  public Optional<InputStream> open(Notification message, String uri) throws IOException {
    return actions.files.open(message, uri);
  }

  @Override
  public void offer(byte[] document, Notification.Path path, String source, boolean verified) {
    Arrival arrival = new Arrival(path, source);
    arrival.verified = verified;
    take(new ByteArrayInputStream(document), arrival, true);
  }

  @Override
  public void offerSignalled(byte[] table, String channel, String source, boolean verified) {
    Arrival arrival = new Arrival(Notification.Path.SIGNALLING, source);
    arrival.channel = channel;
    arrival.verified = verified;
    take(new ByteArrayInputStream(table), arrival, true);
  }

  @Override
  public void flush() {
    review();
    dispatcher.awaitIdle();
    archive.write();
  }

  /** What listeners have heard is recorded. After this, the store may be closed. */
  @Override
  public void close() {
    closed = true;
    channels.close();
    actions.close();
    dispatcher.close();
    setStore(null);
  }

  private List<SessionRequest> sessions() {
    return channels.requests();
  }

  private boolean take(InputStream document, Arrival arrival, boolean expected) {
    boolean byAir =
        EnumSet.of(Notification.Path.DATAGRAM, Notification.Path.FILE, Notification.Path.SIGNALLING)
            .contains(arrival.path);
    arrival.recorded |= byAir && services.clock.followsRecording();
    arrival.time = services.clock.now();
    AtomicBoolean reviewed = new AtomicBoolean();
    return !closed
        && documents.read(
            document,
            arrival,
            expected,
            (message, outdated) -> {
              // An alert is judged where the receiver is now, and a recording has no ticks of its
              // own.
              if (message.body.isEmergency() && !reviewed.getAndSet(true)) {
                review();
              }
              if (arrival.recorded || arrival.path == Notification.Path.POLL) {
                dispatcher.awaitRoom();
              }
              register.take(message, outdated);
            });
  }

  private void review() {
    HostLocation host = location;
    Place place = Place.UNKNOWN;
    try {
      place = host == null ? place : Place.of(host.now());
    } catch (RuntimeException | LinkageError e) {
      services.findings.report(NotificationFinding.LISTENER, "HostLocation", "the host threw " + e);
    }
    register.review(place.isKnown() ? place : services.settings.place);
  }

  private NotificationFilter filterOf(NotificationListener listener) {
    try {
      return requireNonNull(listener.filter(), "it gave no filter");
    } catch (RuntimeException | LinkageError e) {
      services.findings.report(
          NotificationFinding.LISTENER, listener.getClass().getName(), "the listener threw " + e);
      return NotificationFilter.FOR_USER;
    }
  }

  private final class Reactions implements Register.News {
    @Override
    public void fresh(Entry entry, Message message, @Nullable Message old) {
      revised(entry, message, old);
      actions.add(message);
    }

    @Override
    public void revised(Entry entry, Message message, @Nullable Message old) {
      dispatcher.post(
          message,
          filter -> filter.matches(message),
          listener -> listener.notified(message),
          entry.awaited);
      if (old != null) {
        dispatcher.post(
            old,
            filter -> filter.matches(old) && !filter.matches(message),
            listener -> listener.ended(old, End.REPLACED),
            entry.awaited);
      }
    }

    @Override
    public void reassessed(Entry entry, Message message, Message old) {
      dispatcher.post(
          message,
          filter -> filter.matches(message) && filter.matches(old),
          listener -> listener.reassessed(message),
          entry.awaited);
      dispatcher.post(
          message,
          filter -> filter.matches(message) && !filter.matches(old),
          listener -> listener.notified(message),
          entry.awaited);
    }

    @Override
    public void ended(Message message, End why) {
      dispatcher.post(message, listener -> listener.ended(message, why));
    }

    @Override
    public void released(Message message) {
      actions.remove(message);
      if (message.body.instructs || !message.body.media.isEmpty()) {
        archive.litter();
      }
    }
  }
}
