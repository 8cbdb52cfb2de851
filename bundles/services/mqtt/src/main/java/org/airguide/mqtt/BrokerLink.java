package org.airguide.mqtt;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import org.airguide.api.finding.FindingLog;
import org.airguide.api.finding.Findings;
import org.airguide.api.guide.Guide;
import org.airguide.api.guide.GuideChange;
import org.airguide.api.guide.GuideControl;
import org.airguide.api.guide.GuideListener;
import org.airguide.api.notification.Notification;
import org.airguide.api.notification.NotificationListener;
import org.airguide.api.notification.Notifications;
import org.airguide.api.time.ReceiverClock;
import org.airguide.api.update.Updates;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.concurrent.Ticker;
import org.airguide.base.model.NotificationFields;
import org.airguide.base.retry.Backoff;
import org.airguide.base.text.UntrustedText;
import org.airguide.store.GuideStore;
import org.eclipse.paho.client.mqttv3.MqttException;
import org.eclipse.paho.client.mqttv3.MqttMessage;
import org.jspecify.annotations.Nullable;

/**
 * Keeps one broker informed, and takes what it pushes. It has a thread of its own, so that a dead
 * broker holds up nothing else. Register it as a notification listener and a guide listener.
 */
public final class BrokerLink implements NotificationListener, GuideListener, AutoCloseable {
  private static final int MAX_COMMAND = 1024;
  private static final int MAX_REPLIES = 8;
  private static final long NAME_MILLIS = 5000;

  private final MqttSettings settings;
  private final Findings findings;
  private final NotificationOutbox outbox;
  private final RetainedTopics retained;
  private final StateReporter reporter;
  private final Ticker ticker;
  private final BlockingQueue<byte[]> replies = new ArrayBlockingQueue<>(MAX_REPLIES);
  private final AtomicBoolean alertsChanged = new AtomicBoolean(true);
  private final long beganAt = millis();
  private volatile @Nullable Notifications notifications;
  private volatile @Nullable GuideControl control;
  private volatile String unit;

  // These are for the link's thread alone, until it has ended.
  private volatile @Nullable BrokerConnection connection;
  private AtomicInteger repliesInFlight = new AtomicInteger();
  private long upAt = Long.MAX_VALUE;
  private long retryAt = Long.MIN_VALUE;
  private long reportAt = Long.MIN_VALUE;
  private final Backoff backoff;
  private String lastFault = "";

  /**
   * Connects from {@link #start}.
   *
   * @param name tells its queue from those of other brokers, and is stored
   */
  public BrokerLink(
      MqttSettings settings,
      String name,
      GuideStore store,
      ReceiverClock clock,
      Findings findings) {
    this.settings = settings;
    backoff = new Backoff(1000, settings.retryMillis);
    this.findings = findings;
    unit = settings.unit;
    outbox = new NotificationOutbox(store.table("mqtt-queue " + name), settings, findings);
    retained = new RetainedTopics(store.table("mqtt-topics " + name));
    reporter = new StateReporter(settings, clock);
    ticker = new Ticker("airguide-mqtt", this::step, thrown -> complain(thrown.toString()));
    retained.put("status", JsonPayloads.status(true));
  }

  public void start() {
    ticker.start();
  }

  public void setNotifications(@Nullable Notifications service) {
    notifications = service;
    alertsChanged.set(true);
    ticker.wake();
  }

  public void setGuide(@Nullable Guide service) {
    reporter.guide = service;
  }

  public void setControl(@Nullable GuideControl service) {
    control = service;
  }

  public void setUpdates(@Nullable Updates service) {
    reporter.updates = service;
  }

  public void setLog(@Nullable FindingLog service) {
    reporter.log = service;
  }

  @Override
  public void changed(GuideChange change) {
    reporter.guideChanged();
  }

  /** It returns once the message is on flash, and only then is that recorded as delivered. */
  @Override
  public void notified(Notification message) {
    queue(message, NotificationFields.notified(message));
  }

  @Override
  public void ended(Notification message, NotificationListener.End why) {
    queue(message, NotificationFields.ended(message, why));
  }

  @Override
  public void reassessed(Notification message) {
    alertsChanged.set(true);
  }

  @Override
  public void close() {
    ticker.close();
    Optional.ofNullable(connection).ifPresent(BrokerConnection::close);
    outbox.tidy();
  }

  private void queue(Notification message, Map<String, Object> fields) {
    // What a viewer means to watch is not the operator's to know.
    if (settings.publishes.contains("notifications") && !message.isReminder()) {
      if (message.kind() == Notification.Kind.EMERGENCY) {
        alertsChanged.set(true);
      }
      outbox.add(
          message.kind() == Notification.Kind.EMERGENCY
              ? NotificationOutbox.ALERT
              : NotificationOutbox.NOTIFICATION,
          JsonPayloads.of(fields));
      ticker.wake();
    }
  }

  private void step() {
    BrokerConnection open = connection;
    try {
      Optional<String> fault = open == null ? Optional.empty() : open.fault();
      if (open == null) {
        connect();
      } else if (fault.isPresent()) {
        lose(fault.get());
      } else if (open.isUp()) {
        if (upAt == Long.MAX_VALUE) {
          announce(open);
        }
        send(open);
      }
    } catch (MqttException e) {
      lose(String.valueOf(e.getMessage()));
    }
    outbox.tidy();
  }

  private void connect() throws MqttException {
    Updates updates = reporter.updates;
    if (unit.isEmpty() && updates != null) {
      unit = updates.status().unit();
    }
    // What the broker has kept comes at once, so whoever takes it must be there first.
    boolean ready =
        notifications != null
            || !settings.takes.contains("push")
            || millis() - beganAt >= NAME_MILLIS;
    if (!unit.isEmpty() && ready && millis() >= retryAt) {
      connection = new BrokerConnection(settings, unit, new Incoming());
    } else if (unit.isEmpty() && millis() - beganAt >= NAME_MILLIS) {
      complain("the unit has no name: set unit, here or for updates");
    }
  }

  private void announce(BrokerConnection open) throws MqttException {
    upAt = millis();
    reportAt = Long.MIN_VALUE;
    repliesInFlight = new AtomicInteger();
    outbox.rewind();
    retained.rewind();
    List<String> topics = new ArrayList<>();
    for (String input : settings.takes) {
      topics.add(UnitTopics.of(unit, leafOf(input)));
      topics.add(UnitTopics.of(UnitTopics.ALL, leafOf(input)));
    }
    open.subscribe(topics, topic -> refuse(topic, "the broker refuses the subscription"));
  }

  private void send(BrokerConnection open) throws MqttException {
    outbox.send(
        (leaf, payload, done) -> open.publish(UnitTopics.of(unit, leaf), payload, false, done));
    AtomicInteger count = repliesInFlight;
    while (!replies.isEmpty() && count.get() < MAX_REPLIES) {
      count.incrementAndGet();
      open.publish(UnitTopics.of(unit, "reply"), replies.remove(), false, count::decrementAndGet);
    }
    if (millis() >= reportAt) {
      reportAt = millis() + 500;
      reporter.update(retained, outbox);
    }
    listAlerts();
    retained.send(
        (leaf, payload, done) -> open.publish(UnitTopics.of(unit, leaf), payload, true, done));
  }

  /** Keeps each alert in force as a retained topic, for whoever subscribes late. */
  private void listAlerts() {
    Notifications service = notifications;
    if (service != null && alertsChanged.getAndSet(false)) {
      Map<String, byte[]> payloads = new LinkedHashMap<>();
      if (settings.publishes.contains("notifications")) {
        for (Notification alert : service.alerts()) {
          payloads.put(
              UnitTopics.leafOf(NotificationOutbox.ALERT, alert.key()),
              JsonPayloads.of(NotificationFields.notified(alert)));
        }
      }
      retained.putAll(NotificationOutbox.ALERT, payloads);
    }
  }

  /**
   * The pause doubles from a second, less a random part, so that a fleet does not return at once.
   */
  private void lose(String cause) {
    Optional.ofNullable(connection).ifPresent(BrokerConnection::close);
    connection = null;
    if (upAt != Long.MAX_VALUE && millis() - upAt >= settings.retryMillis) {
      backoff.reset();
      lastFault = "";
    }
    upAt = Long.MAX_VALUE;
    retryAt = millis() + Backoff.jitter(backoff.next(), 0.5, 1);
    complain(cause);
  }

  private void complain(String cause) {
    if (!cause.equals(lastFault)) {
      lastFault = cause;
      findings.report(MqttFinding.UNREACHABLE, settings.broker(), cause);
    }
  }

  private void refuse(String topic, String why) {
    findings.report(
        MqttFinding.REFUSED, settings.broker() + "/" + UntrustedText.excerpt(topic), why);
  }

  private static String leafOf(String input) {
    return input.equals("commands") ? "command" : input;
  }

  private static long millis() {
    return System.nanoTime() / 1_000_000;
  }

  private final class Incoming implements BrokerConnection.Events {
    @Override
    public void changed() {
      ticker.wake();
    }

    /** Paho acknowledges a message when this returns. */
    @Override
    public void arrived(String topic, MqttMessage message) {
      byte[] payload = message.getPayload();
      Notifications taker = notifications;
      if (payload.length == 0) {
        // It is how a retained message is taken away.
        return;
      } else if (isFor(topic, "commands")) {
        handlePush(topic, message);
      } else if (!isFor(topic, "push")) {
        refuse(topic, "left out: it is not a topic that this unit takes");
      } else if (payload.length > BoundedPackets.MAX_PAYLOAD) {
        refuse(
            topic,
            "left out: past the limit of "
                + BoundedPackets.MAX_PAYLOAD
                + " bytes for a pushed message");
      } else if (taker == null) {
        // Paho then drops the connection without acknowledging, and the broker keeps the message.
        throw new IllegalStateException("no service takes notifications");
      } else {
        taker.offer(
            payload,
            Notification.Path.MQTT,
            settings.broker() + "/" + topic,
            settings.vouchedFor.contains(
                topic.equals(UnitTopics.of(UnitTopics.ALL, "push")) ? UnitTopics.ALL : "unit"));
        taker.flush();
      }
    }

    private boolean isFor(String topic, String input) {
      return settings.takes.contains(input)
          && (topic.equals(UnitTopics.of(unit, leafOf(input)))
              || topic.equals(UnitTopics.of(UnitTopics.ALL, leafOf(input))));
    }

    private void handlePush(String topic, MqttMessage message) {
      Map<String, Object> reply = new LinkedHashMap<>();
      try {
        if (message.isRetained()) {
          refuse(topic, "left out: a retained command would run at every connection");
          return;
        } else if (message.getPayload().length > MAX_COMMAND) {
          throw new MalformedException("past the limit of " + MAX_COMMAND + " bytes for a command");
        }
        Map<String, String> command = JsonPayloads.command(message.getPayload());
        reply.put("command", command.getOrDefault("command", ""));
        Optional.ofNullable(command.get("id")).ifPresent(id -> reply.put("id", id));
        run(command.getOrDefault("command", ""));
        reply.put("result", "accepted");
      } catch (MalformedException e) {
        refuse(topic, "left out: " + e.getMessage());
        reply.put("result", "refused");
        reply.put("reason", String.valueOf(e.getMessage()));
      }
      if (!replies.offer(JsonPayloads.of(reply))) {
        refuse(topic, "its reply is past the limit of " + MAX_REPLIES + " that wait");
      }
      ticker.wake();
    }

    private void run(String command) throws MalformedException {
      GuideControl guide = control;
      Updates updates = reporter.updates;
      if (command.equals("refresh-guide") && guide != null) {
        guide.refresh("");
      } else if (command.equals("check-update") && updates != null) {
        updates.check();
      } else if (command.matches("refresh-guide|check-update")) {
        throw new MalformedException("the service for it is not running");
      } else {
        throw new MalformedException("the commands are refresh-guide and check-update");
      }
    }
  }
}
