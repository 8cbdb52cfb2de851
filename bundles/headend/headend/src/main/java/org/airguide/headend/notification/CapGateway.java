package org.airguide.headend.notification;

import static java.util.Collections.singletonList;
import static java.util.stream.Collectors.toList;

import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import org.airguide.api.model.Key;
import org.airguide.api.notification.Alert;
import org.airguide.base.bytes.KeyHash;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.bytes.SerialNumbers;
import org.airguide.base.model.CapAlert;
import org.airguide.base.model.LenientElement;
import org.airguide.base.model.NotificationFields;
import org.airguide.base.text.UntrustedText;
import org.airguide.base.time.NtpTime;
import org.airguide.base.xml.XmlElement;
import org.airguide.headend.EditionPublisher;
import org.airguide.headend.SendOptions;

/** Puts one CAP alert on air: in the AEAT where the bearer has one, or else as an OMA message. */
public final class CapGateway {
  private final CapAlert cap;
  private final SendOptions options;
  private final ActiveNotifications active;
  private final Instant now;
  private final Instant sent;
  private final AeaWriter writer;
  private final Consumer<String> warnings;

  public CapGateway(
      LenientElement root, EditionPublisher publisher, Instant now, Consumer<String> warnings)
      throws MalformedException {
    this.cap = new CapAlert(root, warnings);
    this.options = publisher.options;
    this.active = publisher.notices;
    this.now = now;
    this.warnings = warnings;
    sent = cap.sent.orElse(now);
    writer = new AeaWriter(cap, sent);
    if (cap.type == CapAlert.Type.ACK
        || cap.type == CapAlert.Type.ERROR
        || cap.status == Alert.Status.DRAFT
        || cap.status == Alert.Status.SYSTEM) {
      throw new MalformedException(
          ("a CAP message of status " + NotificationFields.word(cap.status))
              + (" and type " + NotificationFields.word(cap.type) + " is not for broadcast"));
    } else if (cap.type != CapAlert.Type.CANCEL && cap.headlines().byLanguage().isEmpty()) {
      throw new MalformedException("the CAP alert has no info block with an event");
    } else if (!cap.scope.equals("public") && !options.signalsAlerts()) {
      throw new MalformedException(
          "the CAP alert's scope is "
              + UntrustedText.excerpt(cap.scope)
              + ", and an OMA message reaches everyone");
    }
  }

  /** Gives what is new on air. */
  public List<OutgoingNotification> send(boolean keep) throws IOException {
    if (cap.type != CapAlert.Type.CANCEL && !now.isBefore(writer.expires)) {
      warnings.accept(
          "the alert expired at "
              + writer.expires
              + ", so a receiver that knows the time will not show it");
    }
    synchronized (active) {
      String id = idOf(cap.sender, cap.identifier);
      List<String> earlier = cap.references.stream().map(this::idOf).distinct().collect(toList());
      if (cap.type != CapAlert.Type.CANCEL) {
        earlier.remove(id);
      }
      if (cap.type != CapAlert.Type.CANCEL
          && active.inForce().stream()
              .anyMatch(one -> !one.id.equals(id) && one.chain().equals(id))) {
        throw new MalformedException("the alert's update or cancellation is on air");
      }
      Set<String> removed = new HashSet<>();
      List<OutgoingNotification> notifications =
          options.signalsAlerts() ? asAeas(id, earlier, removed) : asMessages(id, earlier);
      return active.put(notifications, removed, keep);
    }
  }

  /**
   * An AEA refers to one alert, and a receiver ends that one's whole chain. So an update refers to
   * the start of its chain, and cancels what else it names.
   */
  private List<OutgoingNotification> asAeas(String id, List<String> earlier, Set<String> removed)
      throws MalformedException {
    List<OutgoingNotification> others = active.inForce();
    others.removeIf(one -> !one.isAea() || one.id.equals(id) || one.cancels());
    List<OutgoingNotification> named =
        others.stream().filter(one -> earlier.contains(one.id)).collect(toList());
    named.sort(Comparator.comparingInt(one -> earlier.indexOf(one.id)));
    List<String> chains =
        named.stream().map(OutgoingNotification::chain).distinct().collect(toList());
    List<OutgoingNotification> notifications = new ArrayList<>();
    if (cap.type == CapAlert.Type.CANCEL) {
      chains.addAll(
          chains.isEmpty()
              ? earlier
              : named.stream()
                  .map(one -> one.id)
                  .filter(one -> !chains.contains(one))
                  .collect(toList()));
    } else {
      // Where CAP splits an alert by area, the first part continues it, and each other starts anew.
      Optional<String> chain =
          active.find(id).isPresent()
              ? active.find(id).map(OutgoingNotification::chain).filter(first -> !first.equals(id))
              : chains.isEmpty()
                  ? earlier.stream()
                      .limit(1)
                      .filter(
                          first ->
                              active.inForce().stream().noneMatch(one -> one.chain().equals(first)))
                      .findAny()
                  : Optional.of(chains.get(0));
      chain.ifPresent(chains::remove);
      notifications.add(
          fitted(coarse -> AeaWriter.table(singletonList(writer.alert(id, chain, coarse)))));
    }
    for (String chain : chains) {
      notifications.add(notice(AeaWriter.table(singletonList(writer.cancellation(chain)))));
    }
    for (OutgoingNotification one : active.inForce()) {
      if (one.isAea()
          && (named.contains(one) || (!one.cancels() && chains.contains(one.chain())))) {
        removed.add(one.id);
      }
    }
    return notifications;
  }

  /** OMA has no references. Each message that ends gets a later version that has expired. */
  private List<OutgoingNotification> asMessages(String id, List<String> earlier)
      throws MalformedException {
    List<OutgoingNotification> notifications = new ArrayList<>();
    NotificationEventConverter converter = new NotificationEventConverter(options);
    long version = NtpTime.seconds(sent);
    if (cap.type != CapAlert.Type.CANCEL) {
      XmlElement message = converter.message(new LenientElement(event()), id, version);
      XmlElement extension = XmlElement.of(message.namespace(), "PrivateExt");
      notifications.add(
          fitted(coarse -> message.plus(extension.plus(writer.particulars(id, coarse)))));
    }
    XmlElement withdrawal =
        element("NotificationEvent")
            .withAttribute("NotificationType", 1)
            .withAttribute(
                "Validity", NtpTime.seconds((sent.isBefore(now) ? sent : now).minusSeconds(3600)));
    for (String ended : earlier) {
      Optional<OutgoingNotification> held = active.find(ended);
      if (!held.filter(one -> one.eventType != 1 || SerialNumbers.isAfter(one.version, version, 32))
          .isPresent()) {
        notifications.add(
            notice(
                converter.message(
                    new LenientElement(withdrawal), ended, (version + 1) & 0xFFFFFFFFL)));
      }
    }
    return notifications;
  }

  /**
   * The alert as a NotificationEvent, of which {@link NotificationEventConverter} makes either
   * dialect.
   */
  private XmlElement event() {
    List<XmlElement> parts = new ArrayList<>();
    cap.headlines().byLanguage().forEach((tag, text) -> parts.add(text("Name", tag, text)));
    cap.descriptions()
        .byLanguage()
        .forEach((tag, text) -> parts.add(text("Description", tag, text)));
    int priority = writer.priority();
    parts.add(element("Priority").withText(priority >= 3 ? "0" : priority > 0 ? "1" : "2"));
    cap.pages().forEach(url -> parts.add(element("ExtensionURL").withText(url)));
    List<XmlElement> media = new ArrayList<>();
    cap.resources().values().stream()
        .flatMap(List::stream)
        .filter(AeaWriter::isMedia)
        .forEach(
            file -> {
              String type = file.value("mimeType").orElse("");
              String kind =
                  type.toLowerCase(Locale.ROOT).split("/", 2)[0].replace("image", "picture");
              media.add(
                  element(kind)
                      .withAttribute("MIMEtype", type)
                      .withAttribute(kind + "URI", file.value("uri").orElse("")));
            });
    if (!media.isEmpty()) {
      parts.add(element("MediaInformation").withChildren(media));
    }
    return element("NotificationEvent")
        .withAttribute("NotificationType", 0)
        .withAttribute("EventType", 1)
        .withAttribute("Validity", NtpTime.seconds(writer.expires))
        .withChildren(parts);
  }

  private OutgoingNotification fitted(Function<Boolean, XmlElement> form)
      throws MalformedException {
    try {
      return notice(form.apply(false));
    } catch (MalformedException tooLong) {
      OutgoingNotification coarse = notice(form.apply(true));
      warnings.accept(
          "its polygons do not fit one message, so the rectangles around them are sent");
      return coarse;
    }
  }

  private OutgoingNotification notice(XmlElement xml) throws MalformedException {
    return new OutgoingNotification(xml, OutgoingNotification.Audience.ALL, true, now);
  }

  /** Some senders go by another name in their own references. */
  private String idOf(Key reference) {
    String own = idOf(cap.sender, reference.id());
    String named = idOf(reference.origin(), reference.id());
    return active.find(own).isPresent() && !active.find(named).isPresent() ? own : named;
  }

  /**
   * An aeaId has few characters to use, and no sender. A test never shares one with a real alert.
   */
  private String idOf(String sender, String identifier) {
    String plain = identifier.replaceAll("[^A-Za-z0-9._-]", "_");
    return String.format(
        Locale.ROOT,
        "%s-%08x",
        plain.substring(0, Math.min(plain.length(), 96)),
        KeyHash.of(identifier + "," + (cap.status == Alert.Status.ACTUAL) + "," + sender)
            & 0xFFFFFFFFL);
  }

  private static XmlElement text(String name, String language, String text) {
    return element(name).withAttribute("lang", language).withText(text);
  }

  private static XmlElement element(String name) {
    return XmlElement.of("", name);
  }
}
