package org.airguide.oma.http;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.stream.Collectors;
import org.airguide.api.Subscription;
import org.airguide.api.delivery.EntryPoint;
import org.airguide.api.delivery.ObjectAddress;
import org.airguide.api.delivery.Session;
import org.airguide.api.delivery.SessionRequest;
import org.airguide.api.http.Request;
import org.airguide.api.http.Response;
import org.airguide.api.http.WebAddress;
import org.airguide.api.model.MediaStream;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.model.SdpDescription;
import org.airguide.base.text.FormEncoding;
import org.airguide.base.text.UntrustedText;
import org.airguide.oma.OmaFinding;
import org.airguide.oma.sgdd.SgduDeclaration;

/**
 * Follows one entry point on the interaction channel (OMA SG 6.1.2 and 6.2). It asks for the
 * descriptors alone, so that only the fragments which differ are fetched. It is for the worker
 * alone.
 */
public final class InteractiveEntryPoint {
  private static final String SERVICE = "_oma-bcast-sg._tcp.";
  private static final String PATH = "/bcast-service-guide";
  private static final long SOONEST_MILLIS = 60_000;
  private static final long LATEST_MILLIS = 86_400_000;
  private static final int MAX_SESSIONS = 16;

  final String origin;
  final ObjectAddress carrier;
  private final InteractionChannel channel;
  private final RetryingRequest retryingRequest;
  private final String domain;
  private final long beganMillis;
  private final Map<Session, Subscription> sessions = new HashMap<>();
  private final Map<String, String> conditions = new HashMap<>();
  private final boolean configured;
  private List<WebAddress> servers;
  private List<SgduDeclaration> unwanted = Collections.emptyList();
  private OptionalLong version = OptionalLong.empty();
  private long dueMillis = Long.MIN_VALUE;
  private int turn;
  private boolean mustBeOma;
  private boolean isFile;
  private boolean answered;
  private boolean ruledOut;
  private boolean referred;

  public InteractiveEntryPoint(
      InteractionChannel channel, EntryPoint entryPoint, WebAddress address) {
    this(channel, entryPoint.origin(), address.toString(), "", address.isTrusted());
    servers = Collections.singletonList(address);
    mustBeOma = !entryPoint.format().isEmpty();
  }

  /** The guide that a domain's SRV records lead to (OMA SG 6.2.1). */
  public InteractiveEntryPoint(InteractionChannel channel, String domain) {
    this(channel, channel.sink.originAt(domain), domain, domain, true);
    mustBeOma = true;
  }

  private InteractiveEntryPoint(
      InteractionChannel channel, String origin, String place, String domain, boolean configured) {
    this.channel = channel;
    this.origin = origin;
    this.domain = domain;
    this.configured = configured;
    carrier = ObjectAddress.inFolder(place, place);
    retryingRequest = new RetryingRequest(channel, channel::step);
    beganMillis = channel.services.elapsedMillis();
    servers = Collections.emptyList();
  }

  /** Where queries can be sent. */
  List<WebAddress> servers() {
    return isFile || ruledOut || !sessions.isEmpty() ? Collections.emptyList() : servers;
  }

  /** Whether the guide is incomplete until it has answered. */
  boolean isAwaited() {
    return sessions.isEmpty()
        ? configured
            && !answered
            && !ruledOut
            && channel.services.client.get().isPresent()
            && !channel.planner.isFollowed(origin)
        : !channel.planner.hasDescriptors(origin);
  }

  void tick() {
    long now = channel.services.elapsedMillis();
    if (!retryingRequest.isFree() || now < dueMillis || !mayAsk(now)) {
      return;
    }
    if (servers.isEmpty()) {
      retryingRequest.lookUp(SERVICE + domain, this::found);
    } else {
      ask(isFile);
    }
  }

  /** Asks at the next tick, unless its server has just failed. */
  void refresh() {
    dueMillis = Long.MIN_VALUE;
  }

  void close() {
    retryingRequest.close();
    follow(Collections.emptySet());
  }

  /** Where its origin is on the air too, that has the first chance to bring the descriptors. */
  private boolean mayAsk(long now) {
    boolean recorded = !configured && channel.services.followsRecording();
    if (!channel.services.allows(recorded) || (recorded && !channel.recordingIsOver)) {
      return false;
    }
    return !sessions.isEmpty()
        || !channel.planner.isFollowed(origin)
        || (!channel.planner.hasDescriptors(origin)
            && (recorded || now - beganMillis >= channel.context.settings.timeoutMillis));
  }

  private void found(List<WebAddress> sites) throws MalformedException {
    if (sites.isEmpty()) {
      throw new MalformedException("it has no SRV record");
    }
    servers = sites.stream().map(site -> site.resolve(PATH)).collect(Collectors.toList());
    turn = 0;
  }

  private void ask(boolean asFile) {
    if (unwanted.stream()
        .anyMatch(declaration -> declaration.isWanted(channel.filter, channel.sink.now()))) {
      version = OptionalLong.empty();
      conditions.clear();
    }
    FormEncoding encoding = new FormEncoding().add("type", "sgdd");
    version.ifPresent(last -> encoding.add("lastResponseVersion", last));
    Request request =
        asFile
            ? Request.get(servers.get(turn))
            : Request.form(servers.get(turn), encoding.toString());
    for (Map.Entry<String, String> condition : conditions.entrySet()) {
      request = request.withHeader(condition.getKey(), condition.getValue());
    }
    retryingRequest.fetch(
        request.withLimit(channel.context.settings.maxObject),
        response -> take(response, asFile),
        this::tryNextServer);
  }

  private void tryNextServer() {
    turn = (turn + 1) % servers.size();
    if (turn > 0) {
      retryingRequest.resume();
    } else if (!domain.isEmpty()) {
      servers = Collections.emptyList();
    }
  }

  private void take(Response response, boolean asFile) throws IOException {
    SgResponseReader reader = new SgResponseReader(channel, origin, response, carrier);
    SgResponseReader.Kind kind = reader.read(mustBeOma);
    if (kind == SgResponseReader.Kind.OTHER) {
      takeOther(reader, response, asFile);
      return;
    } else if (kind == SgResponseReader.Kind.SESSION_DESCRIPTION) {
      follow(sessionsOf(reader.sessionDescription));
    } else if (kind == SgResponseReader.Kind.GUIDE) {
      if (refer(reader, response.address())) {
        return;
      }
      takeGuide(reader);
    }
    if (asFile && kind != SgResponseReader.Kind.UNCHANGED) {
      conditions.clear();
      response
          .header("ETag")
          .filter(InteractiveEntryPoint::isPlain)
          .ifPresent(tag -> conditions.put("If-None-Match", tag));
      response
          .header("Last-Modified")
          .filter(InteractiveEntryPoint::isPlain)
          .ifPresent(date -> conditions.put("If-Modified-Since", date));
    }
    retryingRequest.succeeded();
    isFile = asFile;
    mustBeOma = true;
    answered = true;
    ruledOut = false;
    dueMillis = channel.services.elapsedMillis() + freshMillis(reader);
  }

  /** An answer that declares nothing is more likely a fault than the end of the whole guide. */
  private void takeGuide(SgResponseReader reader) throws IOException {
    follow(Collections.emptySet());
    channel.gapsOf(origin);
    if (!reader.ids.isEmpty()) {
      channel.sink.retain(origin, carrier.place(), reader.ids);
    }
    unwanted =
        reader.sgdds.stream()
            .flatMap(sgdd -> sgdd.units.stream())
            .filter(declaration -> !declaration.isWanted(channel.filter, channel.sink.now()))
            .collect(Collectors.toList());
    // An older descriptor may be a head-end that has started again, which only asking again shows.
    version = reader.ids.size() == reader.sgdds.size() ? reader.version : OptionalLong.empty();
  }

  /** A session description or a descriptor may be a plain file, whose server takes no POST. */
  private void takeOther(SgResponseReader reader, Response response, boolean asFile)
      throws MalformedException {
    if (!asFile && !answered) {
      ask(true);
    } else if (mustBeOma) {
      throw new MalformedException(reader.fault());
    } else {
      channel.context.findings.report(
          OmaFinding.NO_GUIDE, response.address().toString(), reader.fault());
      ruledOut = true;
      dueMillis = channel.services.elapsedMillis() + channel.context.settings.refreshMillis;
    }
  }

  /** A bootstrap URL declares no fragment, and names the servers that do. One step is followed. */
  private boolean refer(SgResponseReader reader, WebAddress from) throws MalformedException {
    List<String> named =
        reader.sgdds.stream().flatMap(one -> one.entryPoints.stream()).collect(Collectors.toList());
    if (referred
        || named.isEmpty()
        || reader.sgdds.stream().anyMatch(one -> !one.units.isEmpty())) {
      return false;
    }
    try {
      servers =
          named.stream()
              .map(from::resolve)
              .distinct()
              .limit(MAX_SESSIONS)
              .collect(Collectors.toList());
    } catch (IllegalArgumentException e) {
      throw new MalformedException(
          "UnicastServerURL: " + UntrustedText.excerpt(String.valueOf(e.getMessage())), e);
    }
    turn = 0;
    referred = true;
    return true;
  }

  private long freshMillis(SgResponseReader reader) {
    Optional<Instant> now = channel.sink.now();
    double share = channel.random.nextDouble();
    if (!now.isPresent() || !reader.expires.isPresent()) {
      return (long) (channel.context.settings.refreshMillis * (1 + share / 10));
    }
    long left =
        Math.max(SOONEST_MILLIS, Duration.between(now.get(), reader.expires.get()).toMillis());
    return Math.min(LATEST_MILLIS, left + (long) (1000 * reader.windowSeconds * share));
  }

  private static Set<Session> sessionsOf(String sdp) throws MalformedException {
    Set<Session> named = new LinkedHashSet<>();
    for (MediaStream stream : SdpDescription.streamsOf(sdp)) {
      stream.session().filter(any -> named.size() < MAX_SESSIONS).ifPresent(named::add);
    }
    if (named.isEmpty()) {
      throw new MalformedException("its session description names no FLUTE session");
    }
    return named;
  }

  private void follow(Set<Session> wanted) {
    wanted.forEach(
        session ->
            sessions.computeIfAbsent(
                session,
                key -> channel.air.apply(new EntryPoint(origin, SessionRequest.flute(key)))));
    for (Session session : new ArrayList<>(sessions.keySet())) {
      if (!wanted.contains(session)) {
        requireNonNull(sessions.remove(session)).close();
      }
    }
  }

  private static boolean isPlain(String value) {
    return value.matches("[ -~]{1,256}");
  }
}
