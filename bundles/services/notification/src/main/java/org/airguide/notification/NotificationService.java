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
import org.airguide.notification.action.ActionRunner;
import org.airguide.notification.area.ReceiverPlace;
import org.airguide.notification.channel.NotificationChannels;
import org.airguide.notification.inbox.MessageEntry;
import org.airguide.notification.inbox.MessagePersistence;
import org.airguide.notification.inbox.MessageRegistry;
import org.airguide.notification.message.MessageArrival;
import org.airguide.notification.message.MessageReader;
import org.airguide.notification.message.ReceivedMessage;
import org.airguide.store.GuideStore;
import org.jspecify.annotations.Nullable;

/**
 * Receives notifications, with no framework and no timer of its own. Any thread may call it. The
 * way from a datagram to a listener passes neither the receiver's worker nor the store.
 */
public final class NotificationService implements Notifications, AutoCloseable {
  /** How long it waits for the store, which knows the repeats, before it opens any channel. */
  private static final long STORE_MILLIS = 2000;

  private final NotificationContext context;
  private final ListenerDispatcher dispatcher;
  private final MessageRegistry registry;
  private final MessageReader reader;
  private final ActionRunner actions;
  private final MessagePersistence persistence;
  private final NotificationChannels channels;
  private final long beganAt;
  private volatile @Nullable HostLocation location;
  private volatile boolean closed;

  public NotificationService(
      NotificationSettings settings, Receiver receiver, ReceiverClock clock, Findings findings) {
    context = new NotificationContext(settings, receiver, clock, findings);
    beganAt = clock.elapsedMillis();
    dispatcher = new ListenerDispatcher(findings);
    registry = new MessageRegistry(settings.inboxMessages, clock, findings, new Reactions());
    reader = new MessageReader(settings.maxMessage, clock::elapsedMillis, findings);
    actions =
        new ActionRunner(context, dispatcher, this::take, this::sessions, registry::markActed);
    persistence = new MessagePersistence(context, registry, actions.files);
    channels = new NotificationChannels(context, this::take, reader::turnsAway);
    registry.review(settings.place);
  }

  /** Adds a listener, or reads its filter again. */
  public void add(NotificationListener listener) {
    NotificationFilter filter = filterOf(listener);
    registry.withAlerts(
        alerts -> {
          alerts.sort(ReceivedMessage.BY_GRAVITY);
          dispatcher.put(listener, filter, alerts);
        });
    channels.doubt();
  }

  public void remove(NotificationListener listener) {
    dispatcher.remove(listener);
    channels.doubt();
  }

  /** Without a store, messages are delivered all the same, but nothing outlasts a restart. */
  public void setStore(@Nullable GuideStore store) {
    review();
    persistence.use(
        store,
        (entry, message) -> {
          ReceivedMessage repeat = message.repeated();
          if (message.body.isEmergency()) {
            dispatcher.post(repeat, listener -> listener.notified(repeat));
          }
          if (!entry.acted && !message.arrival.recorded && context.settings.discovers) {
            actions.add(repeat);
          }
        });
  }

  /** While the host knows no position or area code, the setting {@code areas} counts. */
  public void setLocation(@Nullable HostLocation host) {
    location = host;
  }

  public void setClient(@Nullable HttpClient client) {
    context.client = client;
  }

  public void setGuide(@Nullable Guide guide) {
    context.guide = guide;
    channels.doubt();
  }

  public void setControl(@Nullable GuideControl control) {
    context.control = control;
  }

  /** Call it when the guide has changed. */
  public void guideChanged() {
    channels.doubt();
  }

  /** Call it about once a second. It may ask the guide, and write to the store. */
  public void tick() {
    review();
    if (context.store != null || context.clock.elapsedMillis() - beganAt >= STORE_MILLIS) {
      channels.tick(dispatcher.filters());
    }
    actions.tick();
    persistence.tick();
  }

  @Override
  public List<Notification> alerts() {
    List<ReceivedMessage> alerts = new ArrayList<>();
    registry.withAlerts(alerts::addAll);
    alerts.removeIf(alert -> !NotificationFilter.FOR_USER.matches(alert));
    Collections.reverse(alerts);
    alerts.sort(ReceivedMessage.BY_GRAVITY);
    return new ArrayList<>(alerts);
  }

  @Override
  public Inbox inbox() {
    return registry;
  }

  @Override
  public Subscription follow(NotificationChannel channel) {
    return channels.follow(channel);
  }

  @Override
  public void setViewer(Viewer viewer) {
    context.viewer = viewer;
  }

  @Override
  public Optional<InputStream> open(Notification message, String uri) throws IOException {
    return actions.files.open(message, uri);
  }

  @Override
  public void offer(byte[] document, Notification.Path path, String source, boolean verified) {
    MessageArrival arrival = new MessageArrival(path, source);
    arrival.verified = verified;
    take(new ByteArrayInputStream(document), arrival, true);
  }

  @Override
  public void offerSignalled(byte[] table, String channel, String source, boolean verified) {
    MessageArrival arrival = new MessageArrival(Notification.Path.SIGNALLING, source);
    arrival.channel = channel;
    arrival.verified = verified;
    take(new ByteArrayInputStream(table), arrival, true);
  }

  @Override
  public void flush() {
    review();
    dispatcher.awaitIdle();
    persistence.write();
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

  private boolean take(InputStream document, MessageArrival arrival, boolean expected) {
    boolean byAir =
        EnumSet.of(Notification.Path.DATAGRAM, Notification.Path.FILE, Notification.Path.SIGNALLING)
            .contains(arrival.path);
    arrival.recorded |= byAir && context.clock.followsRecording();
    arrival.time = context.clock.now();
    AtomicBoolean reviewed = new AtomicBoolean();
    return !closed
        && reader.read(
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
              registry.take(message, outdated);
            });
  }

  private void review() {
    HostLocation host = location;
    ReceiverPlace place = ReceiverPlace.UNKNOWN;
    try {
      place = host == null ? place : ReceiverPlace.of(host.now());
    } catch (RuntimeException | LinkageError e) {
      context.findings.report(NotificationFinding.LISTENER, "HostLocation", "the host threw " + e);
    }
    registry.review(place.isKnown() ? place : context.settings.place);
  }

  private NotificationFilter filterOf(NotificationListener listener) {
    try {
      return requireNonNull(listener.filter(), "it gave no filter");
    } catch (RuntimeException | LinkageError e) {
      context.findings.report(
          NotificationFinding.LISTENER, listener.getClass().getName(), "the listener threw " + e);
      return NotificationFilter.FOR_USER;
    }
  }

  private final class Reactions implements MessageRegistry.News {
    @Override
    public void fresh(MessageEntry entry, ReceivedMessage message, @Nullable ReceivedMessage old) {
      revised(entry, message, old);
      actions.add(message);
    }

    @Override
    public void revised(
        MessageEntry entry, ReceivedMessage message, @Nullable ReceivedMessage old) {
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
    public void reassessed(MessageEntry entry, ReceivedMessage message, ReceivedMessage old) {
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
    public void ended(ReceivedMessage message, End why) {
      dispatcher.post(message, listener -> listener.ended(message, why));
    }

    @Override
    public void released(ReceivedMessage message) {
      actions.remove(message);
      if (message.body.instructs || !message.body.attachment.isEmpty()) {
        persistence.markStaleFiles();
      }
    }
  }
}
