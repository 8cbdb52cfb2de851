package org.airguide.headend.notification;

import static java.util.Collections.singletonList;
import static java.util.stream.Collectors.toList;

import java.io.Closeable;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.airguide.api.bearer.Flow;
import org.airguide.api.headend.HttpQuery;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.concurrent.DaemonThreads;
import org.airguide.base.model.LenientElement;
import org.airguide.base.text.UntrustedText;
import org.airguide.base.xml.XmlValues;

/**
 * The terminals that have subscribed (the draft's 8.4.2.1), and the datagrams for them. Nothing
 * acknowledges one, so each goes three times.
 */
final class PushSubscribers implements Closeable {
  private static final int MAX_SUBSCRIBERS = 20_000;
  private static final int MAX_PER_ADDRESS = 1024;
  private static final Duration LEASE = Duration.ofMinutes(30);
  private static final long[] REPEAT_SECONDS = {0, 1, 5};

  /** One terminal's wish. */
  static final class Subscriber {
    final String user;
    final InetSocketAddress address;
    final String access;
    final Set<Long> types = new HashSet<>();
    final Instant until;

    /** A terminal may name only the address that it asks from, so that nobody can aim a flood. */
    Subscriber(LenientElement request, String access, HttpQuery query, Instant now)
        throws MalformedException {
      if (!request.is("NotificationRequest")) {
        throw new MalformedException(
            "this takes <NotificationRequest>, not <"
                + UntrustedText.excerpt(request.name())
                + ">");
      }
      this.access = access;
      user = UntrustedText.excerpt(request.value("UserID").orElse(""));
      request
          .values("NotificationType")
          .forEach(type -> types.add(Math.min(XmlValues.unsigned(type).orElse(256), 256)));
      long port = request.number("Port").orElse(0);
      if (user.isEmpty() || port < 1 || port > 0xFFFF || types.isEmpty() || types.contains(256L)) {
        throw new MalformedException(
            "it needs a UserID, a Port, and NotificationTypes from 0 to 255");
      }
      try {
        address =
            new InetSocketAddress(
                Flow.address(UntrustedText.excerpt(request.value("DeliveryAddress").orElse(""))),
                (int) port);
      } catch (IllegalArgumentException e) {
        throw new MalformedException("DeliveryAddress: " + e.getMessage(), e);
      }
      if (!query.peer().equals(Optional.of(address.getAddress()))) {
        throw new MalformedException(
            "DeliveryAddress is not the address that the request came from");
      }
      until = now.plus(LEASE);
    }

    boolean isCalled(String name) {
      String host = address.getAddress().getHostAddress();
      return name.equals(user)
          || name.equals(host)
          || name.equals(new Flow(null, address.getAddress(), address.getPort()).toString());
    }

    boolean wants(OutgoingNotification notification) {
      return notification.audience.subscriber.isEmpty()
          ? notification.audience.access.equals(access) && types.contains(notification.eventType)
          : isCalled(notification.audience.subscriber);
    }
  }

  private final ActiveNotifications active;
  private final Map<InetAddress, Map<String, Subscriber>> byAddress = new HashMap<>();
  private final DatagramSocket socket = new DatagramSocket();
  private final ScheduledThreadPoolExecutor timer =
      new ScheduledThreadPoolExecutor(1, DaemonThreads.named("airguide-server"));

  PushSubscribers(ActiveNotifications active) throws IOException {
    this.active = active;
  }

  /** Tells whether there is room. A new subscriber gets what is in force. */
  synchronized boolean add(Subscriber subscriber, Instant now) {
    if (byAddress.values().stream().mapToInt(Map::size).sum() >= MAX_SUBSCRIBERS) {
      byAddress.values().forEach(some -> some.values().removeIf(one -> now.isAfter(one.until)));
      byAddress.values().removeIf(Map::isEmpty);
    }
    String key = subscriber.address.getPort() + " " + subscriber.access;
    Map<String, Subscriber> neighbours =
        byAddress.getOrDefault(subscriber.address.getAddress(), new HashMap<>());
    neighbours.values().removeIf(one -> now.isAfter(one.until));
    if (!neighbours.containsKey(key)
        && (neighbours.size() >= MAX_PER_ADDRESS
            || byAddress.values().stream().mapToInt(Map::size).sum() >= MAX_SUBSCRIBERS)) {
      return false;
    }
    neighbours.put(key, subscriber);
    byAddress.put(subscriber.address.getAddress(), neighbours);
    // The terminal may have restarted, or missed all three, so a renewal gets them too.
    active.inForce().forEach(notification -> send(notification, singletonList(subscriber)));
    return true;
  }

  synchronized List<Subscriber> subscribers(Instant now) {
    return byAddress.values().stream()
        .flatMap(some -> some.values().stream())
        .filter(one -> now.isBefore(one.until))
        .collect(toList());
  }

  // A task throws nothing.
  @SuppressWarnings("FutureReturnValueIgnored")
  void push(OutgoingNotification notification, Supplier<Instant> clock) {
    for (long seconds : REPEAT_SECONDS) {
      timer.schedule(
          () -> {
            if (active.all().contains(notification)) {
              send(notification, subscribers(clock.get()));
            }
          },
          seconds,
          TimeUnit.SECONDS);
    }
  }

  @Override
  public void close() {
    timer.shutdownNow();
    socket.close();
  }

  private void send(OutgoingNotification notification, List<Subscriber> subscribers) {
    for (Subscriber subscriber : subscribers) {
      try {
        if (subscriber.wants(notification)) {
          socket.send(
              new DatagramPacket(
                  notification.datagram, notification.datagram.length, subscriber.address));
        }
      } catch (IOException unreachable) {
        // It is as if the datagram had been lost, which the others need not wait for.
      }
    }
  }
}
