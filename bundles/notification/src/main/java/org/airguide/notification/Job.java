package org.airguide.notification;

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
import org.airguide.wire.Streams;
import org.airguide.wire.model.Tag;
import org.airguide.wire.xml.XmlElement;
import org.airguide.wire.xml.XmlReader;
import org.airguide.wire.xml.XmlWriter;

/** Does what one message asks of the terminal. It is for the receiver's worker alone. */
final class Job implements Subscription {
  private static final int MAX_GUIDE_OBJECT = 2 << 20;

  final Message message;
  private final Actions actions;
  private final Services services;
  private final List<Pointer> pointers = new ArrayList<>();
  private final List<Trigger> triggers = new ArrayList<>();
  private final List<Download> downloads = new ArrayList<>();
  private Subscription request = () -> {};
  private int unfinished;
  private boolean closed;

  Job(Actions actions, Message message) {
    this.actions = actions;
    this.services = actions.services;
    this.message = message;
  }

  void start() throws IOException {
    if (message.body.instructs) {
      Tag root = message.body.tree();
      OmaMessage.Dialect dialect = OmaMessage.Dialect.of(root);
      for (Tag element : Body.some(root, "SessionInformation", this::fault)) {
        pointers.add(new Pointer(element, dialect, this::fault));
      }
      updateGuide(root);
      for (Tag element : Body.some(root, "AuxDataTrigger", this::fault)) {
        triggers.add(new Trigger(services, message, element, this::fault));
      }
    }
    fetchFilters();
  }

  void tick() {
    new ArrayList<>(downloads).forEach(Download::tick);
  }

  @Override
  public void close() {
    closed = true;
    request.close();
    downloads.forEach(Download::close);
  }

  private void updateGuide(Tag root) {
    GuideControl guide = services.control;
    String origin = message.arrival.origin;
    boolean says = !pointers.isEmpty();
    for (Tag child : guide == null ? Collections.<Tag>emptyList() : root.all()) {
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
        if (child.number("version").isPresent() && !id.isEmpty() && id.length() <= Body.MAX_ID) {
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
    Optional<Trigger> next =
        triggers.stream().filter(trigger -> !trigger.locations.isEmpty()).findFirst();
    if (closed) {
      return;
    } else if (!next.isPresent()) {
      download();
      return;
    }
    Trigger trigger = next.get();
    AtomicBoolean read = new AtomicBoolean();
    request =
        services.fetch(
            message,
            trigger.locations.pop(),
            services.settings.maxMessage,
            response -> {
              trigger.addFilters(
                  new Tag(new XmlReader().document(Streams.readAll(response.body()))));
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
      add(pointers, this::take, Optional.empty());
    }
    for (int i = 0; i < triggers.size(); i++) {
      Trigger trigger = triggers.get(i);
      List<Pointer> own =
          triggers.size() == pointers.size() ? pointers.subList(i, i + 1) : pointers;
      List<Pointer> suiting = new ArrayList<>();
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

  private void add(List<Pointer> some, Download.Sink sink, Optional<Trigger> trigger) {

    unfinished++;
    downloads.add(
        new Download(
            services,
            message,
            some.stream()
                .filter(pointer -> pointer.usage != Pointer.Usage.STREAM)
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

  private void take(Pointer.Usage usage, Media file, InputStream in) throws IOException {
    GuideControl control = services.control;
    boolean isGuide =
        usage == Pointer.Usage.GUIDE
            || (file.role().equals("file")
                && (message.kind() == Notification.Kind.GUIDE_UPDATE
                    || (file.mediaType() + " " + file.uri())
                        .matches("(?is).*(sgd[du]|bcast-serviceguide).*")));
    if (usage == Pointer.Usage.MESSAGES) {
      Arrival arrival = new Arrival(Notification.Path.FILE, file.uri());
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
          Streams.readAll(
              Streams.limited(in, MAX_GUIDE_OBJECT, "a guide's object in a notification")));
    }
  }

  private void insert(Trigger trigger) {
    try {
      trigger
          .insertion(!pointers.isEmpty(), actions.files)
          .ifPresent(
              insertion ->
                  actions.dispatcher.post(message, listener -> listener.insert(insertion)));
    } catch (IOException e) {
      services.findings.report(
          NotificationFinding.NOT_KEPT, message.source(), String.valueOf(e.getMessage()));
    }
  }

  private void fault(String detail) {
    services.findings.report(NotificationFinding.BAD_VALUE, message.source(), detail);
  }
}
