package org.airguide.ipdc.http;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Collectors;
import org.airguide.api.Subscription;
import org.airguide.api.host.Location;
import org.airguide.api.http.Response;
import org.airguide.api.http.WebAddress;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.mime.MimeHeaders;
import org.airguide.base.xml.XmlValues;
import org.airguide.ipdc.IpdcContext;
import org.airguide.ipdc.broadcast.DeliveryListScope;
import org.airguide.ipdc.model.EsgVocabulary;
import org.jspecify.annotations.Nullable;

/**
 * Keeps up with the DeliveryList of an interactive or a complementary guide (TS 102 471 10, 11).
 */
public final class DeliveryListFollower implements Subscription {
  private static final long SHORTEST_MILLIS = 60_000;
  private static final long USUAL_MILLIS = 3_600_000;
  private static final long LONGEST_MILLIS = 86_400_000;

  public final String origin;
  public final String prefix;
  public final boolean live;
  public final SubListFetcher fetcher;

  private final IpdcContext context;
  public final List<WebAddress> addresses;
  private final boolean complementary;
  private final AccessPointClient client;
  private final Map<Long, Done> done = new HashMap<>();
  private final Deque<SubList> queue = new ArrayDeque<>();
  private final Set<Long> deferred = new HashSet<>();
  private @Nullable DeliveryList list;
  private @Nullable EsgVocabulary readWith;
  private OptionalLong inForce = OptionalLong.empty();
  private DeliveryListScope scope = DeliveryListScope.ALL;
  private String circumstances = "";
  private long restMillis;
  private boolean faulty;
  private boolean whole;

  public DeliveryListFollower(
      IpdcContext context,
      String origin,
      List<WebAddress> addresses,
      boolean complementary,
      boolean live)
      throws IOException {
    this.context = context;
    this.origin = origin;
    this.addresses = addresses;
    this.complementary = complementary;
    this.live = live;
    prefix = IpdcContext.CARRIER + addresses.get(0) + " ";
    client = new AccessPointClient(context);
    fetcher = new SubListFetcher(context, client, origin, prefix);
  }

  /** What the list admits of the broadcast. Until there is one, that is everything. */
  public DeliveryListScope scope() {
    return scope;
  }

  public int awaited() {
    return whole || fetcher.isUnreadable() ? 0 : 1;
  }

  /** Tells that the broadcast part has changed, and so perhaps the list (10.6). */
  public void doubt() {
    client.schedule.dueWithin(SHORTEST_MILLIS);
  }

  public void update() {
    EsgQueryKeys query = query();
    if (!query.toString().equals(circumstances)) {
      doubt();
    }
    boolean trusted = addresses.get(0).isTrusted() && context.client.isPresent();
    if (!client.schedule.isDue() || !(trusted || context.mayAsk(live))) {
      return;
    }
    if (!query.toString().equals(circumstances)) {
      circumstances = query.toString();
      inForce = OptionalLong.empty();
      done.clear();
    }
    inForce.ifPresent(version -> query.add(EsgQueryKeys.LAST_UPDATED, version));
    client.ask(addresses, query, this::readList, this::next);
  }

  @Override
  public void close() {
    client.close();
  }

  private void readList(Response answer) throws IOException {
    queue.clear();
    deferred.clear();
    list = null;
    faulty = false;
    if (answer.status() == 304) {
      if (!inForce.isPresent()) {
        throw new MalformedException("it says 'not modified' of a list that was never sent");
      }
      restMillis =
          millisUntil(
              answer.header("Expires").flatMap(MimeHeaders::date),
              answer,
              XmlValues.unsigned(answer.header("Retry-After").orElse("").trim()));
      return;
    }
    DeliveryList read = read(answer, -1);
    list = read;
    restMillis =
        millisUntil(read.expires, answer, OptionalLong.empty())
            + ThreadLocalRandom.current().nextLong(1 + Math.min(read.windowSeconds, 86_400) * 1000);
    done.keySet().retainAll(read.subLists.stream().map(sub -> sub.id).collect(Collectors.toSet()));
    read.subLists.stream()
        .filter(sub -> !done.containsKey(sub.id) || done.get(sub.id).version != sub.version)
        .forEach(queue::add);
    whole &= queue.isEmpty();
    inForce = OptionalLong.empty();
  }

  private void next() throws IOException {
    SubList sub = queue.poll();
    if (sub == null) {
      finish();
    } else if (sub.isExpanded()) {
      fetcher.init(sub, addresses, () -> take(sub));
    } else {
      AtomicReference<SubList> expanded = new AtomicReference<>(sub);
      client.ask(
          addresses,
          query().add(EsgQueryKeys.SUB_LIST, sub.id),
          answer ->
              expanded.set(
                  read(answer, sub.id).subLists.stream()
                      .filter(one -> one.id == sub.id)
                      .findFirst()
                      .orElseThrow(
                          () -> new MalformedException("its list lacks sub-list " + sub.id))),
          () ->
              fetcher.init(
                  requireNonNull(expanded.get()),
                  addresses,
                  () -> take(requireNonNull(expanded.get()))));
    }
  }

  private void take(SubList sub) throws IOException {
    if (fetcher.isUnreadable()) {
      client.restFor(restMillis);
      return;
    }
    Optional<EsgVocabulary> words = fetcher.vocabulary();
    if (!words.isPresent() && !sub.interactive.isEmpty() && deferred.add(sub.id)) {
      // Another sub-list may name the init container.
      queue.add(sub.collapsed());
      proceed();
      return;
    }
    if (words.isPresent()
        && readWith != null
        && readWith.fingerprint() != words.get().fingerprint()) {
      requireNonNull(list).subLists.stream()
          .filter(other -> done.containsKey(other.id) && other.id != sub.id)
          .forEach(other -> queue.add(other.collapsed()));
      done.clear();
    }
    readWith = words.orElse(readWith);
    fetcher.fetch(
        sub,
        addresses,
        (lists, isWhole) -> {
          faulty |= !isWhole;
          if (isWhole) {
            done.put(sub.id, new Done(sub.version, lists, DeliveryListScope.of(sub)));
          }
          proceed();
        });
  }

  /** Goes on from the worker's queue, so that a long run of sub-lists does not deepen the stack. */
  private void proceed() {
    AtomicBoolean cancelled = new AtomicBoolean();
    client.schedule.began(() -> cancelled.set(true));
    context.receiver.execute(
        () -> {
          try {
            if (!cancelled.get()) {
              client.schedule.ended();
              next();
              context.answered.run();
            }
          } catch (IOException reportedByTheStore) {
            client.schedule.backOff();
          }
        });
  }

  /** What the list no longer names goes only once all that it does name is in. */
  private void finish() throws IOException {
    DeliveryList read = list;
    list = null;
    if (faulty) {
      client.schedule.backOff();
      return;
    }
    client.restFor(restMillis);
    if (read != null) {
      fetcher.retain(
          done.values().stream().flatMap(sub -> sub.lists.stream()).collect(Collectors.toSet()));
      scope =
          DeliveryListScope.union(
              done.values().stream().map(sub -> sub.scope).collect(Collectors.toList()));
      inForce = OptionalLong.of(read.version);
      whole = true;
    }
  }

  private DeliveryList read(Response answer, long wanted) throws IOException {
    try (InputStream in = ResponseBody.of(answer, context.settings.maxObject).get(0).open()) {
      return DeliveryList.read(context.xml, in, wanted, answer.address());
    }
  }

  /** A query for the list, with the keys of table 18 that are known. */
  private EsgQueryKeys query() {
    EsgQueryKeys query =
        new EsgQueryKeys(EsgQueryKeys.LIST)
            .add(EsgQueryKeys.CONTAINER_ENCODING, "GZip")
            .add(EsgQueryKeys.CONTAINER_ENCODING, "Unencoded")
            .add(EsgQueryKeys.FRAGMENT_ENCODING, "Unencoded")
            .add(EsgQueryKeys.FRAGMENT_ENCODING, "GZip");
    context.settings.provisioning.operator().forEach(query::add);
    if (context.settings.tellsLocation
        && complementary
        && !context.location().values(Location.Code.DVB_NETWORK).isEmpty()) {
      place(query, "NetworkID", Location.Code.DVB_NETWORK);
      place(query, "CellID", Location.Code.DVB_H_CELL);
    } else if (context.settings.tellsLocation) {
      place(query, "MCC", Location.Code.MOBILE_COUNTRY);
      place(query, "MNC", Location.Code.MOBILE_NETWORK);
      place(query, "LAC", Location.Code.MOBILE_AREA);
      place(query, "CellID", Location.Code.MOBILE_CELL);
    }
    new TreeSet<>(context.filter.genres()).forEach(genre -> query.add("ServiceGenre", genre));
    return context.settings.age < 0 ? query : query.add("ParentalGuidance", context.settings.age);
  }

  private void place(EsgQueryKeys query, String key, Location.Code code) {
    context.location().values(code).stream().findFirst().ifPresent(value -> query.add(key, value));
  }

  /** Without a time of day of its own, it goes by the server's. */
  private long millisUntil(Optional<Instant> time, Response answer, OptionalLong seconds) {
    Optional<Instant> now =
        context.clock.now().isPresent()
            ? context.clock.now()
            : answer.header("Date").flatMap(MimeHeaders::date);
    long millis =
        time.isPresent() && now.isPresent()
            ? Duration.between(now.get(), time.get()).toMillis()
            : seconds.isPresent() ? Math.min(seconds.getAsLong(), 86_400) * 1000 : USUAL_MILLIS;
    return Math.max(SHORTEST_MILLIS, Math.min(millis, LONGEST_MILLIS));
  }

  /** A sub-list whose fragments are all in. */
  private static final class Done {
    final long version;
    final Set<String> lists;
    final DeliveryListScope scope;

    Done(long version, Set<String> lists, DeliveryListScope scope) {
      this.version = version;
      this.lists = lists;
      this.scope = scope;
    }
  }
}
