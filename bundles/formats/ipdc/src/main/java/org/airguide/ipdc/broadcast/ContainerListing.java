package org.airguide.ipdc.broadcast;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.airguide.api.delivery.FileEntry;
import org.airguide.api.delivery.ObjectAddress;
import org.airguide.api.delivery.Session;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.bytes.SerialNumbers;
import org.airguide.base.carousel.CarouselRounds;
import org.airguide.base.carousel.ContentConflict;
import org.airguide.base.carousel.FdtInstance;
import org.airguide.base.lct.FdtSchema;
import org.airguide.ipdc.bootstrap.BroadcastBootstrap;
import org.jspecify.annotations.Nullable;

/**
 * The containers that one session's file tables list (TS 102 471 8.1.4.1). An older table is set
 * aside, and takes over if its containers outlast those of the newer.
 */
public final class ContainerListing {
  /** Over all sessions. */
  public static final int MAX_CONTAINERS = 8192;

  private static final int MAX_VALUE = 256;
  private static final List<String> ATTRIBUTES =
      Stream.concat(
              CarouselRounds.IDENTIFYING.stream(), Stream.of("Content-Type", "Version-ID-Length"))
          .collect(Collectors.toList());

  public final Map<Integer, ListedContainer> containers = new HashMap<>();

  /** The types of the bootstrap descriptors in its latest table. */
  public final Set<String> descriptors = new HashSet<>();

  /** The fingerprints of versions that a later table has replaced or dropped. */
  private final Set<Integer> superseded = new LinkedHashSet<>();

  private final CarouselRounds rounds;
  private @Nullable Table inForce;
  private @Nullable Table setAside;
  private boolean full;
  private boolean restarted;

  /** What one FDT Instance lists. */
  private static final class Table {
    final Map<Integer, ListedContainer> listed = new HashMap<>();
    final Set<String> types = new HashSet<>();
    int instance;
    int object;
    int room;
    boolean full;
    String sender = "";
  }

  public ContainerListing(CarouselRounds rounds) {
    this.rounds = rounds;
  }

  /**
   * Takes a file table.
   *
   * @param room how many containers it may list
   */
  public void take(FdtInstance fdt, int room) throws IOException {
    Table table = new Table();
    table.instance = fdt.id();
    table.object = CarouselRounds.fingerprint(fdt.session(), fdt.id());
    table.room = room;
    table.sender = fdt.session().toString();
    table.full = fdt.isFull();
    fdt.forEachFile(file -> add(table, fdt.session(), file.entry()));
    if (!isOlder(table)) {
      adopt(table);
      return;
    }
    for (ListedContainer one : table.listed.values()) {
      ListedContainer current =
          full || isOfOtherSender(table) || containers.size() >= room
              ? containers.get(one.id)
              : containers.computeIfAbsent(one.id, id -> one);
      if (current == null || current.fingerprint != one.fingerprint) {
        supersede(one);
      }
    }
    if (setAside != null
        && setAside.instance != table.instance
        && setAside.sender.equals(table.sender)
        && rounds.isHeardSince(setAside.object, requireNonNull(inForce).object)
        && !table.full
        && setAside.listed.size() < room) {
      setAside.listed.forEach(table.listed::putIfAbsent);
    }
    setAside = table;
  }

  /**
   * Lets a container that has arrived contest the version in force, if it is an old one. Tells
   * whether it has won, and its table with it.
   */
  public boolean overrules(ListedContainer one) {
    ContentConflict conflict = rounds.contest(one.address);
    ListedContainer current = containers.get(one.id);
    if (admits(one)
        || !conflict.outlasts(
            current != null ? current.object : inForce == null ? 0 : inForce.object)) {
      return false;
    }
    if (isSetAside(one)) {
      exchange();
    } else {
      enter(Collections.singletonMap(one.id, one));
    }
    return true;
  }

  /** Takes back a newer table that had left the air, if this container is of it. */
  public boolean resumes(ListedContainer one) {
    boolean resumes =
        setAside != null
            && inForce != null
            && (setAside.instance == inForce.instance
                ? isSplitLater(setAside)
                : SerialNumbers.isAfter(setAside.instance, inForce.instance, 20))
            && superseded.contains(one.fingerprint)
            && isSetAside(one);
    if (resumes) {
      exchange();
    }
    return resumes;
  }

  /** Lets the table set aside take over, if it has been heard since a container fell silent. */
  boolean yields(int silent) {
    ListedContainer gone = containers.get(silent);
    boolean yields =
        gone != null
            && setAside != null
            && inForce != null
            && ((rounds.isHeardSince(setAside.object, gone.object)
                    && !rounds.isHeardSince(inForce.object, gone.object))
                || setAside.listed.values().stream()
                    .anyMatch(
                        one ->
                            superseded.contains(one.fingerprint)
                                && rounds.isHeardSince(one.object, gone.object)));
    if (yields) {
      exchange();
    }
    return yields;
  }

  /** Forgets a container that has left the air. */
  void remove(int id) {
    containers.remove(id);
  }

  /**
   * Notes a container that has arrived, perhaps before its table. False if it is an old version.
   */
  public boolean admits(ListedContainer one) {
    ListedContainer current = containers.get(one.id);
    if (superseded.contains(one.fingerprint)
        || (current != null && !restarted && one.isSplitBefore(current))) {
      return false;
    }
    if (current == null && containers.size() < MAX_CONTAINERS) {
      containers.put(one.id, one);
    }
    return true;
  }

  /** Tells that the next table may be of another sender, whose instances count otherwise. */
  public void restart() {
    restarted = true;
    superseded.clear();
  }

  public boolean hasTable() {
    return inForce != null;
  }

  /** Whether the session carries nothing that is not listed. */
  public boolean isFull() {
    return full;
  }

  /**
   * Two senders may use one instance id. Split TOIs then tell, or else a version that has been in
   * force is older.
   */
  private boolean isOlder(Table table) {
    if (restarted || inForce == null) {
      return false;
    }
    return table.instance != inForce.instance
        ? SerialNumbers.isAfter(inForce.instance, table.instance, 20)
        : !isSplitLater(table)
            && table.listed.values().stream()
                .anyMatch(
                    one ->
                        containers.containsKey(one.id)
                            && (superseded.contains(one.fingerprint)
                                || one.isSplitBefore(requireNonNull(containers.get(one.id)))));
  }

  private boolean isSplitLater(Table table) {
    List<ListedContainer> known =
        table.listed.values().stream()
            .filter(one -> containers.containsKey(one.id))
            .collect(Collectors.toList());
    return known.stream().anyMatch(one -> requireNonNull(containers.get(one.id)).isSplitBefore(one))
        && known.stream()
            .noneMatch(one -> one.isSplitBefore(requireNonNull(containers.get(one.id))));
  }

  /** Two senders of one session are two transmitters, and their tables do not add up. */
  private boolean isOfOtherSender(Table table) {
    return inForce != null && !inForce.sender.equals(table.sender);
  }

  private boolean isSetAside(ListedContainer one) {
    ListedContainer listed = setAside == null ? null : setAside.listed.get(one.id);
    return listed != null && listed.fingerprint == one.fingerprint;
  }

  private void exchange() {
    Table previous = inForce;
    adopt(requireNonNull(setAside));
    setAside = previous;
  }

  private void adopt(Table table) {
    // Another sender may still be repeating the one that gives way.
    setAside = restarted ? null : setAside == null ? inForce : setAside;
    boolean whole = table.full || (!restarted && isOfOtherSender(table));
    inForce = table;
    full = table.full;
    restarted = false;
    if (whole) {
      containers.values().forEach(this::supersede);
    }
    enter(table.listed);
    if (whole || containers.size() > 2 * table.room) {
      containers.keySet().retainAll(table.listed.keySet());
      descriptors.clear();
    }
    descriptors.addAll(table.types);
  }

  private void enter(Map<Integer, ListedContainer> listed) {
    for (ListedContainer one : listed.values()) {
      ListedContainer before = containers.put(one.id, one);
      if (before != null) {
        supersede(before);
        rounds.displace(before.object, one.object);
      }
      superseded.remove(one.fingerprint);
    }
  }

  private void supersede(ListedContainer one) {
    superseded.add(one.fingerprint);
    if (superseded.size() > 2 * containers.size() + 64) {
      superseded.remove(superseded.iterator().next());
    }
  }

  /** Of a file it keeps only the attributes that it needs, since thousands are held. */
  private void add(Table table, Session session, FileEntry file) throws MalformedException {
    Map<String, String> attributes =
        file.attributes().entrySet().stream()
            .filter(
                one -> ATTRIBUTES.contains(one.getKey()) && one.getValue().length() <= MAX_VALUE)
            .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue));
    FileEntry entry = new FileEntry(file.toi(), attributes);
    if (BroadcastBootstrap.TYPES.contains(FdtSchema.typeOf(entry))) {
      table.types.add(FdtSchema.typeOf(entry));
    }
    ListedContainer.of(ObjectAddress.inSession(session, entry))
        .ifPresent(
            one ->
                table.listed.merge(
                    one.id,
                    one,
                    (first, second) -> {
                      supersede(first.isBefore(second) ? first : second);
                      return first.isBefore(second) ? second : first;
                    }));
    if (table.listed.size() > table.room) {
      throw new MalformedException("past the limit of " + MAX_CONTAINERS + " containers");
    }
  }
}
