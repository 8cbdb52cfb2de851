package org.airguide.headend.notification;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Collections.singletonMap;
import static java.util.stream.Collectors.joining;

import java.io.Closeable;
import java.io.IOException;
import java.net.InetAddress;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.airguide.api.bearer.Flow;
import org.airguide.api.headend.FragmentGroup;
import org.airguide.api.headend.HttpEndpoint;
import org.airguide.api.headend.HttpQuery;
import org.airguide.api.headend.HttpReply;
import org.airguide.api.model.Span;
import org.airguide.base.bytes.KeyHash;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.bytes.SerialNumbers;
import org.airguide.base.model.CapAlert;
import org.airguide.base.model.LenientElement;
import org.airguide.base.text.FormEncoding;
import org.airguide.base.text.UntrustedText;
import org.airguide.base.time.NtpTime;
import org.airguide.base.xml.XmlElement;
import org.airguide.base.xml.XmlReader;
import org.airguide.base.xml.XmlValues;
import org.airguide.headend.EditionPublisher;
import org.airguide.headend.server.BackEndMessages;
import org.airguide.headend.server.MultipartWriter;

/**
 * A head-end's notifications: the servers of NT-1, NT-3 and NT-4 (the draft's 8.5), and what
 * terminals poll and subscribe to (8.4). A message is on disk and due on air when it is answered.
 */
public final class NotificationServer implements Closeable {
  /** Below the guide's URL. GET polls, and POST subscribes. */
  public static final String PATH = "/notifications";

  private static final String TYPE = "application/vnd.oma.bcast.notification+xml";
  private static final int MAX_REQUEST = 1 << 20;

  /** The names of a request, its id, its sender's address, and its response. */
  private enum Request {
    CONTENT("CCNTEReq", "CCNTEId", "CCAddress", "CCNTERes"),
    SERVICE("NTEReq", "NTEId", "BSAAddress", "NTERes"),
    DELIVERY("NTDReq", "NTDReqId", "BSMAddress", "NTDRes"),
    DISTRIBUTOR("NTDAEReq", "NTDAEReqId", "BSDAAddress", "NTDAERes");

    final String root;
    final String id;
    final String address;
    final String response;

    Request(String root, String id, String address, String response) {
      this.root = root;
      this.id = id;
      this.address = address;
      this.response = response;
    }
  }

  private final EditionPublisher publisher;
  private final ActiveNotifications active;
  private final PushSubscribers subscribers;
  private final Supplier<Instant> clock;
  private final Consumer<String> warnings;

  public NotificationServer(
      EditionPublisher publisher, Supplier<Instant> clock, Consumer<String> warnings)
      throws IOException {
    this.publisher = publisher;
    this.active = publisher.notices;
    this.clock = clock;
    this.warnings = warnings;
    this.subscribers = new PushSubscribers(active);
  }

  /** NT-1, for the events of those who create content. */
  public HttpEndpoint contentEvents() {
    return query -> take(query, Request.CONTENT, Request.CONTENT);
  }

  /** NT-3, for the events of those who run services. */
  public HttpEndpoint serviceEvents() {
    return query -> take(query, Request.SERVICE, Request.SERVICE);
  }

  /** NT-4, for whole messages, and for the distributor's own events. */
  public HttpEndpoint deliveries() {
    return query -> take(query, Request.DELIVERY, Request.DISTRIBUTOR);
  }

  /** For alerts in the Common Alerting Protocol. The answer is text, with any warnings. */
  public HttpEndpoint capAlerts() {
    return query -> {
      if (!query.method().equals("POST")) {
        return HttpReply.text(405, "this interface takes POST").with("Allow", "POST");
      }
      try {
        LenientElement root = rootOf(query);
        if (!CapAlert.isRoot(root)) {
          throw new MalformedException(
              "this interface takes a CAP <alert>, not <"
                  + UntrustedText.excerpt(root.name())
                  + ">");
        }
        Set<String> lines = new LinkedHashSet<>(Collections.singleton("on air"));
        new CapGateway(root, publisher, clock.get(), warning -> lines.add("warning: " + warning))
            .send(true)
            .forEach(notification -> subscribers.push(notification, clock));
        return HttpReply.text(200, String.join("\n", lines));
      } catch (MalformedException e) {
        return HttpReply.text(400, String.valueOf(e.getMessage()));
      } catch (IOException e) {
        warnings.accept("an alert could not be kept: " + e);
        return HttpReply.text(500, "the alert could not be kept");
      }
    };
  }

  /** What terminals use. With {@code ?access=ID}, it is for that access's own notifications. */
  public HttpEndpoint terminals() {
    return query -> {
      try {
        String access = accessIn(query.query());
        if (query.method().equals("GET")) {
          return poll(query, access);
        } else if (!query.method().equals("POST")) {
          return HttpReply.text(405, "this takes GET and POST").with("Allow", "GET, POST");
        }
        return subscribers.add(
                new PushSubscribers.Subscriber(
                    new LenientElement(new XmlReader().document(query.body())),
                    access,
                    query,
                    clock.get()),
                clock.get())
            ? HttpReply.text(200, "subscribed for 30 minutes")
            : HttpReply.text(503, "past the limit of subscribers").with("Retry-After", "600");
      } catch (MalformedException e) {
        return HttpReply.text(400, String.valueOf(e.getMessage()));
      }
    };
  }

  @Override
  public void close() {
    subscribers.close();
  }

  private static String accessIn(String query) throws IOException {
    Matcher access = Pattern.compile("(?:^|&)access=([^&]{0,3072})(?:&|$)").matcher(query);
    return access.find() ? FormEncoding.decode(access.group(1).replace("+", "%2B")) : "";
  }

  private HttpReply poll(HttpQuery query, String access) {
    List<OutgoingNotification> notifications = new ArrayList<>(active.inForce());
    notifications.removeIf(
        notification ->
            !notification.audience.subscriber.isEmpty()
                || !notification.audience.access.equals(access));
    String tag =
        "W/\""
            + Long.toHexString(
                KeyHash.of(
                    notifications.stream()
                        .map(one -> one.id + " " + one.version + " " + one.accepted)
                        .collect(joining("\n"))))
            + "\"";
    HttpReply reply;
    if (query.header("If-None-Match").filter(tag::equals).isPresent()) {
      reply = new HttpReply(304, TYPE, new byte[0]);
    } else if (notifications.size() <= 1) {
      reply =
          new HttpReply(
              notifications.isEmpty() ? 204 : 200,
              TYPE,
              notifications.isEmpty() ? new byte[0] : notifications.get(0).document);
    } else {
      MultipartWriter parts = new MultipartWriter("mixed");
      int room = MAX_REQUEST / 2;
      // A terminal takes a mebibyte, so what does not fit is left out, and urgent ones come first.
      for (int i = 0;
          i < notifications.size() && room > 0;
          room -= notifications.get(i++).document.length) {
        parts.add(singletonMap("Content-Type", TYPE), notifications.get(i).document);
      }
      reply = new HttpReply(200, parts.contentType(), parts.body());
    }
    return reply.with("ETag", tag).with("Cache-Control", "no-cache");
  }

  private HttpReply take(HttpQuery query, Request usual, Request other) {
    if (!query.method().equals("POST")) {
      return HttpReply.text(405, "this interface takes POST").with("Allow", "POST");
    }
    Request kind = usual;
    String id = "";
    try {
      LenientElement root = rootOf(query);
      kind = root.is(other.root) ? other : usual;
      if (!root.is(kind.root)) {
        throw new MalformedException(
            "this interface takes <"
                + usual.root
                + ">, not <"
                + UntrustedText.excerpt(root.name())
                + ">");
      } else if (root.number(kind.id).orElse(-1) >>> 32 != 0
          || !root.value(kind.address).isPresent()) {
        throw new MalformedException(
            "it needs " + kind.address + ", and a 32-bit number as " + kind.id);
      }
      id = Long.toString(root.number(kind.id).getAsLong());
      accept(kind, root, id).forEach(notification -> subscribers.push(notification, clock));
      return BackEndMessages.response(kind.response, kind.id, id, 200, "");
    } catch (MalformedException e) {
      return BackEndMessages.response(
          kind.response, kind.id, id, 400, String.valueOf(e.getMessage()));
    } catch (IOException e) {
      warnings.accept("a notification could not be kept: " + e);
      return BackEndMessages.response(
          kind.response, kind.id, id, 500, "the message could not be kept");
    }
  }

  private static LenientElement rootOf(HttpQuery query) throws MalformedException {
    if (query.body().length > MAX_REQUEST) {
      throw new MalformedException("past the limit of " + MAX_REQUEST + " bytes for a request");
    }
    return new LenientElement(new XmlReader().document(query.body()));
  }

  private synchronized List<OutgoingNotification> accept(
      Request kind, LenientElement root, String id) throws IOException {
    Instant now = clock.get();
    List<OutgoingNotification> notifications = new ArrayList<>();
    if (kind == Request.DELIVERY) {
      notifications.add(
          OutgoingNotification.ofMessage(embedded(root), audienceOf(root), isUrgent(root), now));
    }
    for (LenientElement event :
        kind == Request.DELIVERY
            ? Collections.<LenientElement>emptyList()
            : root.all("NotificationEvent")) {
      // The same request gives the same ids, so a repeat changes nothing and a change replaces.
      String name =
          String.format(
              Locale.ROOT,
              "urn:airguide:notification:%016x:%s:%d",
              KeyHash.of(kind.root + root.value(kind.address).orElse("")),
              id,
              notifications.size() + 1);
      NotificationEventConverter converter = new NotificationEventConverter(publisher.options);
      Optional<OutgoingNotification> held = active.find(name);
      long version = NtpTime.seconds(now);
      if (held.isPresent()
          && held.get().xml.equals(converter.message(event, name, held.get().version))) {
        version = held.get().version;
      } else if (held.isPresent() && !SerialNumbers.isAfter(version, held.get().version, 32)) {
        version = (held.get().version + 1) & 0xFFFFFFFFL;
      }
      notifications.add(
          new OutgoingNotification(
              converter.message(event, name, version), audienceOf(event), isUrgent(event), now));
    }
    if (notifications.isEmpty()) {
      throw new MalformedException("it holds no NotificationEvent");
    }
    return active.put(notifications, Collections.emptySet(), true);
  }

  /** The element is the message, or holds it as an element or as text. */
  private static XmlElement embedded(LenientElement request) throws MalformedException {
    if (request.all("NotificationMessage").size() != 1) {
      throw new MalformedException("it must hold one NotificationMessage");
    }
    LenientElement outer = request.part("NotificationMessage");
    if (outer.has("NotificationMessage")) {
      return outer.part("NotificationMessage").xml();
    }
    return outer.text().trim().startsWith("<")
        ? new XmlReader().document(outer.text().trim().getBytes(UTF_8))
        : outer.xml();
  }

  /** The draft types it as boolean, and makes 0 the high priority. */
  private static boolean isUrgent(LenientElement element) {
    return element.attribute("Priority").flatMap(XmlValues::flag).equals(Optional.of(false));
  }

  private OutgoingNotification.Audience audienceOf(LenientElement element) throws IOException {
    Optional<String> target = element.value("TargetAddress");
    if (!target.isPresent()) {
      return OutgoingNotification.Audience.ALL;
    }
    // A terminal chooses its own UserID, so one must not be able to stand in for an access.
    XmlReader xml = new XmlReader();
    for (FragmentGroup group : publisher.groups()) {
      for (byte[] fragment :
          group.span().equals(Span.ALWAYS)
              ? group.fragments().values()
              : Collections.<byte[]>emptyList()) {
        Optional<LenientElement> access =
            XmlReader.rootOf(fragment).equals("Access")
                ? Optional.of(new LenientElement(xml.document(fragment)))
                : Optional.empty();
        if (access.flatMap(one -> one.attribute("id")).equals(target)) {
          return audienceOf(target.get(), access.get());
        }
      }
    }
    if (subscribers.subscribers(clock.get()).stream()
        .noneMatch(one -> one.isCalled(target.get()))) {
      throw new MalformedException(
          "TargetAddress is neither an Access of the guide nor a subscriber");
    }
    return new OutgoingNotification.Audience("", target.get(), Optional.empty());
  }

  private OutgoingNotification.Audience audienceOf(String id, LenientElement access)
      throws MalformedException {
    if (!access.has("NotificationReception")) {
      throw new MalformedException(
          "the Access " + UntrustedText.excerpt(id) + " has no NotificationReception");
    }
    LenientElement reception = access.part("NotificationReception");
    LenientElement delivery = reception.part("IPBroadcastDelivery");
    long port = delivery.number("port").orElse(reception.number("NotificationPort").orElse(-1));
    String address =
        delivery.value("address").orElse(reception.value("NotificationAddress").orElse(""));
    Matcher own = Pattern.compile("c=IN IP[46] ([\\p{XDigit}.:]+)").matcher(access.toString());
    try {
      if (port < 0) {
        return new OutgoingNotification.Audience(id, "", Optional.empty());
      }
      InetAddress group =
          Flow.address(
              address.isEmpty() && own.find() ? own.group(1) : UntrustedText.excerpt(address));
      Flow guide = publisher.options.flow;
      // A fragment must not turn the head-end on some host, or on a family that its socket lacks.
      if (group.getAddress().length != guide.destination().getAddress().length
          || !(group.isMulticastAddress() || group.equals(guide.destination()))) {
        throw new IllegalArgumentException(
            "it must be a group of the same IP version as the guide's");
      }
      return new OutgoingNotification.Audience(
          id,
          "",
          Optional.of(new Flow(guide.source().orElse(null), group, (int) Math.min(port, 1 << 16))));
    } catch (IllegalArgumentException e) {
      throw new MalformedException(
          "the NotificationReception of " + UntrustedText.excerpt(id) + ": " + e.getMessage(), e);
    }
  }
}
