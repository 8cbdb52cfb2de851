package org.airguide.ipdc;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import org.airguide.api.delivery.Session;
import org.airguide.api.model.Key;
import org.airguide.ipdc.container.Addresses;
import org.airguide.ipdc.container.Container;
import org.airguide.ipdc.container.InitMessage;
import org.airguide.ipdc.container.Partition;
import org.airguide.ipdc.model.Vocabulary;
import org.airguide.wire.MalformedException;
import org.airguide.wire.mime.Part;
import org.jspecify.annotations.Nullable;

/** The broadcast containers of one guide, in a single stream or in several (TS 102 471 8). */
final class Feed {
  /**
   * How long a container that has gone stays, while others are lacking that its fragments may have
   * moved to.
   */
  private static final long LINGER_MILLIS = 300_000;

  final String origin;

  /** Names the session, or the folder, with the init container. */
  final String home;

  /** Starts the name of each of its lists and carriers in the store. */
  final String prefix;

  final Descriptions descriptions;
  final Repairer repairer;
  final Optional<Session> session;
  final boolean live;

  private final Workbench bench;
  private final Map<String, Listing> listings;
  private final Map<Integer, Long> marks = new HashMap<>();
  private final Map<Integer, String> carriers = new HashMap<>();
  private final Set<Integer> readInThisRun = new HashSet<>();
  private final Map<Integer, Listed> lacking = new TreeMap<>();
  private final Set<Integer> refused = new HashSet<>();

  private final ContainersOnAir onAir;

  /** The fingerprints of the containers that need not be received. */
  private final Set<Integer> settled = ConcurrentHashMap.newKeySet();

  /** The sessions of its partitions, each with whether it is needed. */
  private volatile Map<String, Boolean> claimed = Collections.emptyMap();

  private volatile boolean unreadable;
  private List<Session> needed = Collections.emptyList();
  private @Nullable Vocabulary vocabulary;
  private int vocabularyMark;
  private Scope scope = Scope.ALL;
  private boolean hasLeftovers;
  private long surveyedAt;
  private long movedAt;

  Feed(
      Workbench bench,
      Map<String, Listing> listings,
      String origin,
      String home,
      Optional<Session> session,
      boolean live)
      throws IOException {
    this.bench = bench;
    this.listings = listings;
    this.origin = origin;
    this.home = home;
    this.session = session;
    this.live = live;
    prefix = Workbench.CARRIER + home + " ";
    descriptions = new Descriptions(bench, origin, prefix + "files");
    repairer = new Repairer(bench, this);
    onAir = new ContainersOnAir(bench, origin, prefix, carriers::containsKey);
    movedAt = bench.clock.elapsedMillis();
    String lists = listOf(0).replaceFirst("0$", "");
    bench
        .marks(origin)
        .forEach(
            (carrier, all) ->
                all.forEach(
                    (id, mark) -> {
                      if (id.startsWith(lists)) {
                        int number = idOf(id);
                        marks.put(number, mark);
                        carriers.put(number, carrier.substring(prefix.length()));
                        if (live && (mark & 1) == 0) {
                          settled.add((int) (mark >> 32));
                        }
                      }
                    }));
  }

  /** Whether a session is this guide's. Any thread may ask. */
  boolean claims(String carrier) {
    return home.equals(carrier) || claimed.containsKey(carrier);
  }

  /** Any thread may ask. */
  boolean wants(Listed one) {
    return one.isInit()
        || (!unreadable
            && isNeeded(one.carrier)
            && !(one.hasDigest && settled.contains(one.fingerprint)));
  }

  /** Whether it can deal with a container now. */
  boolean isReadyFor(Listed one) {
    return one.isInit() || unreadable || vocabulary != null;
  }

  /** Whether its encoding is one that is not supported. */
  boolean isUnreadable() {
    return unreadable;
  }

  boolean hasInit() {
    return vocabulary != null || unreadable;
  }

  /** Whether it leaves some of its partitions alone. */
  boolean isPartial() {
    return claimed.containsValue(false);
  }

  /** The sessions of the partitions that are of interest. */
  List<Session> partitions() {
    return needed;
  }

  List<Listed> lacking() {
    return new ArrayList<>(lacking.values());
  }

  /** When a container last came or was announced. */
  long movedAt() {
    return movedAt;
  }

  /** How many containers and file tables are known to be still to come. */
  int awaited() {
    if (vocabulary == null) {
      return unreadable ? 0 : 1;
    }
    return lacking.size()
        + (int)
            needed.stream()
                .map(one -> listings.get(Addresses.nameOf(one)))
                .filter(one -> one == null || !one.hasTable())
                .count();
  }

  /** How many containers may have been replaced, so that more must be heard to tell. */
  int doubted() {
    return onAir.doubted();
  }

  /** Takes the round of a container, and tells whether that has changed what is awaited. */
  boolean cameRound(Listed one) throws IOException {
    Listing listing = listings.get(one.carrier);
    int doubted = onAir.doubted();
    boolean relisted = listing != null && onAir.cameRound(one, listing);
    if (relisted) {
      survey();
    }
    return relisted || doubted != onAir.doubted();
  }

  /** Limits it to what a delivery list names. */
  void limitTo(Scope next) throws IOException {
    if (!next.equals(scope)) {
      scope = next;
      survey();
    }
  }

  /** Takes a container, whole or not at all. */
  void take(Listed one, Part.Source source) throws IOException {
    if (!wants(one) && !lacking.containsKey(one.id)) {
      return;
    }
    try {
      Container container = Container.read(source);
      if (one.isInit()) {
        start(one, container);
      } else if (vocabulary != null && scope.takes(one.id)) {
        load(one, container, vocabulary, vocabularyMark);
      }
      movedAt = bench.clock.elapsedMillis();
    } catch (MalformedException e) {
      refused.add(one.id);
      bench.findings.report(
          IpdcFinding.CONTAINER, one.address.toString(), "refused: " + e.getMessage());
      return;
    }
    Listed current =
        listings.containsKey(one.carrier) ? listings.get(one.carrier).containers.get(one.id) : null;
    if (one.isInit()) {
      survey();
    } else if (current != null) {
      judge(current);
      if (onAir.hasLeft(one.id)) {
        survey();
      }
    }
  }

  /** Compares the file tables with the store. */
  void survey() throws IOException {
    if (vocabulary == null) {
      return;
    }
    boolean wasWhole = lacking.isEmpty();
    lacking.clear();
    refused.clear();
    settled.clear();
    for (String carrier : neededCarriers()) {
      Listing listing = listings.get(carrier);
      if (listing != null) {
        listing.containers.values().forEach(this::judge);
        if (session.isPresent()) {
          onAir.listed(carrier, listing);
        }
      }
    }
    onAir.retain(neededCarriers());
    movedAt = wasWhole ? bench.clock.elapsedMillis() : movedAt;
    surveyedAt = hasLeftovers ? surveyedAt : bench.clock.elapsedMillis();
    hasLeftovers =
        carriers.entrySet().stream().anyMatch(held -> isGone(held.getKey(), held.getValue()));
  }

  /**
   * Removes the containers that have gone, once those that took over from them are in.
   *
   * @param last whether nothing more will come
   */
  void update(boolean last) throws IOException {
    if (vocabulary == null) {
      return;
    }
    boolean whole = awaited() <= lacking.size() && refused.containsAll(lacking.keySet());
    if (hasLeftovers
        && (whole || last || bench.clock.elapsedMillis() - surveyedAt > LINGER_MILLIS)) {
      Map<String, Set<String>> kept = new HashMap<>();
      carriers.values().forEach(carrier -> kept.put(carrier, new HashSet<>()));
      for (Map.Entry<Integer, String> held : carriers.entrySet()) {
        if (isGone(held.getKey(), held.getValue())) {
          onAir.removed(held.getValue(), held.getKey());
        }
      }
      carriers.entrySet().removeIf(held -> isGone(held.getKey(), held.getValue()));
      carriers.forEach((id, carrier) -> requireNonNull(kept.get(carrier)).add(listOf(id)));
      marks.keySet().retainAll(carriers.keySet());
      bench.intake.atomically(
          changes -> {
            for (Map.Entry<String, Set<String>> carrier : kept.entrySet()) {
              changes.retainDescriptors(origin, prefix + carrier.getKey(), carrier.getValue());
            }
          });
      descriptions.retainLists(list -> kept.values().stream().anyMatch(ids -> ids.contains(list)));
      hasLeftovers = false;
    }
    descriptions.update(awaited() == 0);
  }

  private void start(Listed one, Container container) throws IOException {
    InitMessage init =
        container
            .init()
            .orElseThrow(() -> new MalformedException("the init container has no init message"));
    if (!init.isTextual()) {
      bench.refuse(init, one.address.toString());
      unreadable = true;
      vocabulary = null;
      needed = Collections.emptyList();
      lacking.clear();
      return;
    }
    List<Partition> partitions = container.partitions();
    Vocabulary next = Loader.vocabularyOf(bench, container, init);
    load(one, container, next, next.fingerprint());
    vocabulary = next;
    vocabularyMark = next.fingerprint();
    unreadable = false;
    Map<String, Boolean> all = new HashMap<>();
    partitions.forEach(
        part ->
            all.merge(
                Addresses.nameOf(part.session), part.isNeeded(bench.interest), Boolean::logicalOr));
    claimed = all;
    needed =
        partitions.stream()
            .filter(part -> part.isNeeded(bench.interest) && session.isPresent())
            .map(part -> part.session)
            .collect(Collectors.toList());
  }

  private void load(Listed one, Container container, Vocabulary words, int wordsMark)
      throws IOException {
    Key list = new Key(origin, listOf(one.id));
    bench.intake.atomically(
        changes -> {
          Loader loader = new Loader(bench, changes, list, words, one.address.toString());
          loader.load(container, scope.filterOf(one.id), !session.isPresent());
          marks.put(one.id, loader.finish(markOf(one, wordsMark), prefix + one.carrier));
          descriptions.name(list.id(), loader);
        });
    carriers.put(one.id, one.carrier);
    readInThisRun.add(one.id);
    onAir.loaded(one);
  }

  /** One that names files is read once a run, since the store does not know their sessions. */
  private void judge(Listed one) {
    Long mark = marks.get(one.id);
    boolean held =
        mark != null
            && (mark & ~1L) == (markOf(one, vocabularyMark) & ~1L)
            && ((mark & 1) == 0 || readInThisRun.contains(one.id));
    if (held || !scope.takes(one.id)) {
      lacking.remove(one.id);
      settled.add(one.fingerprint);
    } else {
      lacking.put(one.id, one);
      settled.remove(one.fingerprint);
      one.askAgain(bench.receiver);
    }
  }

  private boolean isGone(int id, String carrier) {
    Listing listing = listings.get(carrier);
    return !isNeeded(carrier)
        || onAir.hasLeft(id)
        || !scope.takes(id)
        || (listing != null && listing.isFull() && !listing.containers.containsKey(id));
  }

  private boolean isNeeded(String carrier) {
    return home.equals(carrier) || claimed.getOrDefault(carrier, false);
  }

  private Set<String> neededCarriers() {
    Set<String> all = new LinkedHashSet<>(Collections.singleton(home));
    needed.forEach(one -> all.add(Addresses.nameOf(one)));
    return all;
  }

  /** Which version it is, and with what it was read. */
  private long markOf(Listed one, int wordsMark) {
    return (long) one.fingerprint << 32 | ((wordsMark + scope.markOf(one.id)) * 2L & 0xFFFFFFFFL);
  }

  private String listOf(int id) {
    return listOf(prefix, id);
  }

  /** The name of a container in the store. */
  static String listOf(String prefix, int id) {
    return prefix + "container " + id;
  }

  static int idOf(String list) {
    return Integer.parseInt(list.substring(list.lastIndexOf(' ') + 1));
  }
}
