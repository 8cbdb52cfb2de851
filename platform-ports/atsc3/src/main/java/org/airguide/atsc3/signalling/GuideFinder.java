package org.airguide.atsc3.signalling;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.airguide.api.Subscription;
import org.airguide.api.bearer.Flow;
import org.airguide.api.delivery.Announcements;
import org.airguide.api.delivery.Discovery;
import org.airguide.api.delivery.EntryPoint;
import org.airguide.api.delivery.ObjectAddress;
import org.airguide.api.delivery.ObjectListener;
import org.airguide.api.delivery.ReceivedObject;
import org.airguide.api.delivery.Receiver;
import org.airguide.api.delivery.RouteChannel;
import org.airguide.api.delivery.Session;
import org.airguide.api.delivery.SessionRequest;
import org.airguide.api.finding.Findings;
import org.airguide.api.inspect.SignallingDescriber;
import org.airguide.api.time.ReceiverClock;
import org.airguide.atsc3.AtscFinding;
import org.airguide.atsc3.signature.SignatureCheck;
import org.airguide.atsc3.signature.SignaturePolicy;
import org.airguide.base.bytes.BoundedStreams;
import org.airguide.base.bytes.Compression;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.concurrent.SubscriptionSet;
import org.airguide.base.port.EntryPointPublisher;
import org.airguide.base.xml.XmlElement;

/**
 * Follows the signalling from the service list to each guide's channels, and opens no other service
 * but those for emergency alerts. It always hears recordings. Apart from its public methods, it
 * runs on the receiver's worker.
 */
public final class GuideFinder implements Discovery, AutoCloseable {
  /** A list is given up once others have been heard for this long without it. */
  private static final long STALE_MILLIS = 30_000;

  private static final int MAX_LISTS = 16;
  private static final int MAX_SERVICES = 128;
  private static final int MAX_WAITING = 32;

  private final Receiver receiver;
  private final ReceiverClock clock;
  private final Findings findings;
  private final Supplier<String> tuned;
  private final PhysicalLayerTime time;
  private final SignaturePolicy signatures;
  private final EntryPointPublisher published;
  private final AtomicInteger waiting = new AtomicInteger();
  private final ObjectListener slsListener = new SlsListener();
  private final Subscription recordingFeed;
  private final Subscription saved;
  private final Map<String, Heard> lists = new LinkedHashMap<>();
  private final Map<Flow, Stsid> services = new LinkedHashMap<>();
  private final SubscriptionSet<Flow> slsSessions = new SubscriptionSet<>();
  private final SubscriptionSet<String> declarations = new SubscriptionSet<>();
  private final Subscription lls;
  private volatile boolean closed;
  private volatile Consumer<Set<Flow>> alertFlows = flows -> {};

  /** The recordings that have ended. Each is a place of its own, so that several merge. */
  private int recordings;

  /**
   * Starts listening for service lists.
   *
   * @param tuned gives the {@link EntryPoint#place} of what is being received live
   * @param time is given each SystemTime table
   */
  public GuideFinder(
      Receiver receiver,
      ReceiverClock clock,
      Findings findings,
      Supplier<String> tuned,
      PhysicalLayerTime time,
      SignaturePolicy signatures) {
    this.signatures = signatures;
    this.time = time;
    this.tuned = tuned;
    this.receiver = receiver;
    this.clock = clock;
    this.findings = findings;
    this.published =
        new EntryPointPublisher(
            receiver, () -> receiver.listen(LlsDatagram.FLOW, true, (flow, heardAnyway) -> {}));
    this.recordingFeed = receiver.overhear(slsListener);
    this.saved = receiver.overhear(new SavedServiceLists(published, findings));
    this.lls = receiver.listen(LlsDatagram.FLOW, false, this::queue);
  }

  /** Says whether to open the signalling on the bearers. What was found stays either way. */
  public void setLive(boolean wanted) {
    published.setLive(wanted && !closed);
  }

  /** Names who hears, on the worker, of the file flows of emergency alert services. */
  public void onAlertFlows(Consumer<Set<Flow>> taker) {
    alertFlows = taker;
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
    lls.close();
    recordingFeed.close();
    saved.close();
    receiver.execute(this::forget);
  }

  private void queue(Flow flow, ByteBuffer payload) {
    if (waiting.get() >= MAX_WAITING) {
      findings.report(
          AtscFinding.LIMIT,
          flow.toString(),
          "more than " + MAX_WAITING + " tables wait to be read");
      return;
    }
    byte[] datagram = new byte[payload.remaining()];
    payload.get(datagram);
    LlsDatagram packet;
    SignatureCheck check;
    try {
      // Here it holds a recording back. On the worker, the tables behind it would overflow.
      packet = new LlsDatagram(datagram);
      check = signatures.check(packet, flow.toString());
    } catch (MalformedException e) {
      findings.report(AtscFinding.LLS, flow.toString(), "left out: " + e.getMessage());
      return;
    }
    waiting.incrementAndGet();
    // The tuner may have moved on before the worker comes to it.
    String live = tuned.get();
    receiver.execute(
        () -> {
          waiting.decrementAndGet();
          read(
              flow,
              packet,
              check,
              clock.followsRecording() ? "atsc3:recording/" + (recordings + 1) : live);
        });
  }

  private void read(Flow flow, LlsDatagram packet, SignatureCheck check, String place) {
    try {
      if (!signatures.admit(packet, check, place, flow.toString())) {
        return;
      }
      for (LlsDatagram.Table table : packet.tables) {
        if (table.id == LlsDatagram.SLT && !closed) {
          take(packet, table, flow.toString(), place);
        } else if (table.id == LlsDatagram.SYSTEM_TIME) {
          time.take(table);
        }
      }
    } catch (MalformedException e) {
      findings.report(AtscFinding.LLS, flow.toString(), "left out: " + e.getMessage());
    }
  }

  /** A table is known by its bytes. Another station's may well have the same version. */
  private void take(LlsDatagram packet, LlsDatagram.Table table, String where, String place)
      throws MalformedException {
    long now = clock.elapsedMillis();
    Optional<Heard> known =
        lists.values().stream().filter(one -> Arrays.equals(one.bytes, table.bytes)).findFirst();
    Heard heard = known.isPresent() ? known.get() : new Heard(table);
    heard.at = now;
    boolean moved = !place.equals(heard.place);
    heard.place = place;
    boolean aged = lists.values().removeIf(one -> now - one.at > STALE_MILLIS);
    if (!known.isPresent()) {
      enter(packet.group + "/" + heard.listTable.bsid, heard, where);
    }
    // Stations in two cities may have one bsid, and their guides' service ids then tell them apart.
    heard.listTable.announce(
        published, packet.group + " " + heard.listTable.origins, heard.listTable.origins);
    if (aged || moved) {
      update();
    }
  }

  private void enter(String key, Heard heard, String where) {
    ServiceListTable listTable = heard.listTable;
    listTable.faults.forEach(fault -> findings.report(AtscFinding.SLT, where, fault));
    if (listTable.guides.isEmpty() && listTable.servers.isEmpty()) {
      findings.report(
          AtscFinding.NO_GUIDE,
          where,
          "broadcast stream "
              + listTable.bsid
              + " lists no guide among its "
              + listTable.services
              + " services");
    }
    for (Heard other : new ArrayList<>(lists.values())) {
      if (!other.listTable.bsid.equals(listTable.bsid)
          && !Collections.disjoint(other.listTable.guides.keySet(), listTable.guides.keySet())) {
        // Another station now has these addresses.
        lists.values().remove(other);
        services.keySet().removeAll(other.listTable.guides.keySet());
      }
    }
    lists.put(key, heard);
    if (lists.size() > MAX_LISTS) {
      findings.report(
          AtscFinding.LIMIT, where, "the service lists are past the limit of " + MAX_LISTS);
      lists
          .values()
          .remove(Collections.min(lists.values(), Comparator.comparingLong(one -> one.at)));
    }
  }

  private void forget() {
    lists.clear();
    services.clear();
    update();
  }

  private void update() {
    Set<Flow> signalling = new LinkedHashSet<>();
    Set<EntryPoint> entryPoints = new LinkedHashSet<>();
    Set<Flow> media = new LinkedHashSet<>();
    for (Heard heard : lists.values()) {
      signalling.addAll(heard.listTable.guides.keySet());
      signalling.addAll(heard.listTable.alertServices);
      heard.listTable.alertServices.stream()
          .map(services::get)
          .filter(Objects::nonNull)
          .forEach(stsid -> media.addAll(stsid.fileFlows));
      heard.listTable.guides.forEach(
          (flow, origin) -> {
            Stsid stsid = services.get(flow);
            // The descriptors may be on any of the flows, so none is waited for by itself.
            for (Flow carrier : stsid == null ? Collections.singleton(flow) : stsid.fileFlows) {
              entryPoints.add(
                  new EntryPoint(origin, SessionRequest.flute(Session.anyOn(carrier)))
                      .tentative()
                      .withPlace(heard.place));
            }
          });
      heard.listTable.servers.forEach(server -> entryPoints.add(server.withPlace(heard.place)));
    }
    Map<String, RouteChannel> channels = new LinkedHashMap<>();
    services.values().forEach(stsid -> channels.putAll(stsid.channels));
    declarations.keep(
        channels.keySet(), key -> receiver.declare(requireNonNull(channels.get(key))));
    slsSessions.keep(
        signalling,
        flow -> receiver.subscribe(SessionRequest.flute(Session.of(flow, 0)), slsListener));
    published.set(entryPoints);
    alertFlows.accept(clock.followsRecording() ? Collections.emptySet() : media);
  }

  private final class SlsListener implements ObjectListener {
    @Override
    public boolean wants(ObjectAddress object) {
      return object.session().filter(session -> session.tsi().orElse(-1) == 0).isPresent()
          && object
              .entry()
              .contentType()
              .orElse("")
              .matches("(?is)|multipart/.*|.*(xml|s-tsid|gzip|octet-stream).*");
    }

    @Override
    public void received(ReceivedObject object) throws IOException {
      Flow flow =
          object.address().session().orElseThrow(AssertionError::new).flow().fromAnySource();
      String where = object.address().toString();
      boolean expected = slsSessions.has(flow);
      try {
        byte[] bytes = read(object);
        expected |= SlsPackage.mayHoldStsid(bytes);
        Optional<XmlElement> xml = expected ? SlsPackage.stsid(bytes) : Optional.empty();
        if (!xml.isPresent() || closed) {
          return;
        }
        Optional<ReceivedObject> whole = object.signedPackage();
        if (signatures.admitPackage(
            whole.isPresent() ? read(whole.get()) : bytes, flow.toString(), where)) {
          describe(flow, new Stsid(xml.get(), flow));
        } else {
          // A genuine one, or the certificate that it needs, may be still to come.
          receiver.askAgain(object.address().session().get(), object.address().entry().toi());
        }
      } catch (MalformedException e) {
        if (expected) {
          findings.report(AtscFinding.SLS, where, "left out: " + e.getMessage());
        }
      }
    }

    /** The next recording may be another station's, at the same addresses. */
    @Override
    public void recordingEnded() {
      recordings++;
      forget();
    }

    private byte[] read(ReceivedObject object) throws IOException {
      try (InputStream in = Compression.gunzipIfNeeded(object.open())) {
        return BoundedStreams.readAll(
            BoundedStreams.limited(in, SignallingDescriber.MAX_BYTES, "signalling"));
      }
    }

    private void describe(Flow flow, Stsid stsid) {
      services.put(flow, stsid);
      if (services.size() > MAX_SERVICES) {
        findings.report(
            AtscFinding.LIMIT,
            flow.toString(),
            "the services are past the limit of " + MAX_SERVICES);
        services.keySet().removeIf(other -> !slsSessions.has(other));
      }
      update();
    }
  }

  private static final class Heard {
    final byte[] bytes;
    final ServiceListTable listTable;
    long at;
    String place = "";

    Heard(LlsDatagram.Table table) throws MalformedException {
      this.bytes = table.bytes;
      this.listTable = new ServiceListTable(table.xml());
    }
  }
}
