package org.airguide.store.write;

import java.io.IOException;
import java.time.Instant;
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
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.bytes.SerialNumbers;
import org.airguide.base.io.IoConsumer;
import org.airguide.base.text.UntrustedText;
import org.airguide.store.FragmentCompressor;
import org.airguide.store.FragmentKind;
import org.airguide.store.SqlConnection;
import org.airguide.store.StoredFragment;
import org.airguide.store.read.ProgrammeSlot;
import org.airguide.store.read.QueryTime;
import org.jspecify.annotations.Nullable;

/** Writes the versions of fragments, with their indexes. */
public final class FragmentWriter {
  private final SqlConnection sql;
  private final FragmentCompressor compressor;
  private final ProgrammeStoreWriter indexes;
  private final VersionTransitions transitions;
  private final Map<String, String> restarts = new LinkedHashMap<>();
  private final Set<Integer> emptiedUnits = new HashSet<>();
  private @Nullable FragmentVersionRules rules;
  private UncommittedChanges changed = new UncommittedChanges();
  private String lastOrigin = "";
  private long lastOriginKey;
  private long nextRow;
  private boolean sqliteChoseRows = true;
  private boolean withdrew;

  FragmentWriter(SqlConnection sql) {
    this.sql = sql;
    this.compressor = new FragmentCompressor(sql);
    this.indexes = new ProgrammeStoreWriter(sql);
    this.transitions = new VersionTransitions(sql, this);
  }

  /** Keeps a fragment if it is news, and drops the versions that can never be in force again. */
  public void offer(
      StoredFragment stored, FragmentIndex index, QueryTime now, CarryingObject carrier)
      throws IOException {
    if (rules == null || !rules.carrier.equals(carrier)) {
      rules = new FragmentVersionRules(sql, this, carrier);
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
   */
  boolean put(StoredFragment stored, FragmentIndex index) throws IOException {
    boolean displaced = false;
    FragmentRecord record = stored.record();
    for (HeldVersion held : versions(record.key())) {
      if (held.version == record.version()) {
        if (held.gone ? !held.withdrawn && held.declared : isSame(held, record)) {
          return false;
        }
        displaced |= !held.gone;
        replace(held);
      } else if (held.gone || !held.declared) {
        replace(held);
      }
      changed.mattersNow();
    }
    insert(stored, index, null, 0);
    return displaced;
  }

  /** The newest version held or deleted, with its own validity. */
  public Optional<StoredFragment> newest(Key key) throws IOException {
    List<HeldVersion> held = versions(key);
    if (held.isEmpty()) {
      return Optional.empty();
    }
    HeldVersion newest = held.get(held.size() - 1);
    return Optional.of(compressor.load(newest, newest.own));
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
    sql.update(
        "INSERT INTO record(key, origin, hash, id, kind, version, gone, format, context) VALUES(?, ?, ?, ?, 0, ?, ?, '', 0)",
        newRow(),
        origin(key.origin()),
        KeyHash.of(key.id()),
        key.id(),
        version,
        now.time().orElse(Instant.EPOCH).getEpochSecond());
  }

  public void markStale(Key key, long version) throws IOException {
    for (HeldVersion held : versions(key)) {
      if (SerialNumbers.isAfter(version, held.missed != null ? held.missed : held.version, 32)) {
        sql.update("UPDATE record SET missed = ? WHERE key = ?", version, held.row);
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

  List<HeldVersion> versions(Key key) throws IOException {
    return HeldVersion.versions(sql, origin(key.origin()), key);
  }

  /** Removes a version for which another has come. A schedule or a service is kept for showing. */
  void replace(HeldVersion held) throws IOException {
    if (held.kind == FragmentKind.SCHEDULE.code || held.kind == FragmentKind.SERVICE.code) {
      transitions.retire(held);
    } else {
      remove(held);
    }
  }

  /** Notes that what a version adds to the guide changes. */
  void noteChangeOf(HeldVersion held) throws IOException {
    if (held.kind == FragmentKind.SCHEDULE.code) {
      for (String id :
          sql.list(
              "SELECT target_id FROM link WHERE record = ?", row -> row.getString(1), held.row)) {
        changed.service(held.key.sibling(id));
      }
    } else {
      changed.unknown(held.kind);
    }
  }

  void remove(HeldVersion held) throws IOException {
    if (!held.gone) {
      noteChangeOf(held);
    }
    if (!held.gone || held.withdrawn) {
      indexes.remove(held.row, held.kind);
    }
    sql.update("DELETE FROM record WHERE key = ?", held.row);
  }

  /** Whether a newer version has begun. */
  boolean isTakenOver(HeldVersion held, QueryTime now) throws IOException {
    return versions(held.key).stream()
        .anyMatch(other -> other.isAfter(held.version) && now.hasBegun(other.validity));
  }

  /** Tells that SQLite has chosen the keys of some records. */
  void noteNewRows() {
    sqliteChoseRows = true;
  }

  void noteWithdrawal() {
    withdrew = true;
  }

  /** Whether a descriptor has withdrawn something since the last call. */
  boolean takeWithdrawal() {
    boolean result = withdrew;
    withdrew = false;
    return result;
  }

  /** Acts on the records whose keys a query gives, a few at a time. */
  void forAll(String keysQuery, @Nullable Object[] arguments, IoConsumer<HeldVersion> action)
      throws IOException {
    // The keys wait in SQLite's memory, because a table must not change under an open query.
    sql.update("CREATE TEMP TABLE IF NOT EXISTS chosen(key INTEGER PRIMARY KEY)");
    sql.update("DELETE FROM chosen");
    sql.update("INSERT OR IGNORE INTO chosen " + keysQuery, arguments);
    sql.each(
        "SELECT key FROM chosen",
        chosen -> {
          Optional<HeldVersion> held = HeldVersion.ofRow(sql, chosen.getLong(1));
          if (held.isPresent()) {
            action.accept(held.get());
          }
          return true;
        });
  }

  /** Notes the times at which answers change with no update. */
  void boundaries(Span validity) throws IOException {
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

  /** Ends a piece of work. */
  public void flush() throws IOException {
    indexes.flush();
    rules = null;
  }

  /** Forgets what a rollback may have undone. */
  public void forget() {
    indexes.forget();
    compressor.forget();
    lastOriginKey = 0;
    rules = null;
    restarts.clear();
  }

  void close() {
    compressor.close();
  }

  StoredFragment load(HeldVersion held) throws IOException {
    return compressor.load(held, held.own);
  }

  boolean isSame(HeldVersion held, FragmentRecord record) throws IOException {
    try {
      FragmentRecord own = compressor.loadWhole(held, held.own).record();
      return own.context() == record.context() && Arrays.equals(own.bytes(), record.bytes());
    } catch (MalformedException damaged) {
      return false;
    }
  }

  /**
   * The key of the next record. Keys are not used again in one run, even when the last is deleted.
   */
  long nextRow() throws IOException {
    if (sqliteChoseRows) {
      sqliteChoseRows = false;
      nextRow = Math.max(nextRow, sql.number("SELECT max(key) FROM record") + 1);
    }
    return nextRow;
  }

  private long newRow() throws IOException {
    nextRow = nextRow() + 1;
    return nextRow - 1;
  }

  long insert(StoredFragment stored, FragmentIndex index, @Nullable Long missed, int unit)
      throws IOException {
    long origin = origin(stored.record().key().origin());
    FragmentRecord record = stored.record();
    FragmentKind kind = index.kind;
    List<ProgrammeSlot> slots = index.slots;
    long row = newRow();
    sql.update(
        "INSERT INTO record VALUES(?, ?, ?, ?, ?, ?, ?, ?, ?, NULL, ?, ?, ?, ?, ?, ?, NULL)",
        row,
        origin,
        KeyHash.of(record.key().id()),
        record.key().id(),
        kind.code,
        record.version(),
        SqlConnection.seconds(record.validity().start()),
        SqlConnection.seconds(record.validity().end()),
        missed,
        slots.stream().map(ProgrammeSlot::stop).min(Long::compare).orElse(null),
        slots.stream().map(ProgrammeSlot::stop).max(Long::compare).orElse(null),
        stored.format(),
        record.context(),
        compressor.pack(kind.code, record.bytes()),
        unit == 0 ? null : unit);
    indexes.add(origin, row, index);
    boundaries(record.validity());
    changed.added(record.key(), index);
    slots.forEach(slot -> changed.mattersAt(slot.start()));
    return row;
  }
}
