package org.airguide.store.write;

import java.io.IOException;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.airguide.api.format.FragmentRecord;
import org.airguide.api.format.versioned.CarryingObject;
import org.airguide.api.model.Key;
import org.airguide.api.model.Span;
import org.airguide.base.bytes.KeyHash;
import org.airguide.base.bytes.SerialNumbers;
import org.airguide.base.text.UntrustedText;
import org.airguide.store.FragmentKind;
import org.airguide.store.SqlConnection;
import org.airguide.store.StoredFragment;
import org.airguide.store.block.FragmentIndex;
import org.airguide.store.block.HeldVersion;
import org.airguide.store.block.RecordState;
import org.airguide.store.block.RecordTable;
import org.airguide.store.part.PartTable;
import org.airguide.store.part.RunIndexWriter;
import org.airguide.store.read.QueryTime;
import org.jspecify.annotations.Nullable;

/** Writes the versions of fragments. */
public final class FragmentWriter {
  final RecordTable records;
  final RecordWriter blocks;
  final DeclarationWriter lines;

  private final SqlConnection sql;
  private final VersionTransitions transitions;
  private final Map<String, String> restarts = new LinkedHashMap<>();
  private final Set<Integer> emptiedUnits = new HashSet<>();
  private final Set<Span> knownBoundaries = new HashSet<>();
  private @Nullable FragmentVersionRules rules;
  private UncommittedChanges changed = new UncommittedChanges();
  private String lastOrigin = "";
  private long lastOriginKey;

  FragmentWriter(PartTable parts) {
    this.sql = parts.sql;
    this.records = new RecordTable(parts);
    this.blocks = new RecordWriter(records);
    this.lines = new DeclarationWriter(records);
    this.transitions = new VersionTransitions(sql, this);
  }

  /** Keeps a fragment if it is news, and drops the versions that can never be in force again. */
  public void offer(
      StoredFragment stored, FragmentIndex index, QueryTime now, CarryingObject carrier)
      throws IOException {
    if (rules == null || !rules.carrier.equals(carrier)) {
      rules = new FragmentVersionRules(this, carrier);
    }
    rules.take(stored, index, now);
  }

  public VersionTransitions transitions() {
    return transitions;
  }

  /** What has shown, since the last call, that a head-end has started again, by origin. */
  public Map<String, String> takeRestarts() {
    Map<String, String> taken = new LinkedHashMap<>(restarts);
    restarts.clear();
    return taken;
  }

  /** Notes that not all that an object brought is in force any longer. */
  void noteEmptied(int unit) {
    if (unit != 0 && (rules == null || unit != rules.carrier.object())) {
      emptiedUnits.add(unit);
    }
  }

  /** The objects noted since the last call. */
  Set<Integer> takeEmptied() {
    Set<Integer> taken = new HashSet<>(emptiedUnits);
    emptiedUnits.clear();
    return taken;
  }

  void noteRestart(Key about, String sign) {
    restarts.putIfAbsent(about.origin(), UntrustedText.excerpt(about.id()) + ": " + sign);
  }

  /**
   * Keeps a version beside the others, unless it is held as it is, or was evicted. Tells whether it
   * has displaced other bytes of its version.
   *
   * @param firstOwnBlock where the lines of the list that brings it begin, which do not count yet
   */
  boolean put(StoredFragment stored, FragmentIndex index, long firstOwnBlock) throws IOException {
    boolean displaced = false;
    FragmentRecord record = stored.record();
    for (HeldVersion held : versions(record.key())) {
      if (held.version == record.version()) {
        if (held.gone
            ? !held.withdrawn && isDeclaredBefore(held, firstOwnBlock)
            : held.hasBytesOf(record)) {
          return false;
        }
        displaced |= !held.gone;
        replace(held);
      } else if (held.gone || !isDeclaredBefore(held, firstOwnBlock)) {
        replace(held);
      }
      changed.mattersNow();
    }
    insert(stored, index, new RecordState(0, null, null));
    return displaced;
  }

  /** The newest version held or deleted, with its own validity. */
  public Optional<StoredFragment> newest(Key key) throws IOException {
    List<HeldVersion> held = versions(key);
    return held.isEmpty() ? Optional.empty() : Optional.of(held.get(held.size() - 1).loadOwn());
  }

  /**
   * Deletes a fragment unless a newer version is held. Its version stays, so that no repeat revives
   * it.
   */
  public void delete(Key key, long version, QueryTime now) throws IOException {
    List<HeldVersion> held = versions(key);
    if (held.stream()
        .anyMatch(
            other ->
                other.isAfter(version)
                    || (other.gone && !other.withdrawn && other.version == version))) {
      return;
    }
    for (HeldVersion other : held) {
      remove(other);
    }
    changed.mattersNow();
    blocks.addVersion(
        origin(key.origin()),
        KeyHash.of(key.id()),
        key.id(),
        version,
        new RecordState(0, null, now.secondsOrZero()));
  }

  public void markStale(Key key, long version) throws IOException {
    for (HeldVersion held : versions(key)) {
      Long missed = held.state.missed;
      if (SerialNumbers.isAfter(version, missed != null ? missed : held.version, 32)) {
        blocks.update(held, state -> state.withMissed(version));
        changed.unknown(held.kind);
      }
    }
  }

  /** The number that stands for an origin in the tables. */
  public long origin(String name) throws IOException {
    if (lastOriginKey == 0 || !name.equals(lastOrigin)) {
      sql.update("INSERT OR IGNORE INTO origin(name) VALUES(?)", name);
      lastOriginKey = sql.number("SELECT key FROM origin WHERE name = ?", name);
      lastOrigin = name;
    }
    return lastOriginKey;
  }

  /** Deletes an origin's records and declarations. */
  public void removeAll(long origin) throws IOException {
    blocks.removeAll(origin);
    lines.removeAll("origin = ?", origin);
    forget();
  }

  List<HeldVersion> versions(Key key) throws IOException {
    return records.versions(origin(key.origin()), key);
  }

  /** Removes a version for which another has come. A schedule or a service is kept for showing. */
  void replace(HeldVersion held) throws IOException {
    if (held.is(FragmentKind.SCHEDULE) || held.is(FragmentKind.SERVICE)) {
      transitions.retire(held);
    } else {
      remove(held);
    }
  }

  /** Notes that what a version adds to the guide changes. */
  void noteChangeOf(HeldVersion held) throws IOException {
    if (held.is(FragmentKind.SCHEDULE)) {
      for (String id : held.targets()) {
        changed.service(held.key().sibling(id));
      }
    } else {
      changed.unknown(held.kind);
    }
  }

  void remove(HeldVersion held) throws IOException {
    if (!held.gone) {
      noteChangeOf(held);
    }
    blocks.remove(held);
  }

  /** Whether a newer version has begun. */
  boolean isTakenOver(HeldVersion held, QueryTime now) throws IOException {
    for (HeldVersion other : records.versions(held)) {
      if (other.isAfter(held.version) && now.hasBegun(other.validity())) {
        return true;
      }
    }
    return false;
  }

  /** Notes the times at which answers change with no update. */
  static void boundaries(SqlConnection sql, Span validity) throws IOException {
    if (validity.start().isPresent()) {
      sql.update(
          "INSERT OR IGNORE INTO boundary VALUES(?)", SqlConnection.seconds(validity.start()));
    }
    if (validity.end().isPresent()) {
      sql.update(
          "INSERT OR IGNORE INTO boundary VALUES(? + 1)", SqlConnection.seconds(validity.end()));
    }
  }

  public UncommittedChanges changed() {
    return changed;
  }

  void clearChanged() {
    changed = new UncommittedChanges();
  }

  /** Ends a piece of work. Only the entries of the indexes stay in the heap. */
  void flush() throws IOException {
    blocks.writeAll();
    lines.flush();
    knownBoundaries.clear();
    rules = null;
  }

  /** Writes the indexes too, less the runs that have gone stale. */
  void flushIndexes() throws IOException {
    flush();
    boolean lostRecords = blocks.takeRemoval();
    boolean lostLines = lines.takeRemoval();
    for (RunIndexWriter index : indexes()) {
      if (index.equals(lines.index) ? lostLines : lostRecords) {
        index.dropStale();
      }
      index.finish();
    }
  }

  List<RunIndexWriter> indexes() {
    return Arrays.asList(
        blocks.indexes.ids, blocks.indexes.words, blocks.indexes.showings, lines.index);
  }

  /** Forgets what a rollback may have undone. */
  void forget() {
    blocks.forget();
    lines.forget();
    knownBoundaries.clear();
    lastOriginKey = 0;
    rules = null;
    restarts.clear();
  }

  void insert(StoredFragment stored, FragmentIndex index, RecordState state) throws IOException {
    FragmentRecord record = stored.record();
    blocks.add(origin(record.key().origin()), stored, index, state);
    if (!record.validity().equals(Span.ALWAYS) && knownBoundaries.add(record.validity())) {
      boundaries(sql, record.validity());
      if (knownBoundaries.size() > 1024) {
        knownBoundaries.clear();
      }
    }
    changed.added(record.key(), index);
  }

  private static boolean isDeclaredBefore(HeldVersion held, long block) throws IOException {
    return held.isDeclared() && held.lines().get(0).block < block;
  }
}
