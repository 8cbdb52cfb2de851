package org.airguide.notification.action;

import static java.util.Collections.emptyList;
import static java.util.Collections.emptySet;
import static java.util.Collections.singleton;

import java.io.IOException;
import java.io.InputStream;
import java.math.BigInteger;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Supplier;
import org.airguide.api.Subscription;
import org.airguide.api.delivery.FileEntry;
import org.airguide.api.delivery.ObjectAddress;
import org.airguide.api.delivery.ObjectListener;
import org.airguide.api.delivery.ReceivedObject;
import org.airguide.api.delivery.Session;
import org.airguide.api.delivery.SessionRequest;
import org.airguide.api.http.Response;
import org.airguide.api.http.WebAddress;
import org.airguide.base.bytes.BoundedStreams;
import org.airguide.base.concurrent.SubscriptionSet;
import org.airguide.base.mime.MimePart;
import org.airguide.base.mime.Multipart;
import org.airguide.base.model.LenientElement;
import org.airguide.base.text.UntrustedText;
import org.airguide.base.xml.XmlElement;
import org.airguide.base.xml.XmlValues;
import org.airguide.notification.NotificationContext;
import org.airguide.notification.NotificationFinding;
import org.airguide.notification.message.MessageAttachment;
import org.airguide.notification.message.OmaMessageReader;
import org.airguide.notification.message.ReceivedMessage;
import org.airguide.notification.message.SessionInformation;

/**
 * Fetches the files of one message: from the broadcast first, and over HTTP what that has not
 * brought in time. Apart from {@code wants}, it is for the receiver's worker alone.
 */
final class AttachmentDownload implements Subscription {
  private static final long ALERT_WAIT_MILLIS = 5000;
  private static final long LONGEST_MILLIS = 3_600_000;
  private static final long RETRY_MILLIS = 300_000;

  /** Takes a file. */
  interface Sink {
    void take(SessionInformation.Usage usage, MessageAttachment file, InputStream in)
        throws IOException;
  }

  private final NotificationContext context;
  private final ReceivedMessage message;
  private final Sink sink;
  private final Runnable finished;
  private final List<MessageAttachment> missing;
  private final List<Source> sources = new ArrayList<>();
  private final long timeoutMillis;
  private final Map<String, Long> asked = new HashMap<>();
  private Subscription request = () -> {};
  private boolean asking;
  private boolean closed;

  /**
   * Starts nothing before its first tick.
   *
   * @param around gives the sessions to look for media in, if no pointer names one. They may
   *     change.
   * @param finished runs once there is no more to fetch, or to wait for
   */
  AttachmentDownload(
      NotificationContext context,
      ReceivedMessage message,
      List<SessionInformation> sessionElements,
      Supplier<Set<SessionRequest>> around,
      Sink sink,
      Runnable finished) {
    this.context = context;
    this.message = message;
    this.sink = sink;
    this.finished = finished;
    missing = new CopyOnWriteArrayList<>(message.body.attachment);
    timeoutMillis =
        Math.min(
            context.settings.timeoutMillis,
            message.body.isEmergency() ? ALERT_WAIT_MILLIS : Long.MAX_VALUE);
    for (SessionInformation information : sessionElements) {
      sources.add(
          new Source(
              information,
              information.session.map(one -> () -> singleton(SessionRequest.flute(one)))));
    }
    if (sessionElements.isEmpty() && !missing.isEmpty()) {
      SessionInformation none =
          new SessionInformation(
              new LenientElement(XmlElement.of("", "")),
              OmaMessageReader.Dialect.LATER,
              fault -> {});
      // OMA media with a URL and no session are on the interaction channel alone.
      boolean onAir =
          message.alert().isPresent()
              || !missing.stream().allMatch(file -> WebAddress.isWeb(file.uri()));
      sources.add(new Source(none, Optional.of(around).filter(any -> onAir)));
    }
  }

  void tick() {
    if (closed) {
      return;
    }
    for (Source source : new ArrayList<>(sources)) {
      if (source.tick()) {
        source.close();
        sources.remove(source);
      }
    }
    if (sources.isEmpty()) {
      missing.forEach(file -> giveUp(file.uri()));
      close();
      finished.run();
    }
  }

  @Override
  public void close() {
    closed = true;
    request.close();
    sources.forEach(Source::close);
  }

  private void giveUp(String what) {
    context.findings.report(
        NotificationFinding.NO_FILE,
        message.source(),
        UntrustedText.excerpt(what) + " of " + message + " has not arrived");
  }

  /** Tells whether it has asked. */
  private boolean ask(String url, NotificationContext.Use use) {
    long now = context.clock.elapsedMillis();
    if (asking || now < asked.getOrDefault(url, Long.MIN_VALUE)) {
      return asking;
    }
    asked.put(url, now + RETRY_MILLIS);
    asking = true;
    request =
        context.fetch(
            message,
            url,
            context.settings.maxFile,
            use,
            () -> {
              asking = false;
              tick();
            });
    return true;
  }

  private void keep(SessionInformation.Usage usage, MessageAttachment file, InputStream in)
      throws IOException {
    if (!closed) {
      sink.take(
          usage,
          file,
          BoundedStreams.limited(in, context.settings.maxFile, "a notification's file"));
      missing.remove(file);
    }
  }

  private Optional<MessageAttachment> missingAt(String location) {
    return missing.stream().filter(file -> file.isAt(location)).findFirst();
  }

  /** One pointer's objects. */
  private final class Source implements ObjectListener {
    private final SessionInformation information;
    private final Optional<Supplier<Set<SessionRequest>>> requests;
    private final Set<BigInteger> awaited = ConcurrentHashMap.newKeySet();
    private final SubscriptionSet<SessionRequest> open = new SubscriptionSet<>();

    /** Whether it names neither objects nor media, and so takes whatever its session has. */
    private final boolean takesAll;

    private long beganAt = Long.MIN_VALUE;
    private long heardAt;
    private boolean hasTable;
    private boolean hasAny;
    private boolean fetched;

    Source(SessionInformation information, Optional<Supplier<Set<SessionRequest>>> requests) {
      this.information = information;
      this.requests = requests;
      awaited.addAll(information.tois);
      takesAll =
          awaited.isEmpty()
              && (missing.isEmpty() || information.usage != SessionInformation.Usage.FILES);
    }

    /** Tells whether it is over. */
    boolean tick() {
      Optional<Instant> time = context.clock.now();
      long now = context.clock.elapsedMillis();
      if (time.isPresent()
          && information.validity.start().filter(time.get()::isBefore).isPresent()) {
        return false;
      }
      boolean ended =
          time.isPresent() && information.validity.end().filter(time.get()::isAfter).isPresent();
      if (beganAt == Long.MIN_VALUE) {
        beganAt = now;
        heardAt = now;
      }
      boolean futile = ended || !requests.isPresent();
      boolean quiet = now - heardAt >= timeoutMillis;
      listen(futile, quiet);
      boolean lacks =
          takesAll
              ? !hasAny && !fetched
              : information.tois.isEmpty() ? !missing.isEmpty() : !awaited.isEmpty() && !fetched;
      boolean waits =
          (information.validity.end().isPresent() && time.isPresent())
              ? !ended
              : now - beganAt < LONGEST_MILLIS;
      if (!lacks && (!fetched || missing.isEmpty())) {
        // More may follow in a session that does not say what it has.
        return !takesAll
            || fetched
            || ended
            || (information.usage == SessionInformation.Usage.MESSAGES ? !waits : quiet);
      }

      if ((futile || quiet || message.arrival.recorded) && askServers()) {
        return false;
      }
      boolean over = !waits || (futile && (asked.isEmpty() || message.arrival.recorded));
      if (over && lacks && (takesAll || !information.tois.isEmpty())) {
        giveUp(information.session.map(Session::toString).orElse("the session"));
      }
      return over;
    }

    void close() {
      listen(true, false);
    }

    /**
     * A message does not say whether its session has a file table, so one that shows none may be
     * plain ALC.
     */
    private void listen(boolean over, boolean quiet) {
      Set<SessionRequest> wanted = new LinkedHashSet<>(over ? emptySet() : requests.get().get());
      information
          .session
          .map(session -> SessionRequest.alc(session, emptyList()))
          .filter(plain -> !over && (open.has(plain) || (quiet && !hasTable)))
          .ifPresent(wanted::add);
      open.keep(wanted, one -> context.receiver.subscribe(one, this));
    }

    /** An AlternativeURI is the object itself, or the base of the media's names. */
    private boolean askServers() {
      String base = information.alternative.orElse("");
      if (!base.isEmpty()
          && !base.endsWith("/")
          && !fetched
          && ask(base, response -> takeAlternative(base, response))) {
        return true;
      }
      for (MessageAttachment file : missing) {
        String url = !file.alternative.isEmpty() ? file.alternative : file.uri();
        if (!WebAddress.isWeb(url) && !base.isEmpty()) {
          url = base.substring(0, base.lastIndexOf('/') + 1) + url;
        }
        if ((WebAddress.isWeb(url) || message.arrival.server.isPresent())
            && ask(url, response -> keep(SessionInformation.Usage.FILES, file, response.body()))) {
          return true;
        }
      }
      return false;
    }

    private void takeAlternative(String url, Response response) throws IOException {
      String type = response.header("Content-Type").orElse("");
      if (type.toLowerCase(Locale.ROOT).startsWith("multipart/")) {
        for (MimePart part : Multipart.read(type, response::body).parts()) {
          keep(
              information.usage,
              describe(part.location(), part.headers().get("Content-Type").orElse(""), false),
              part.open());
        }
      } else {
        keep(information.usage, describe(url, type, true), response.body());
      }
      fetched = true;
    }

    /** Where there is one object and one medium, they are the same, whatever their names. */
    private MessageAttachment describe(String location, String type, boolean isOnly) {
      Optional<MessageAttachment> named = missingAt(location);
      if (!named.isPresent()
          && isOnly
          && message.body.attachment.size() == 1
          && information.usage == SessionInformation.Usage.FILES) {
        named = missing.stream().findFirst();
      }
      return named.orElseGet(() -> new MessageAttachment(location, type, "file"));
    }

    @Override
    public boolean wants(ObjectAddress object) {
      FileEntry entry = object.entry();
      long length = XmlValues.unsigned(entry.attribute("Content-Length").orElse("")).orElse(0);
      boolean wanted =
          takesAll
              || awaited.contains(entry.toi())
              || missingAt(entry.location().orElse("")).isPresent();
      if (wanted && length > context.settings.maxFile) {
        context.findings.report(
            NotificationFinding.LIMIT,
            object.toString(),
            "left out: past the limit of "
                + context.settings.maxFile
                + " bytes for a notification's file");
      }
      return wanted && length <= context.settings.maxFile;
    }

    @Override
    public void received(ReceivedObject object) {
      FileEntry entry = object.address().entry();
      boolean isOnly = information.tois.equals(singleton(entry.toi()));
      try (InputStream in = object.open()) {
        if (wants(object.address())) {
          keep(
              information.usage,
              describe(
                  entry.location().orElse("TOI " + entry.toi()),
                  entry.contentType().orElse(""),
                  isOnly),
              in);
        }
      } catch (IOException e) {
        context.findings.report(
            NotificationFinding.NOT_KEPT,
            object.address().toString(),
            String.valueOf(e.getMessage()));
      }
      awaited.remove(entry.toi());
      hasAny = true;
      heardAt = context.clock.elapsedMillis();
      AttachmentDownload.this.tick();
    }

    @Override
    public void progressed(ObjectAddress object, long received, long total) {
      heardAt = context.clock.elapsedMillis();
    }

    @Override
    public void fileTable(ReceivedObject table, int instanceId) {
      hasTable = true;
    }
  }
}
