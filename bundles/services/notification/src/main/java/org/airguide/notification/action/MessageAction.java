package org.airguide.notification.action;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toList;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import org.airguide.api.Subscription;
import org.airguide.api.delivery.Session;
import org.airguide.api.delivery.SessionRequest;
import org.airguide.api.guide.GuideControl;
import org.airguide.api.model.Key;
import org.airguide.api.notification.Notification;
import org.airguide.base.bytes.BoundedStreams;
import org.airguide.base.model.LenientElement;
import org.airguide.base.xml.XmlElement;
import org.airguide.base.xml.XmlReader;
import org.airguide.base.xml.XmlWriter;
import org.airguide.notification.NotificationContext;
import org.airguide.notification.NotificationFinding;
import org.airguide.notification.message.AuxDataTrigger;
import org.airguide.notification.message.MessageArrival;
import org.airguide.notification.message.MessageAttachment;
import org.airguide.notification.message.MessageBody;
import org.airguide.notification.message.OmaMessageReader;
import org.airguide.notification.message.ReceivedMessage;
import org.airguide.notification.message.SessionInformation;

/** Does what one message asks of the terminal. It is for the receiver's worker alone. */
final class MessageAction implements Subscription {
  private static final int MAX_GUIDE_OBJECT = 2 << 20;

  final ReceivedMessage message;
  private final ActionRunner actions;
  private final NotificationContext context;
  private final List<SessionInformation> sessionElements = new ArrayList<>();
  private final List<AuxDataTrigger> triggers = new ArrayList<>();
  private final List<AttachmentDownload> downloads = new ArrayList<>();
  private Subscription request = () -> {};
  private int unfinished;
  private boolean closed;

  MessageAction(ActionRunner actions, ReceivedMessage message) {
    this.actions = actions;
    this.context = actions.context;
    this.message = message;
  }

  void start() throws IOException {
    if (message.body.instructs) {
      LenientElement root = message.body.tree();
      OmaMessageReader.Dialect dialect = OmaMessageReader.Dialect.of(root);
      for (LenientElement element : MessageBody.some(root, "SessionInformation", this::fault)) {
        sessionElements.add(new SessionInformation(element, dialect, this::fault));
      }
      updateGuide(root);
      for (LenientElement element : MessageBody.some(root, "AuxDataTrigger", this::fault)) {
        triggers.add(new AuxDataTrigger(context, message, element, this::fault));
      }
    }
    fetchFilters();
  }

  void tick() {
    new ArrayList<>(downloads).forEach(AttachmentDownload::tick);
  }

  @Override
  public void close() {
    closed = true;
    request.close();
    downloads.forEach(AttachmentDownload::close);
  }

  private void updateGuide(LenientElement root) {
    GuideControl guide = context.control;
    String origin = message.arrival.origin;
    boolean says = !sessionElements.isEmpty();
    for (LenientElement child :
        guide == null ? Collections.<LenientElement>emptyList() : root.all()) {
      GuideControl control = requireNonNull(guide);
      if (child.is("SGDD") || child.is("ServiceGuideDeliveryDescriptor")) {
        XmlElement descriptor =
            child.xml().child("ServiceGuideDeliveryDescriptor").orElse(child.xml());
        control.apply(
            origin,
            message.source(),
            XmlWriter.document(
                descriptor.withName(descriptor.namespace(), "ServiceGuideDeliveryDescriptor")));
      } else if (child.is("Fragment")) {
        child
            .all()
            .forEach(
                fragment ->
                    control.apply(origin, message.source(), XmlWriter.document(fragment.xml())));
        if (child.text().trim().startsWith("<")) {
          control.apply(origin, message.source(), child.text().trim().getBytes(UTF_8));
        }
      } else if (child.is("FragmentReference") || child.is("FragmentID")) {
        String id = child.attribute("id").orElse(child.text().trim());
        if (child.number("version").isPresent()
            && !id.isEmpty()
            && id.length() <= MessageBody.MAX_ID) {
          control.expect(new Key(origin, id), child.number("version").getAsLong() & 0xFFFFFFFFL);
        } else {
          control.refresh(origin);
        }
      } else if (child.is("SGDDReference")) {
        control.refresh(origin);
      } else {
        continue;
      }
      says = true;
    }
    if (guide != null && !says && message.kind() == Notification.Kind.GUIDE_UPDATE) {
      guide.refresh(origin);
    }
  }

  private void fetchFilters() {
    Optional<AuxDataTrigger> next =
        triggers.stream().filter(trigger -> !trigger.locations.isEmpty()).findFirst();
    if (closed) {
      return;
    } else if (!next.isPresent()) {
      download();
      return;
    }
    AuxDataTrigger trigger = next.get();
    AtomicBoolean read = new AtomicBoolean();
    request =
        context.fetch(
            message,
            trigger.locations.pop(),
            context.settings.maxMessage,
            response -> {
              trigger.addFilters(
                  new LenientElement(
                      new XmlReader().document(BoundedStreams.readAll(response.body()))));
              read.set(true);
            },
            () -> {
              if (!read.get()) {
                trigger.addUnknownFilter();
              }
              fetchFilters();
            });
  }

  /**
   * Several triggers take the sessions in turn if there are as many of each, and else share them.
   */
  private void download() {
    if (triggers.isEmpty()) {
      add(sessionElements, this::take, Optional.empty());
    }
    for (int i = 0; i < triggers.size(); i++) {
      AuxDataTrigger trigger = triggers.get(i);
      List<SessionInformation> own =
          triggers.size() == sessionElements.size()
              ? sessionElements.subList(i, i + 1)
              : sessionElements;
      List<SessionInformation> suiting = new ArrayList<>();
      for (int n = 0; n < own.size(); n++) {
        if (trigger.suits(n, own.size())) {
          suiting.add(own.get(n));
        }
      }
      add(
          suiting,
          (usage, file, in) -> {
            actions.files.keepAuxiliary(trigger.contentId, file, in);
            actions.dispatcher.post(message, listener -> listener.fetched(message, file));
          },
          Optional.of(trigger));
    }
    tick();
  }

  private void add(
      List<SessionInformation> some,
      AttachmentDownload.Sink sink,
      Optional<AuxDataTrigger> trigger) {

    unfinished++;
    downloads.add(
        new AttachmentDownload(
            context,
            message,
            some.stream()
                .filter(information -> information.usage != SessionInformation.Usage.STREAM)
                .collect(toList()),
            this::sessionsAround,
            sink,
            () -> {
              trigger.ifPresent(this::insert);
              if (--unfinished == 0) {
                actions.finished(this);
              }
            }));
  }

  private Set<SessionRequest> sessionsAround() {
    Set<SessionRequest> around = new LinkedHashSet<>(actions.sessions.get());
    message.arrival.flow.ifPresent(flow -> around.add(SessionRequest.flute(Session.anyOn(flow))));
    return around;
  }

  private void take(SessionInformation.Usage usage, MessageAttachment file, InputStream in)
      throws IOException {
    GuideControl control = context.control;
    boolean isGuide =
        usage == SessionInformation.Usage.GUIDE
            || (file.role().equals("file")
                && (message.kind() == Notification.Kind.GUIDE_UPDATE
                    || (file.mediaType() + " " + file.uri())
                        .matches("(?is).*(sgd[du]|bcast-serviceguide).*")));
    if (usage == SessionInformation.Usage.MESSAGES) {
      MessageArrival arrival = new MessageArrival(Notification.Path.FILE, file.uri());
      arrival.origin = message.arrival.origin;
      arrival.recorded = message.arrival.recorded;
      actions.taker.take(in, arrival, false);
    } else if (!isGuide) {
      actions.files.keep(message, file, in);
      actions.dispatcher.post(message, listener -> listener.fetched(message, file));
    } else if (control != null) {
      control.apply(
          message.arrival.origin,
          file.uri(),
          BoundedStreams.readAll(
              BoundedStreams.limited(in, MAX_GUIDE_OBJECT, "a guide's object in a notification")));
    }
  }

  private void insert(AuxDataTrigger trigger) {
    try {
      trigger
          .insertion(!sessionElements.isEmpty(), actions.files)
          .ifPresent(
              insertion ->
                  actions.dispatcher.post(message, listener -> listener.insert(insertion)));
    } catch (IOException e) {
      context.findings.report(
          NotificationFinding.NOT_KEPT, message.source(), String.valueOf(e.getMessage()));
    }
  }

  private void fault(String detail) {
    context.findings.report(NotificationFinding.BAD_VALUE, message.source(), detail);
  }
}
