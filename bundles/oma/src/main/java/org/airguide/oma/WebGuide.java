package org.airguide.oma;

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
import org.airguide.api.format.FragmentRecord;
import org.airguide.api.http.Request;
import org.airguide.api.http.Response;
import org.airguide.api.http.WebAddress;
import org.airguide.api.model.Key;
import org.airguide.api.model.MediaStream;
import org.airguide.api.model.Span;
import org.airguide.wire.Form;
import org.airguide.wire.MalformedException;
import org.airguide.wire.Text;
import org.airguide.wire.model.SdpDescription;

/**
 * Follows one entry point on the interaction channel (OMA SG 6.1.2 and 6.2). It asks for the
 * descriptors alone, so that only the fragments which differ are fetched. It is for the worker
 * alone.
 */
final class WebGuide {
  private static final String SERVICE = "_oma-bcast-sg._tcp.";
  private static final String PATH = "/bcast-service-guide";
  private static final long SOONEST_MILLIS = 60_000;
  private static final long LATEST_MILLIS = 86_400_000;
  private static final int MAX_SESSIONS = 16;

  final String origin;
  final ObjectAddress carrier;
  private final Interaction channel;
  private final Errand errand;
  private final String domain;
  private final long beganMillis;
  private final Map<Session, Subscription> sessions = new HashMap<>();
  private final Map<String, String> conditions = new HashMap<>();
  private final boolean configured;
  private List<WebAddress> servers;
  private List<DeclaredUnit> unwanted = Collections.emptyList();
  private OptionalLong version = OptionalLong.empty();
  private long dueMillis = Long.MIN_VALUE;
  private int turn;
  private boolean mustBeOma;
  private boolean isFile;
  private boolean answered;
  private boolean ruledOut;
  private boolean referred;

  WebGuide(Interaction channel, EntryPoint entryPoint, WebAddress address) {
    this(channel, entryPoint.origin(), address.toString(), "", address.isTrusted());
    servers = Collections.singletonList(address);
    mustBeOma = !entryPoint.format().isEmpty();
  }

  /** The guide that a domain's SRV records lead to (OMA SG 6.2.1). */
  WebGuide(Interaction channel, String domain) {
    this(channel, channel.intake.originAt(domain), domain, domain, true);
    mustBeOma = true;
  }

  private WebGuide(
      Interaction channel, String origin, String place, String domain, boolean configured) {
    this.channel = channel;
    this.origin = origin;
    this.domain = domain;
    this.configured = configured;
    carrier = ObjectAddress.inFolder(place, place);
    errand = new Errand(channel, channel::step);
    beganMillis = channel.network.elapsedMillis();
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
            && channel.network.client != null
            && !channel.plan.isFollowed(origin)
        : !channel.plan.hasDescriptors(origin);
  }

  void tick() {
    long now = channel.network.elapsedMillis();
    if (!errand.isFree() || now < dueMillis || !mayAsk(now)) {
      return;
    }
    if (servers.isEmpty()) {
      errand.lookUp(SERVICE + domain, this::found);
    } else {
      ask(isFile);
    }
  }

  /** Asks at the next tick, unless its server has just failed. */
  void refresh() {
    dueMillis = Long.MIN_VALUE;
  }

  void close() {
    errand.close();
    follow(Collections.emptySet());
  }

  /** Where its origin is on the air too, that has the first chance to bring the descriptors. */
  private boolean mayAsk(long now) {
    boolean recorded = !configured && channel.network.followsRecording();
    if (!channel.network.allows(recorded) || (recorded && !channel.recordingIsOver)) {
      return false;
    }
    return !sessions.isEmpty()
        || !channel.plan.isFollowed(origin)
        || (!channel.plan.hasDescriptors(origin)
            && (recorded || now - beganMillis >= channel.bench.settings.patienceMillis));
  }

  private void found(List<WebAddress> sites) throws MalformedException {
    if (sites.isEmpty()) {
      throw new MalformedException("it has no SRV record");
    }
    servers = sites.stream().map(site -> site.resolve(PATH)).collect(Collectors.toList());
    turn = 0;
  }

  private void ask(boolean asFile) {
    if (unwanted.stream().anyMatch(unit -> unit.isWanted(channel.interest, channel.intake.now()))) {
      version = OptionalLong.empty();
      conditions.clear();
    }
    Form form = new Form().add("type", "sgdd");
    version.ifPresent(last -> form.add("lastResponseVersion", last));
    Request request =
        asFile ? Request.get(servers.get(turn)) : Request.form(servers.get(turn), form.toString());
    for (Map.Entry<String, String> condition : conditions.entrySet()) {
      request = request.withHeader(condition.getKey(), condition.getValue());
    }
    errand.fetch(
        request.withLimit(channel.bench.settings.maxObject),
        response -> take(response, asFile),
        this::tryNextServer);
  }

  private void tryNextServer() {
    turn = (turn + 1) % servers.size();
    if (turn > 0) {
      errand.resume();
    } else if (!domain.isEmpty()) {
      servers = Collections.emptyList();
    }
  }

  private void take(Response response, boolean asFile) throws IOException {
    WebAnswer answer = new WebAnswer(channel, origin, response, carrier);
    WebAnswer.Kind kind = answer.read(mustBeOma);
    if (kind == WebAnswer.Kind.OTHER) {
      takeOther(answer, response, asFile);
      return;
    } else if (kind == WebAnswer.Kind.SESSION_DESCRIPTION) {
      follow(sessionsOf(answer.sessionDescription));
    } else if (kind == WebAnswer.Kind.GUIDE) {
      if (refer(answer, response.address())) {
        return;
      }
      takeGuide(answer);
    }
    if (asFile && kind != WebAnswer.Kind.UNCHANGED) {
      conditions.clear();
      response
          .header("ETag")
          .filter(WebGuide::isPlain)
          .ifPresent(tag -> conditions.put("If-None-Match", tag));
      response
          .header("Last-Modified")
          .filter(WebGuide::isPlain)
          .ifPresent(date -> conditions.put("If-Modified-Since", date));
    }
    errand.succeeded();
    isFile = asFile;
    mustBeOma = true;
    answered = true;
    ruledOut = false;
    dueMillis = channel.network.elapsedMillis() + freshMillis(answer);
  }

  /** An answer that declares nothing is more likely a fault than the end of the whole guide. */
  private void takeGuide(WebAnswer answer) throws IOException {
    follow(Collections.emptySet());
    channel.gapsOf(origin);
    if (!answer.ids.isEmpty()) {
      channel.intake.atomically(
          changes -> changes.retainDescriptors(origin, carrier.place(), answer.ids));
    }
    unwanted =
        answer.descriptors.stream()
            .flatMap(descriptor -> descriptor.units.stream())
            .filter(unit -> !unit.isWanted(channel.interest, channel.intake.now()))
            .collect(Collectors.toList());
    // An older descriptor may be a head-end that has started again, which only asking again shows.
    version =
        answer.ids.size() == answer.descriptors.size() ? answer.version : OptionalLong.empty();
  }

  /** A session description or a descriptor may be a plain file, whose server takes no POST. */
  private void takeOther(WebAnswer answer, Response response, boolean asFile)
      throws MalformedException {
    if (!asFile && !answered) {
      ask(true);
    } else if (mustBeOma) {
      throw new MalformedException(answer.fault());
    } else {
      channel.bench.findings.report(
          OmaFinding.NO_GUIDE, response.address().toString(), answer.fault());
      ruledOut = true;
      dueMillis = channel.network.elapsedMillis() + channel.bench.settings.refreshMillis;
    }
  }

  /** A bootstrap URL declares no fragment, and names the servers that do. One step is followed. */
  private boolean refer(WebAnswer answer, WebAddress from) throws MalformedException {
    List<String> named =
        answer.descriptors.stream()
            .flatMap(one -> one.entryPoints.stream())
            .collect(Collectors.toList());
    if (referred
        || named.isEmpty()
        || answer.descriptors.stream().anyMatch(one -> !one.units.isEmpty())) {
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
          "UnicastServerURL: " + Text.excerpt(String.valueOf(e.getMessage())), e);
    }
    turn = 0;
    referred = true;
    return true;
  }

  private long freshMillis(WebAnswer answer) {
    Optional<Instant> now = channel.intake.now();
    double share = channel.random.nextDouble();
    if (!now.isPresent() || !answer.expires.isPresent()) {
      return (long) (channel.bench.settings.refreshMillis * (1 + share / 10));
    }
    long left =
        Math.max(SOONEST_MILLIS, Duration.between(now.get(), answer.expires.get()).toMillis());
    return Math.min(LATEST_MILLIS, left + (long) (1000 * answer.windowSeconds * share));
  }

  private static Set<Session> sessionsOf(String sdp) throws MalformedException {
    FragmentRecord record =
        new FragmentRecord(new Key("", ""), 0, Span.ALWAYS, false, 0, new byte[0]);
    Set<Session> named = new LinkedHashSet<>();
    for (MediaStream stream : SdpDescription.of(record, sdp).streams()) {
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
