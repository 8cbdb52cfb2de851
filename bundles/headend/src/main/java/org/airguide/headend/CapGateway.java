package org.airguide.headend;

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
import org.airguide.wire.Hash;
import org.airguide.wire.MalformedException;
import org.airguide.wire.Ntp;
import org.airguide.wire.Serial;
import org.airguide.wire.Text;
import org.airguide.wire.model.CapAlert;
import org.airguide.wire.model.NotificationFields;
import org.airguide.wire.model.Tag;
import org.airguide.wire.xml.XmlElement;

/** Puts one CAP alert on air: in the AEAT where the bearer has one, or else as an OMA message. */
final class CapGateway {
  private final CapAlert cap;
  private final Choices choices;
  private final NoticeBoard board;
  private final Instant now;
  private final Instant sent;
  private final AeaWriter writer;
  private final Consumer<String> warnings;

  CapGateway(Tag root, Station station, Instant now, Consumer<String> warnings)
      throws MalformedException {
    this.cap = new CapAlert(root, warnings);
    this.choices = station.choices;
    this.board = station.notices;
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
    } else if (!cap.scope.equals("public") && !choices.signalsAlerts()) {
      throw new MalformedException(
          "the CAP alert's scope is "
              + Text.excerpt(cap.scope)
              + ", and an OMA message reaches everyone");
    }
  }

  /** Gives what is new on air. */
  List<Notice> send(boolean keep) throws IOException {
    if (cap.type != CapAlert.Type.CANCEL && !now.isBefore(writer.expires)) {
      warnings.accept(
          "the alert expired at "
              + writer.expires
              + ", so a receiver that knows the time will not show it");
    }
    synchronized (board) {
      String id = idOf(cap.sender, cap.identifier);
      List<String> earlier = cap.references.stream().map(this::idOf).distinct().collect(toList());
      if (cap.type != CapAlert.Type.CANCEL) {
        earlier.remove(id);
      }
      if (cap.type != CapAlert.Type.CANCEL
          && board.inForce().stream()
              .anyMatch(one -> !one.id.equals(id) && one.chain().equals(id))) {
        throw new MalformedException("the alert's update or cancellation is on air");
      }
      Set<String> removed = new HashSet<>();
      List<Notice> notices =
          choices.signalsAlerts() ? asAeas(id, earlier, removed) : asMessages(id, earlier);
      return board.put(notices, removed, keep);
    }
  }

  /**
   * An AEA refers to one alert, and a receiver ends that one's whole chain. So an update refers to
   * the start of its chain, and cancels what else it names.
   */
  private List<Notice> asAeas(String id, List<String> earlier, Set<String> removed)
      throws MalformedException {
    List<Notice> others = board.inForce();
    others.removeIf(one -> !one.isAea() || one.id.equals(id) || one.cancels());
    List<Notice> named = others.stream().filter(one -> earlier.contains(one.id)).collect(toList());
    named.sort(Comparator.comparingInt(one -> earlier.indexOf(one.id)));
    List<String> chains = named.stream().map(Notice::chain).distinct().collect(toList());
    List<Notice> notices = new ArrayList<>();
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
          board.find(id).isPresent()
              ? board.find(id).map(Notice::chain).filter(first -> !first.equals(id))
              : chains.isEmpty()
                  ? earlier.stream()
                      .limit(1)
                      .filter(
                          first ->
                              board.inForce().stream().noneMatch(one -> one.chain().equals(first)))
                      .findAny()
                  : Optional.of(chains.get(0));
      chain.ifPresent(chains::remove);
      notices.add(
          fitted(coarse -> AeaWriter.table(singletonList(writer.alert(id, chain, coarse)))));
    }
    for (String chain : chains) {
      notices.add(notice(AeaWriter.table(singletonList(writer.cancellation(chain)))));
    }
    for (Notice one : board.inForce()) {
      if (one.isAea()
          && (named.contains(one) || (!one.cancels() && chains.contains(one.chain())))) {
        removed.add(one.id);
      }
    }
    return notices;
  }

  /** OMA has no references. Each message that ends gets a later version that has expired. */
  private List<Notice> asMessages(String id, List<String> earlier) throws MalformedException {
    List<Notice> notices = new ArrayList<>();
    Events events = new Events(choices);
    long version = Ntp.seconds(sent);
    if (cap.type != CapAlert.Type.CANCEL) {
      XmlElement message = events.message(new Tag(event()), id, version);
      XmlElement extension = XmlElement.of(message.namespace(), "PrivateExt");
      notices.add(fitted(coarse -> message.plus(extension.plus(writer.particulars(id, coarse)))));
    }
    XmlElement withdrawal =
        element("NotificationEvent")
            .withAttribute("NotificationType", 1)
            .withAttribute(
                "Validity", Ntp.seconds((sent.isBefore(now) ? sent : now).minusSeconds(3600)));
    for (String ended : earlier) {
      Optional<Notice> held = board.find(ended);
      if (!held.filter(one -> one.eventType != 1 || Serial.isAfter(one.version, version, 32))
          .isPresent()) {
        notices.add(
            notice(events.message(new Tag(withdrawal), ended, (version + 1) & 0xFFFFFFFFL)));
      }
    }
    return notices;
  }

  /** The alert as a NotificationEvent, of which {@link Events} makes either dialect. */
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
        .withAttribute("Validity", Ntp.seconds(writer.expires))
        .withChildren(parts);
  }

  private Notice fitted(Function<Boolean, XmlElement> form) throws MalformedException {
    try {
      return notice(form.apply(false));
    } catch (MalformedException tooLong) {
      Notice coarse = notice(form.apply(true));
      warnings.accept(
          "its polygons do not fit one message, so the rectangles around them are sent");
      return coarse;
    }
  }

  private Notice notice(XmlElement xml) throws MalformedException {
    return new Notice(xml, Notice.Audience.ALL, true, now);
  }

  /** Some senders go by another name in their own references. */
  private String idOf(Key reference) {
    String own = idOf(cap.sender, reference.id());
    String named = idOf(reference.origin(), reference.id());
    return board.find(own).isPresent() && !board.find(named).isPresent() ? own : named;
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
        Hash.of(identifier + "," + (cap.status == Alert.Status.ACTUAL) + "," + sender)
            & 0xFFFFFFFFL);
  }

  private static XmlElement text(String name, String language, String text) {
    return element(name).withAttribute("lang", language).withText(text);
  }

  private static XmlElement element(String name) {
    return XmlElement.of("", name);
  }
}
