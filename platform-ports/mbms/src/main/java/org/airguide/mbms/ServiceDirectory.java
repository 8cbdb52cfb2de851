package org.airguide.mbms;

import static java.util.Objects.requireNonNull;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.airguide.api.Subscription;
import org.airguide.api.bearer.Flow;
import org.airguide.api.delivery.Announcements;
import org.airguide.api.delivery.Discovery;
import org.airguide.api.delivery.EntryPoint;
import org.airguide.api.delivery.ObjectAddress;
import org.airguide.api.delivery.ObjectListener;
import org.airguide.api.delivery.ReceivedObject;
import org.airguide.api.delivery.Receiver;
import org.airguide.api.delivery.Session;
import org.airguide.api.delivery.SessionRequest;
import org.airguide.api.finding.Findings;
import org.airguide.api.http.FileRepair;
import org.airguide.api.inspect.SignallingDescriber;
import org.airguide.api.time.ReceiverClock;
import org.airguide.base.bytes.BoundedStreams;
import org.airguide.base.bytes.Compression;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.carousel.CarouselRounds;
import org.airguide.base.carousel.RoundListener;
import org.airguide.base.carousel.SessionContents;
import org.airguide.base.concurrent.SubscriptionSet;
import org.airguide.base.mime.MetadataEnvelope;
import org.airguide.base.mime.Multipart;
import org.airguide.base.port.EntryPointPublisher;
import org.airguide.base.text.UntrustedText;
import org.airguide.base.xml.XmlReader;
import org.jspecify.annotations.Nullable;

/**
 * The services that announcements give, live or recorded, and the guides among them. It changes on
 * the receiver's worker, and any thread may call its public methods.
 */
public final class ServiceDirectory implements Discovery, AutoCloseable {
  private static final int MAX_CHANNELS = 64;
  private static final int MAX_FILES = 1024;
  private static final long MAX_BYTES = 1 << 20;

  /** An announcement's session, or one saved file. */
  static final class Channel {
    final String name;
    final String place;
    final AnnouncementMetadata metadata = new AnnouncementMetadata();
    final SessionContents files;

    /** Where its guides are heard. Each recording is a place of its own, so that several merge. */
    String heardAt = "";

    List<UserService> services = Collections.emptyList();

    /** Counts the changes of its services. */
    long issue;

    Channel(String name, String place, CarouselRounds rounds) {
      this.files = new SessionContents(rounds, Collections.emptyMap(), (file, presence) -> {});
      this.name = name;
      this.place = place;
    }
  }

  final Map<String, Channel> channels = new LinkedHashMap<>();

  /** Are run on the worker after a channel has changed. */
  final List<Runnable> observers = new ArrayList<>();

  private final Receiver receiver;
  private final CarouselRounds rounds;
  private final ReceiverClock clock;
  private final Findings findings;
  private final SessionRequest entry;
  private final EntryPointPublisher published;
  private final ObjectListener listener = new FileListener();
  private final Subscription recordingFeed;
  private final SubscriptionSet<List<Object>> procedures = new SubscriptionSet<>();
  private @Nullable FileRepair repair;
  private volatile List<UserService> services = Collections.emptyList();
  private volatile Set<Integer> here = Collections.emptySet();
  private volatile boolean closed;
  private int recordings;

  /** Takes the session of the announcement, which is opened only by {@link #setLive}. */
  public ServiceDirectory(
      Receiver receiver, ReceiverClock clock, Findings findings, Session announcement) {
    this.receiver = receiver;
    this.rounds = new CarouselRounds((session, toi) -> receiver.askAgain(session, toi, listener));
    this.clock = clock;
    this.findings = findings;
    this.entry = SessionRequest.flute(announcement);
    this.published = new EntryPointPublisher(receiver, () -> receiver.subscribe(entry, listener));
    this.recordingFeed = receiver.overhear(listener);
  }

  /** Says whether to open the announcement on the bearers. What was found stays either way. */
  public void setLive(boolean wanted) {
    published.setLive(wanted && !closed);
  }

  /** Gives it the service that repairs files, or takes that away. */
  public void setRepair(@Nullable FileRepair service) {
    receiver.execute(
        () -> {
          procedures.keep(Collections.emptySet(), key -> () -> {});
          repair = service;
          publish();
        });
  }

  @Override
  public boolean isSearching() {
    return published.isLive();
  }

  @Override
  public Subscription start(Receiver unused, Announcements announcements) {
    return published.to(announcements);
  }

  @Override
  public void close() {
    closed = true;
    setLive(false);
    recordingFeed.close();
    receiver.execute(
        () -> {
          services = Collections.emptyList();
          publish();
        });
  }

  /** The service areas that the modem is in, or none if that is unknown. */
  Set<Integer> here() {
    return here;
  }

  void moved(Set<Integer> areas) {
    here = areas;
  }

  Flow announcementFlow() {
    return entry.session().flow();
  }

  /** The services as last announced. The same list is given until they change. */
  List<UserService> services() {
    return services;
  }

  /** Lets time take effect. It is for the worker. */
  void tick() {
    for (Channel channel : channels.values()) {
      if (channel.metadata.advance(clock.now())) {
        resolve(channel, channel.name);
      }
    }
    publish();
  }

  private void take(ObjectAddress address, AnnouncementFile file) {
    String name = nameOf(address);
    String key = keyOf(address);
    if (channels.size() == MAX_CHANNELS && !channels.containsKey(key)) {
      findings.report(
          MbmsFinding.LIMIT, name, "the announcements are past the limit of " + MAX_CHANNELS);
      return;
    }
    Channel channel =
        channels.computeIfAbsent(key, any -> new Channel(name, address.place(), rounds));
    long others =
        channels.values().stream().mapToLong(one -> one.metadata.bytes()).sum()
            - channel.metadata.bytes();
    String location = address.entry().location().orElse("");
    channel.heardAt =
        "mbms " + key + (clock.followsRecording() ? " in recording " + (recordings + 1) : "");
    if (channel.files.names().size() < MAX_FILES) {
      channel.files.put(location, address);
    }
    channel.metadata.take(
        location,
        file,
        rounds.contest(address),
        clock.now(),
        MAX_BYTES - others,
        findings,
        address.toString());
    resolve(channel, address.toString());
  }

  private static String nameOf(ObjectAddress address) {
    return address
        .session()
        .map(session -> address.place() + " TSI " + session.tsi().orElse(0))
        .orElse(address.toString());
  }

  private static String keyOf(ObjectAddress address) {
    return address.place() + " " + nameOf(address);
  }

  private void resolve(Channel channel, String where) {
    try {
      channel.services =
          UserService.all(
              channel.metadata, detail -> findings.report(MbmsFinding.MISSING, where, detail));
    } catch (MalformedException e) {
      throw new AssertionError("each fragment was checked when it came", e);
    }
    channel.issue++;
    services =
        channels.values().stream()
            .flatMap(one -> one.services.stream())
            .collect(Collectors.toList());
    // Guides come first, so that the announced services never look like all there is.
    publish();
    receiver.execute(() -> new ArrayList<>(observers).forEach(Runnable::run));
  }

  private void publish() {
    Set<EntryPoint> entryPoints = new LinkedHashSet<>();
    Map<List<Object>, Supplier<Subscription>> offers = new LinkedHashMap<>();
    FileRepair repairer = repair;
    for (UserService service : services) {
      for (DeliveryMethod method : service.methods) {
        for (Session session :
            service.isValid(method, clock.now())
                ? method.sessions()
                : Collections.<Session>emptyList()) {
          if (service.isGuide() && method.reaches(here)) {
            entryPoints.add(
                new EntryPoint(service.id, SessionRequest.flute(session))
                    .withPlace(placeOf(service)));
          }
          if (repairer != null && method.procedure.isPresent()) {
            byte[] procedure = method.procedure.get().bytes;
            offers.put(
                Arrays.asList(session, ByteBuffer.wrap(procedure)),
                () -> repairer.offer(session, procedure));
          }
        }
      }
    }
    published.set(entryPoints);
    procedures.keep(offers.keySet(), key -> requireNonNull(offers.get(key)).get());
  }

  private String placeOf(UserService service) {
    return channels.values().stream()
        .filter(channel -> channel.services.contains(service))
        .map(channel -> channel.heardAt)
        .findFirst()
        .orElse("");
  }

  private final class FileListener implements RoundListener {
    @Override
    public boolean counts(ObjectAddress object) {
      return wants(object);
    }

    @Override
    public void listed(int[] objects, long millis) {
      rounds.listed(objects, millis);
    }

    @Override
    public void cameRound(ObjectAddress object, long millis) throws IOException {
      if (rounds.cameRound(object, millis)) {
        rounds.askAgain(CarouselRounds.fingerprint(object));
      }
      Channel channel = channels.get(keyOf(object));
      String location = object.entry().location().orElse("");
      if (channel == null || closed || !channel.files.names().contains(location)) {
        return;
      }
      List<String> gone = channel.files.cameRound(object, location);
      gone.remove(location);
      for (String file : gone) {
        findings.report(
            MbmsFinding.VERSION,
            channel.name,
            UntrustedText.excerpt(file) + " is withdrawn, since it is no longer sent or listed");
        channel.files.remove(file);
        channel.metadata.withdraw(file);
      }
      if (!gone.isEmpty()) {
        resolve(channel, channel.name);
      }
    }

    @Override
    public void recordingEnded() {
      rounds.recordingEnded();
      recordings++;
    }

    @Override
    public boolean wants(ObjectAddress object) {
      return object
          .entry()
          .contentType()
          .orElse("")
          .matches("(?is)|multipart/.*|.*(mbms-|gzip|octet-stream|text/plain).*");
    }

    @Override
    public void received(ReceivedObject object) throws IOException {
      ObjectAddress address = object.address();
      boolean expected = address.session().filter(entry.session()::includes).isPresent();
      try (BufferedInputStream in = Compression.gunzipIfNeeded(object.open())) {
        byte[] head = BoundedStreams.peek(in, 2048);
        if (expected
            || Multipart.startsLikeMultipart(head)
            || XmlReader.rootOf(head).equals(MetadataEnvelope.ROOT)) {
          byte[] bytes =
              BoundedStreams.readAll(
                  BoundedStreams.limited(in, SignallingDescriber.MAX_BYTES, "an announcement"));
          expected |= AnnouncementFile.isOne(bytes);
          if (expected && !closed) {
            take(address, new AnnouncementFile(bytes));
          }
        }
      } catch (MalformedException e) {
        if (expected) {
          findings.report(MbmsFinding.FILE, address.toString(), "left out: " + e.getMessage());
        }
      }
    }
  }
}
