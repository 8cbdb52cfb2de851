package org.airguide.ipdc.broadcast;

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
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.mime.MimePart;
import org.airguide.ipdc.IpdcContext;
import org.airguide.ipdc.IpdcFinding;
import org.airguide.ipdc.container.EsgContainer;
import org.airguide.ipdc.container.EsgInitMessage;
import org.airguide.ipdc.container.SessionAddresses;
import org.airguide.ipdc.container.SessionPartition;
import org.airguide.ipdc.http.ContainerRepairer;
import org.airguide.ipdc.model.EsgVocabulary;
import org.jspecify.annotations.Nullable;

/** The broadcast containers of one guide, in a single stream or in several (TS 102 471 8). */
public final class BroadcastEsg {
  /**
   * How long a container that has gone stays, while others are lacking that its fragments may have
   * moved to.
   */
  private static final long LINGER_MILLIS = 300_000;

  public final String origin;

  /** Names the session, or the folder, with the init container. */
  public final String home;

  /** Starts the name of each of its lists and carriers in the store. */
  public final String prefix;

  public final SdpFiles sdpFiles;
  public final ContainerRepairer repairer;
  public final Optional<Session> session;
  public final boolean live;

  private final IpdcContext context;
  private final Map<String, ContainerListing> listings;
  private final Map<Integer, Long> marks = new HashMap<>();
  private final Map<Integer, String> carriers = new HashMap<>();
  private final Set<Integer> readInThisRun = new HashSet<>();
  private final Map<Integer, ListedContainer> lacking = new TreeMap<>();
  private final Set<Integer> refused = new HashSet<>();

  private final ContainersOnAir onAir;

  /** The fingerprints of the containers that need not be received. */
  private final Set<Integer> settled = ConcurrentHashMap.newKeySet();

  /** The sessions of its partitions, each with whether it is needed. */
  private volatile Map<String, Boolean> claimed = Collections.emptyMap();

  private volatile boolean unreadable;
  private List<Session> needed = Collections.emptyList();
  private @Nullable EsgVocabulary vocabulary;
  private int vocabularyMark;
  private DeliveryListScope scope = DeliveryListScope.ALL;
  private boolean hasLeftovers;
  private long surveyedAt;
  private long movedAt;

  public BroadcastEsg(
      IpdcContext context,
      Map<String, ContainerListing> listings,
      String origin,
      String home,
      Optional<Session> session,
      boolean live)
      throws IOException {
    this.context = context;
    this.listings = listings;
    this.origin = origin;
    this.home = home;
    this.session = session;
    this.live = live;
    prefix = IpdcContext.CARRIER + home + " ";
    sdpFiles = new SdpFiles(context, origin, prefix + "files");
    repairer = new ContainerRepairer(context, this);
    onAir = new ContainersOnAir(context, origin, prefix, carriers::containsKey);
    movedAt = context.clock.elapsedMillis();
    String lists = listOf(0).replaceFirst("0$", "");
    context
        .sink
        .lists(origin)
        .forEach(
            (id, list) -> {
              if (id.startsWith(lists)) {
                int number = idOf(id);
                marks.put(number, list.version());
                carriers.put(number, list.carrier().substring(prefix.length()));
                if (live && (list.version() & 1) == 0) {
                  settled.add((int) (list.version() >> 32));
                }
              }
            });
  }

  /** Whether a session is this guide's. Any thread may ask. */
  public boolean claims(String carrier) {
    return home.equals(carrier) || claimed.containsKey(carrier);
  }

  /** Any thread may ask. */
  public boolean wants(ListedContainer one) {
    return one.isInit()
        || (!unreadable
            && isNeeded(one.carrier)
            && !(one.hasDigest && settled.contains(one.fingerprint)));
  }

  /** Whether it can deal with a container now. */
  public boolean isReadyFor(ListedContainer one) {
    return one.isInit() || unreadable || vocabulary != null;
  }

  /** Whether its encoding is one that is not supported. */
  public boolean isUnreadable() {
    return unreadable;
  }

  public boolean hasInit() {
    return vocabulary != null || unreadable;
  }

  /** Whether it leaves some of its partitions alone. */
  public boolean isPartial() {
    return claimed.containsValue(false);
  }

  /** The sessions of the partitions that are of interest. */
  public List<Session> partitions() {
    return needed;
  }

  public List<ListedContainer> lacking() {
    return new ArrayList<>(lacking.values());
  }

  /** When a container last came or was announced. */
  public long movedAt() {
    return movedAt;
  }

  /** How many containers and file tables are known to be still to come. */
  public int awaited() {
    if (vocabulary == null) {
      return unreadable ? 0 : 1;
    }
    return lacking.size()
        + (int)
            needed.stream()
                .map(one -> listings.get(SessionAddresses.nameOf(one)))
                .filter(one -> one == null || !one.hasTable())
                .count();
  }

  /** How many containers may have been replaced, so that more must be heard to tell. */
  public int doubted() {
    return onAir.doubted();
  }

  /** Takes the round of a container, and tells whether that has changed what is awaited. */
  public boolean cameRound(ListedContainer one) throws IOException {
    ContainerListing listing = listings.get(one.carrier);
    int doubted = onAir.doubted();
    boolean relisted = listing != null && onAir.cameRound(one, listing);
    if (relisted) {
      survey();
    }
    return relisted || doubted != onAir.doubted();
  }

  /** Limits it to what a delivery list names. */
  public void limitTo(DeliveryListScope next) throws IOException {
    if (!next.equals(scope)) {
      scope = next;
      survey();
    }
  }

  /** Takes a container, whole or not at all. */
  public void take(ListedContainer one, MimePart.Source source) throws IOException {
    if (!wants(one) && !lacking.containsKey(one.id)) {
      return;
    }
    try {
      EsgContainer container = EsgContainer.read(source);
      if (one.isInit()) {
        start(one, container);
      } else if (vocabulary != null && scope.takes(one.id)) {
        load(one, container, vocabulary, vocabularyMark);
      }
      movedAt = context.clock.elapsedMillis();
    } catch (MalformedException e) {
      refused.add(one.id);
      context.findings.report(
          IpdcFinding.CONTAINER, one.address.toString(), "refused: " + e.getMessage());
      return;
    }
    ListedContainer current =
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
  public void survey() throws IOException {
    if (vocabulary == null) {
      return;
    }
    boolean wasWhole = lacking.isEmpty();
    lacking.clear();
    refused.clear();
    settled.clear();
    for (String carrier : neededCarriers()) {
      ContainerListing listing = listings.get(carrier);
      if (listing != null) {
        listing.containers.values().forEach(this::judge);
        if (session.isPresent()) {
          onAir.listed(carrier, listing);
        }
      }
    }
    onAir.retain(neededCarriers());
    movedAt = wasWhole ? context.clock.elapsedMillis() : movedAt;
    surveyedAt = hasLeftovers ? surveyedAt : context.clock.elapsedMillis();
    hasLeftovers =
        carriers.entrySet().stream().anyMatch(held -> isGone(held.getKey(), held.getValue()));
  }

  /**
   * Removes the containers that have gone, once those that took over from them are in.
   *
   * @param last whether nothing more will come
   */
  public void update(boolean last) throws IOException {
    if (vocabulary == null) {
      return;
    }
    boolean whole = awaited() <= lacking.size() && refused.containsAll(lacking.keySet());
    if (hasLeftovers
        && (whole || last || context.clock.elapsedMillis() - surveyedAt > LINGER_MILLIS)) {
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
      for (Map.Entry<String, Set<String>> carrier : kept.entrySet()) {
        context.sink.retain(origin, prefix + carrier.getKey(), carrier.getValue());
      }
      sdpFiles.retainLists(list -> kept.values().stream().anyMatch(ids -> ids.contains(list)));
      hasLeftovers = false;
    }
    sdpFiles.update(awaited() == 0);
  }

  private void start(ListedContainer one, EsgContainer container) throws IOException {
    EsgInitMessage init =
        container
            .init()
            .orElseThrow(() -> new MalformedException("the init container has no init message"));
    if (!init.isTextual()) {
      context.refuse(init, one.address.toString());
      unreadable = true;
      vocabulary = null;
      needed = Collections.emptyList();
      lacking.clear();
      return;
    }
    List<SessionPartition> partitions = container.partitions();
    EsgVocabulary next = FragmentLoader.vocabularyOf(context, container, init);
    load(one, container, next, next.fingerprint());
    vocabulary = next;
    vocabularyMark = next.fingerprint();
    unreadable = false;
    Map<String, Boolean> all = new HashMap<>();
    partitions.forEach(
        part ->
            all.merge(
                SessionAddresses.nameOf(part.session),
                part.isNeeded(context.filter),
                Boolean::logicalOr));
    claimed = all;
    needed =
        partitions.stream()
            .filter(part -> part.isNeeded(context.filter) && session.isPresent())
            .map(part -> part.session)
            .collect(Collectors.toList());
  }

  private void load(ListedContainer one, EsgContainer container, EsgVocabulary words, int wordsMark)
      throws IOException {
    Key list = new Key(origin, listOf(one.id));
    try (FragmentLoader loader = new FragmentLoader(context, list, words, one.address.toString())) {
      loader.load(container, scope.filterOf(one.id), !session.isPresent());
      marks.put(one.id, loader.finish(markOf(one, wordsMark), prefix + one.carrier));
      sdpFiles.name(list.id(), loader);
    }
    carriers.put(one.id, one.carrier);
    readInThisRun.add(one.id);
    onAir.loaded(one);
  }

  /** One that names files is read once a run, since the store does not know their sessions. */
  private void judge(ListedContainer one) {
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
      one.askAgain(context.receiver);
    }
  }

  private boolean isGone(int id, String carrier) {
    ContainerListing listing = listings.get(carrier);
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
    needed.forEach(one -> all.add(SessionAddresses.nameOf(one)));
    return all;
  }

  /** Which version it is, and with what it was read. */
  private long markOf(ListedContainer one, int wordsMark) {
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
