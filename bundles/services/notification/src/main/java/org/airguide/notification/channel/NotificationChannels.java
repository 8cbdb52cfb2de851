package org.airguide.notification.channel;

import static java.util.Collections.emptyList;
import static java.util.Collections.emptySet;
import static java.util.stream.Collectors.toList;
import static java.util.stream.Collectors.toSet;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BiPredicate;
import java.util.stream.Stream;
import org.airguide.api.Subscription;
import org.airguide.api.bearer.Flow;
import org.airguide.api.delivery.ObjectAddress;
import org.airguide.api.delivery.ObjectListener;
import org.airguide.api.delivery.ReceivedObject;
import org.airguide.api.delivery.Session;
import org.airguide.api.delivery.SessionRequest;
import org.airguide.api.guide.Guide;
import org.airguide.api.guide.GuideControl;
import org.airguide.api.guide.GuideView;
import org.airguide.api.http.WebAddress;
import org.airguide.api.model.Key;
import org.airguide.api.model.Service;
import org.airguide.api.notification.Notification;
import org.airguide.api.notification.NotificationChannel;
import org.airguide.api.notification.NotificationFilter;
import org.airguide.base.bytes.Compression;
import org.airguide.base.concurrent.SubscriptionSet;
import org.airguide.base.xml.XmlReader;
import org.airguide.base.xml.XmlValues;
import org.airguide.notification.NotificationContext;
import org.airguide.notification.NotificationFinding;
import org.airguide.notification.message.MessageArrival;

/** Keeps the wanted channels open, and tells which of them a datagram or an object came on. */
public final class NotificationChannels implements ObjectListener, AutoCloseable {
  private static final int MAX_CHANNELS = 64;

  /** Reads a document, and tells whether it was of a known kind. */
  public interface Taker {
    boolean take(InputStream document, MessageArrival arrival, boolean expected);
  }

  private final NotificationContext context;
  private final Taker taker;
  private final BiPredicate<byte[], MessageArrival> turnedAway;
  private final List<NotificationChannel> followed = new CopyOnWriteArrayList<>();
  private final SubscriptionSet<SessionRequest> sessions = new SubscriptionSet<>();
  private final SubscriptionSet<NotificationChannel> polls = new SubscriptionSet<>();
  private final SubscriptionSet<WebAddress> pushSubscriptions = new SubscriptionSet<>();
  private final List<PeriodicRequest> periodicRequests = new ArrayList<>();
  private final AtomicBoolean outdated = new AtomicBoolean(true);
  private final Subscription datagramFilter;
  private final Subscription recordingFeed;
  private volatile List<NotificationChannel> open = emptyList();
  private volatile List<SessionRequest> requests = emptyList();
  private List<NotificationChannel> discovered = emptyList();
  private Set<String> origins = emptySet();
  private boolean closed;

  public NotificationChannels(
      NotificationContext context, Taker taker, BiPredicate<byte[], MessageArrival> turnedAway) {
    this.turnedAway = turnedAway;
    this.context = context;
    this.taker = taker;
    followed.addAll(context.settings.channels);
    datagramFilter = context.receiver.sift(this::filter);
    recordingFeed = context.receiver.overhear(this);
  }

  public Subscription follow(NotificationChannel channel) {
    followed.add(channel);
    AtomicBoolean ended = new AtomicBoolean();
    return () -> {
      if (!ended.getAndSet(true)) {
        followed.remove(channel);
      }
    };
  }

  /** Says that the guide, or what listeners want of it, has changed. */
  public void doubt() {
    outdated.set(true);
  }

  /** The file sessions that are open, where a message's media may be too. */
  public List<SessionRequest> requests() {
    return requests;
  }

  public synchronized void tick(List<NotificationFilter> filters) {
    if (closed) {
      return;
    }
    GuideControl control = context.control;
    // Playing a recording, or opening a kept guide, must not lead to the addresses that it names.
    Set<String> live =
        control == null || !context.settings.discovers || context.clock.followsRecording()
            ? emptySet()
            : control.followedOrigins();
    if (outdated.getAndSet(false) || !live.equals(origins)) {
      origins = live;
      discover(filters);
    }
    keep(
        Stream.concat(followed.stream(), discovered.stream())
            .filter(channel -> channel.format().equals("oma"))
            .distinct()
            .collect(toList()));
    periodicRequests.forEach(PeriodicRequest::tick);
  }

  @Override
  public synchronized void close() {
    closed = true;
    datagramFilter.close();
    recordingFeed.close();
    keep(emptyList());
  }

  @Override
  public boolean wants(ObjectAddress object) {
    String type =
        object
            .entry()
            .contentType()
            .orElse("")
            .toLowerCase(Locale.ROOT)
            .replaceFirst("(?s)\\s*;.*", "");
    Optional<Session> session = object.session();
    if (type.matches(".*(notification|/cap\\+xml|common-alerting-protocol).*")
        || !session.isPresent()) {
      return true;
    }
    long length =
        XmlValues.unsigned(object.entry().attribute("Content-Length").orElse("")).orElse(0);
    return length <= context.settings.maxMessage
        && (type.endsWith("/xml")
            || (type.matches("|.*gzip|.*/octet-stream")
                && open.stream().anyMatch(channel -> hasSession(channel, session.get()))));
  }

  @Override
  public void received(ReceivedObject object) throws IOException {
    ObjectAddress address = object.address();
    MessageArrival arrival = new MessageArrival(Notification.Path.FILE, address.toString());
    arrival.recorded = !address.session().isPresent();
    address
        .session()
        .ifPresent(session -> attribute(arrival, session.flow(), Optional.of(session)));
    try (InputStream in = object.open()) {
      taker.take(
          in, arrival, address.entry().contentType().orElse("").contains("bcast.notification"));
    }
  }

  private boolean filter(Flow flow, ByteBuffer payload) {
    byte[] bytes = new byte[payload.remaining()];
    payload.get(bytes);
    boolean pushed = context.settings.push.filter(own -> own.includes(flow)).isPresent();
    MessageArrival arrival =
        new MessageArrival(
            pushed ? Notification.Path.PUSH : Notification.Path.DATAGRAM, flow.toString());
    boolean expected = attribute(arrival, flow, Optional.empty()) || pushed;
    arrival.recorded = !pushed && context.clock.followsRecording();
    if (turnedAway.test(bytes, arrival)) {
      return true;
    }
    return (expected || Compression.isGzip(bytes) || XmlReader.startsLikeXml(bytes))
        && taker.take(new ByteArrayInputStream(bytes), arrival, expected);
  }

  /** Tells whether any channel has it. One that a general channel shares is general. */
  private boolean attribute(MessageArrival arrival, Flow flow, Optional<Session> session) {
    arrival.flow = Optional.of(flow);
    Set<String> own = new LinkedHashSet<>();
    boolean general = false;
    for (NotificationChannel channel : open) {
      if (channel.flows().stream().anyMatch(one -> one.includes(flow))
          || (session.isPresent()
              ? hasSession(channel, session.get())
              : channel.sessions().stream().anyMatch(one -> one.session().flow().includes(flow)))) {
        arrival.origin = arrival.origin.isEmpty() ? channel.origin() : arrival.origin;
        general |= !channel.service().isPresent();
        channel.service().ifPresent(own::add);
      }
    }
    arrival.services = general ? emptySet() : own;
    return general || !own.isEmpty();
  }

  private static boolean hasSession(NotificationChannel channel, Session session) {
    return channel.sessions().stream().anyMatch(request -> request.session().includes(session));
  }

  private void discover(List<NotificationFilter> filters) {
    Guide guide = context.guide;
    List<NotificationChannel> found;
    try {
      found =
          guide == null || origins.isEmpty()
              ? emptyList()
              : guide.ask(view -> channelsIn(view, filters));
    } catch (UncheckedIOException reportedByTheStore) {
      // Those that are open stay so.
      return;
    }
    if (found.size() > MAX_CHANNELS) {
      context.findings.report(
          NotificationFinding.LIMIT,
          "the guide",
          "its notification channels are past the limit of " + MAX_CHANNELS);
    }
    discovered = new ArrayList<>(found.subList(0, Math.min(found.size(), MAX_CHANNELS)));
  }

  private List<NotificationChannel> channelsIn(GuideView view, List<NotificationFilter> filters) {
    Set<Key> wanted = new LinkedHashSet<>();
    filters.forEach(filter -> wanted.addAll(filter.services()));
    if (filters.stream().anyMatch(NotificationFilter::wantsEveryService)) {
      view.forEach(Service.class, service -> wanted.add(service.key()));
    }
    return Stream.concat(
            view.notificationChannels().stream(),
            wanted.stream().flatMap(key -> view.notificationChannels(key).stream()))
        .filter(
            channel ->
                origins.contains(channel.origin())
                    && channel.format().equals("oma")
                    && !channel.isEmpty())
        .collect(toList());
  }

  /** A flow is opened as a file session, since a sender may use it for both. */
  private void keep(List<NotificationChannel> wanted) {
    if (wanted.equals(open)) {
      return;
    }
    open = wanted;
    Set<SessionRequest> needed = new LinkedHashSet<>();
    Set<WebAddress> servers = new LinkedHashSet<>();
    Optional<Flow> push = context.settings.push;
    for (NotificationChannel channel : wanted) {
      channel.flows().forEach(flow -> needed.add(SessionRequest.flute(Session.anyOn(flow))));
      needed.addAll(channel.sessions());
      if (channel.subscription().isPresent() && push.isPresent()) {
        servers.add(channel.subscription().get());
        needed.add(SessionRequest.flute(Session.anyOn(push.get())));
      }
    }
    requests = new ArrayList<>(needed);
    sessions.keep(needed, request -> context.receiver.subscribe(request, this));
    polls.keep(
        wanted.stream().filter(channel -> !channel.polls().isEmpty()).collect(toSet()),
        channel -> start(new ChannelPoller(context, channel, taker)));
    pushSubscriptions.keep(
        servers, server -> start(new PushSubscription(context, server, push.get())));
  }

  private Subscription start(PeriodicRequest request) {
    periodicRequests.add(request);
    return () -> {
      periodicRequests.remove(request);
      request.close();
    };
  }
}
