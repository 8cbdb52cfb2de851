package org.airguide.notification;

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
import org.airguide.wire.Streams;
import org.airguide.wire.Text;
import org.airguide.wire.mime.Multipart;
import org.airguide.wire.mime.Part;
import org.airguide.wire.model.Tag;
import org.airguide.wire.port.Held;
import org.airguide.wire.xml.Values;
import org.airguide.wire.xml.XmlElement;

/**
 * Fetches the files of one message: from the broadcast first, and over HTTP what that has not
 * brought in time. Apart from {@code wants}, it is for the receiver's worker alone.
 */
final class Download implements Subscription {
  private static final long ALERT_PATIENCE_MILLIS = 5000;
  private static final long LONGEST_MILLIS = 3_600_000;
  private static final long RETRY_MILLIS = 300_000;

  /** Takes a file. */
  interface Sink {
    void take(Pointer.Usage usage, Media file, InputStream in) throws IOException;
  }

  private final Services services;
  private final Message message;
  private final Sink sink;
  private final Runnable finished;
  private final List<Media> missing;
  private final List<Source> sources = new ArrayList<>();
  private final long patienceMillis;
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
  Download(
      Services services,
      Message message,
      List<Pointer> pointers,
      Supplier<Set<SessionRequest>> around,
      Sink sink,
      Runnable finished) {
    this.services = services;
    this.message = message;
    this.sink = sink;
    this.finished = finished;
    missing = new CopyOnWriteArrayList<>(message.body.media);
    patienceMillis =
        Math.min(
            services.settings.patienceMillis,
            message.body.isEmergency() ? ALERT_PATIENCE_MILLIS : Long.MAX_VALUE);
    for (Pointer pointer : pointers) {
      sources.add(
          new Source(
              pointer, pointer.session.map(one -> () -> singleton(SessionRequest.flute(one)))));
    }
    if (pointers.isEmpty() && !missing.isEmpty()) {
      Pointer none =
          new Pointer(new Tag(XmlElement.of("", "")), OmaMessage.Dialect.LATER, fault -> {});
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
    services.findings.report(
        NotificationFinding.NO_FILE,
        message.source(),
        Text.excerpt(what) + " of " + message + " has not arrived");
  }

  /** Tells whether it has asked. */
  private boolean ask(String url, Services.Use use) {
    long now = services.clock.elapsedMillis();
    if (asking || now < asked.getOrDefault(url, Long.MIN_VALUE)) {
      return asking;
    }
    asked.put(url, now + RETRY_MILLIS);
    asking = true;
    request =
        services.fetch(
            message,
            url,
            services.settings.maxFile,
            use,
            () -> {
              asking = false;
              tick();
            });
    return true;
  }

  private void keep(Pointer.Usage usage, Media file, InputStream in) throws IOException {
    if (!closed) {
      sink.take(
          usage, file, Streams.limited(in, services.settings.maxFile, "a notification's file"));
      missing.remove(file);
    }
  }

  private Optional<Media> missingAt(String location) {
    return missing.stream().filter(file -> file.isAt(location)).findFirst();
  }

  /** One pointer's objects. */
  private final class Source implements ObjectListener {
    private final Pointer pointer;
    private final Optional<Supplier<Set<SessionRequest>>> requests;
    private final Set<BigInteger> awaited = ConcurrentHashMap.newKeySet();
    private final Held<SessionRequest> open = new Held<>();

    /** Whether it names neither objects nor media, and so takes whatever its session has. */
    private final boolean takesAll;

    private long beganAt = Long.MIN_VALUE;
    private long heardAt;
    private boolean hasTable;
    private boolean hasAny;
    private boolean fetched;

    Source(Pointer pointer, Optional<Supplier<Set<SessionRequest>>> requests) {
      this.pointer = pointer;
      this.requests = requests;
      awaited.addAll(pointer.tois);
      takesAll = awaited.isEmpty() && (missing.isEmpty() || pointer.usage != Pointer.Usage.FILES);
    }

    /** Tells whether it is over. */
    boolean tick() {
      Optional<Instant> time = services.clock.now();
      long now = services.clock.elapsedMillis();
      if (time.isPresent() && pointer.validity.start().filter(time.get()::isBefore).isPresent()) {
        return false;
      }
      boolean ended =
          time.isPresent() && pointer.validity.end().filter(time.get()::isAfter).isPresent();
      if (beganAt == Long.MIN_VALUE) {
        beganAt = now;
        heardAt = now;
      }
      boolean hopeless = ended || !requests.isPresent();
      boolean quiet = now - heardAt >= patienceMillis;
      listen(hopeless, quiet);
      boolean lacks =
          takesAll
              ? !hasAny && !fetched
              : pointer.tois.isEmpty() ? !missing.isEmpty() : !awaited.isEmpty() && !fetched;
      boolean waits =
          (pointer.validity.end().isPresent() && time.isPresent())
              ? !ended
              : now - beganAt < LONGEST_MILLIS;
      if (!lacks && (!fetched || missing.isEmpty())) {
        // More may follow in a session that does not say what it has.
        return !takesAll
            || fetched
            || ended
            || (pointer.usage == Pointer.Usage.MESSAGES ? !waits : quiet);
      }

      if ((hopeless || quiet || message.arrival.recorded) && askServers()) {
        return false;
      }
      boolean over = !waits || (hopeless && (asked.isEmpty() || message.arrival.recorded));
      if (over && lacks && (takesAll || !pointer.tois.isEmpty())) {
        giveUp(pointer.session.map(Session::toString).orElse("the session"));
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
      pointer
          .session
          .map(session -> SessionRequest.alc(session, emptyList()))
          .filter(plain -> !over && (open.has(plain) || (quiet && !hasTable)))
          .ifPresent(wanted::add);
      open.keep(wanted, one -> services.receiver.subscribe(one, this));
    }

    /** An AlternativeURI is the object itself, or the base of the media's names. */
    private boolean askServers() {
      String base = pointer.alternative.orElse("");
      if (!base.isEmpty()
          && !base.endsWith("/")
          && !fetched
          && ask(base, response -> takeAlternative(base, response))) {
        return true;
      }
      for (Media file : missing) {
        String url = !file.alternative.isEmpty() ? file.alternative : file.uri();
        if (!WebAddress.isWeb(url) && !base.isEmpty()) {
          url = base.substring(0, base.lastIndexOf('/') + 1) + url;
        }
        if ((WebAddress.isWeb(url) || message.arrival.server.isPresent())
            && ask(url, response -> keep(Pointer.Usage.FILES, file, response.body()))) {
          return true;
        }
      }
      return false;
    }

    private void takeAlternative(String url, Response response) throws IOException {
      String type = response.header("Content-Type").orElse("");
      if (type.toLowerCase(Locale.ROOT).startsWith("multipart/")) {
        for (Part part : Multipart.read(type, response::body).parts()) {
          keep(
              pointer.usage,
              describe(part.location(), part.headers().get("Content-Type").orElse(""), false),
              part.open());
        }
      } else {
        keep(pointer.usage, describe(url, type, true), response.body());
      }
      fetched = true;
    }

    /** Where there is one object and one medium, they are the same, whatever their names. */
    private Media describe(String location, String type, boolean isOnly) {
      Optional<Media> named = missingAt(location);
      if (!named.isPresent()
          && isOnly
          && message.body.media.size() == 1
          && pointer.usage == Pointer.Usage.FILES) {
        named = missing.stream().findFirst();
      }
      return named.orElseGet(() -> new Media(location, type, "file"));
    }

    @Override
    public boolean wants(ObjectAddress object) {
      FileEntry entry = object.entry();
      long length = Values.unsigned(entry.attribute("Content-Length").orElse("")).orElse(0);
      boolean wanted =
          takesAll
              || awaited.contains(entry.toi())
              || missingAt(entry.location().orElse("")).isPresent();
      if (wanted && length > services.settings.maxFile) {
        services.findings.report(
            NotificationFinding.LIMIT,
            object.toString(),
            "left out: past the limit of "
                + services.settings.maxFile
                + " bytes for a notification's file");
      }
      return wanted && length <= services.settings.maxFile;
    }

    @Override
    public void received(ReceivedObject object) {
      FileEntry entry = object.address().entry();
      boolean isOnly = pointer.tois.equals(singleton(entry.toi()));
      try (InputStream in = object.open()) {
        if (wants(object.address())) {
          keep(
              pointer.usage,
              describe(
                  entry.location().orElse("TOI " + entry.toi()),
                  entry.contentType().orElse(""),
                  isOnly),
              in);
        }
      } catch (IOException e) {
        services.findings.report(
            NotificationFinding.NOT_KEPT,
            object.address().toString(),
            String.valueOf(e.getMessage()));
      }
      awaited.remove(entry.toi());
      hasAny = true;
      heardAt = services.clock.elapsedMillis();
      Download.this.tick();
    }

    @Override
    public void progressed(ObjectAddress object, long received, long total) {
      heardAt = services.clock.elapsedMillis();
    }

    @Override
    public void fileTable(ReceivedObject table, int instanceId) {
      hasTable = true;
    }
  }
}
