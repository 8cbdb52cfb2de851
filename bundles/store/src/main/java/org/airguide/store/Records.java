package org.airguide.store;

import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.airguide.api.format.FragmentRecord;
import org.airguide.api.model.Fragment;
import org.airguide.api.model.Key;
import org.airguide.api.model.Span;
import org.airguide.wire.Hash;
import org.airguide.wire.MalformedException;
import org.airguide.wire.Serial;
import org.jspecify.annotations.Nullable;

/** Applies the rules of versions (OMA BCAST Service Guide 1.1, 5.5) to the fragments held. */
public final class Records {
  /** The versions of one fragment held at once: one in force, and the rest waiting. */
  private static final int MAX_VERSIONS = 4;

  private final Sql sql;
  private final Bodies bodies;
  private final Indexes indexes;
  private Changed changed = new Changed();
  private String lastOrigin = "";
  private long lastOriginKey;
  private long nextRow;
  private boolean withdrew;

  Records(Sql sql) {
    this.sql = sql;
    this.bodies = new Bodies(sql);
    this.indexes = new Indexes(sql);
  }

  /** Keeps a fragment if it is news, and drops the versions that can never be in force again. */
  public void offer(Stored stored, Fragment fragment, Moment now) throws IOException {
    FragmentRecord record = stored.record();
    long origin = origin(record.key().origin());
    List<Held> held = Held.versions(sql, origin, record.key());
    if (held.stream().anyMatch(other -> other.withdrawn)) {
      Held newest = held.get(held.size() - 1);
      if (!Serial.isAfter(record.version(), newest.version, 32)) {
        keepWithdrawn(origin, stored, fragment, newest);
        return;
      }
      for (Held other : held) {
        remove(other);
      }
      held.clear();
    }
    Long missed = null;
    if (!held.isEmpty()) {
      Optional<Span> lent = declaredValidity(origin, record);
      Span validity = record.validity().orElse(lent.orElse(Span.ALWAYS));
      // Its declaration is still to come, and may say that the declared version runs on for now.
      boolean mayWait = !lent.isPresent() && !validity.start().isPresent();
      for (Held other : held) {
        if (!Serial.isAfter(record.version(), other.version, 32)
            && (!other.isAfter(record.version()) || replaces(other.validity, validity, now))) {
          return;
        }
        if (other.missed != null && Serial.isAfter(other.missed, record.version(), 32)) {
          missed = other.missed;
        }
      }
      int left = held.size();
      for (int i = held.size() - 1; i >= 0; i--) {
        Held other = held.get(i);
        boolean needed = mayWait && other.declared && !other.gone && other.missed == null;
        if (!needed
            && !other.isAfter(record.version())
            && replaces(validity, other.validity, now)) {
          remove(other);
          left--;
        }
      }
      changed.mattersNow();
      if (left >= MAX_VERSIONS) {
        remove(held.get(1));
      }
    }
    insert(origin, stored, fragment, missed);
  }

  /** Keeps a version beside the others, unless it is held as it is, or was evicted. */
  void put(Stored stored, Fragment fragment) throws IOException {
    FragmentRecord record = stored.record();
    for (Held held : versions(record.key())) {
      if (held.version == record.version()) {
        if (held.gone ? !held.withdrawn && held.declared : isSame(held, record)) {
          return;
        }
        remove(held);
      } else if (held.gone || !held.declared) {
        remove(held);
      }
      changed.mattersNow();
    }
    insert(origin(record.key().origin()), stored, fragment, null);
  }

  /** The newest version held or deleted, with its own validity. */
  public Optional<Stored> newest(Key key) throws IOException {
    List<Held> held = versions(key);
    if (held.isEmpty()) {
      return Optional.empty();
    }
    Held newest = held.get(held.size() - 1);
    return Optional.of(bodies.load(newest, newest.own));
  }

  /**
   * Deletes a fragment unless a newer version is held. Its version stays, so that no repeat revives
   * it.
   */
  public void delete(Key key, long version, Moment now) throws IOException {
    List<Held> held = versions(key);
    if (held.stream()
        .anyMatch(
            other ->
                other.isAfter(version)
                    || (other.gone && !other.withdrawn && other.version == version))) {
      return;
    }
    for (Held other : held) {
      remove(other);
    }
    changed.mattersNow();
    sql.update(
        "INSERT INTO record(key, origin, hash, id, kind, version, gone, format, context) VALUES(?, ?, ?, ?, 0, ?, ?, '', 0)",
        newRow(),
        origin(key.origin()),
        Hash.of(key.id()),
        key.id(),
        version,
        now.time().orElse(Instant.EPOCH).getEpochSecond());
  }

  public void markStale(Key key, long version) throws IOException {
    for (Held held : versions(key)) {
      if (Serial.isAfter(version, held.missed != null ? held.missed : held.version, 32)) {
        sql.update("UPDATE record SET missed = ? WHERE key = ?", version, held.row);
        changed.unknown(held.kind);
      }
    }
  }

  /** Removes up to a hundred records of an origin, oldest first, and gives them to the caller. */
  public List<Stored> takeSome(String origin) throws IOException {
    List<Stored> taken = new ArrayList<>();
    long bytes = 0;
    for (String id :
        sql.list(
            "SELECT id FROM record WHERE origin = ? LIMIT 100",
            row -> row.getString(1),
            origin(origin))) {
      for (Held held : versions(new Key(origin, id))) {
        Stored stored = bodies.load(held, held.own);
        bytes += stored.record().bytes().length;
        taken.add(stored);
        remove(held);
      }
      if (bytes > 1 << 20) {
        break;
      }
    }
    return taken;
  }

  /** The number that stands for an origin in the tables. */
  long origin(String name) throws IOException {
    if (lastOriginKey == 0 || !name.equals(lastOrigin)) {
      sql.update("INSERT OR IGNORE INTO origin(name) VALUES(?)", name);
      lastOriginKey = sql.number("SELECT key FROM origin WHERE name = ?", name);
      lastOrigin = name;
    }
    return lastOriginKey;
  }

  List<Held> versions(Key key) throws IOException {
    return Held.versions(sql, origin(key.origin()), key);
  }

  void remove(Held held) throws IOException {
    if (!held.gone && held.kind == Kind.SCHEDULE.code) {
      for (String id :
          sql.list(
              "SELECT target_id FROM link WHERE record = ?", row -> row.getString(1), held.row)) {
        changed.service(held.key.sibling(id));
      }
    } else if (!held.gone) {
      changed.unknown(held.kind);
    }
    if (!held.gone || held.withdrawn) {
      indexes.remove(held.row, held.kind);
    }
    sql.update("DELETE FROM record WHERE key = ?", held.row);
  }

  /** Removes a version if a newer one has begun, and tells whether it did. */
  boolean removeIfTakenOver(Held held, Moment now) throws IOException {
    boolean over =
        versions(held.key).stream()
            .anyMatch(other -> other.isAfter(held.version) && now.hasBegun(other.validity));
    if (over) {
      remove(held);
    }
    return over;
  }

  /** Tells that SQLite has chosen the keys of some records. */
  void noteNewRows() {
    nextRow = 0;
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

  /** Removes the records whose keys a query gives, a few at a time, and tells how many. */
  long removeAll(String keysQuery, @Nullable Object... arguments) throws IOException {
    return forAll(keysQuery, arguments, this::remove);
  }

  interface Action {
    void on(Held held) throws IOException;
  }

  long forAll(String keysQuery, @Nullable Object[] arguments, Action action) throws IOException {
    // The keys wait in SQLite's memory, because a table must not change under an open query.
    sql.update("CREATE TEMP TABLE IF NOT EXISTS chosen(key INTEGER PRIMARY KEY)");
    sql.update("DELETE FROM chosen");
    long count = sql.update("INSERT OR IGNORE INTO chosen " + keysQuery, arguments);
    sql.each(
        "SELECT key FROM chosen",
        chosen -> {
          long row = chosen.getLong(1);
          Optional<Key> key = Snapshot.keyOf(sql, row);
          for (Held held : key.isPresent() ? versions(key.get()) : Collections.<Held>emptyList()) {
            if (held.row == row) {
              action.on(held);
            }
          }
          return true;
        });
    return count;
  }

  /** Notes the times at which answers change with no update. */
  void boundaries(Span validity) throws IOException {
    if (validity.start().isPresent()) {
      sql.update("INSERT OR IGNORE INTO boundary VALUES(?)", Sql.seconds(validity.start()));
    }
    if (validity.end().isPresent()) {
      sql.update("INSERT OR IGNORE INTO boundary VALUES(? + 1)", Sql.seconds(validity.end()));
    }
  }

  Changed changed() {
    return changed;
  }

  void clearChanged() {
    changed = new Changed();
  }

  void flush() throws IOException {
    indexes.flush();
  }

  /** Forgets what a rollback may have undone. */
  void forget() {
    indexes.forget();
    bodies.forget();
    lastOriginKey = 0;
  }

  void close() {
    bodies.close();
  }

  /** Whether a newer version leaves an older one no time in force. */
  private static boolean replaces(Span newer, Span older, Moment now) {
    return now.hasBegun(newer) || Moment.at(older.start()).hasBegun(newer);
  }

  /** Keeps a version that was withdrawn before it arrived, hidden, in case it is declared again. */
  private void keepWithdrawn(long origin, Stored stored, Fragment fragment, Held trace)
      throws IOException {
    if (trace.version == stored.record().version()
        && sql.number("SELECT id = '' FROM record WHERE key = ?", trace.row) == 1) {
      long row = insert(origin, stored, fragment, null);
      sql.update(
          "UPDATE record SET gone = (SELECT gone FROM record WHERE key = ?) WHERE key = ?",
          trace.row,
          row);
      remove(trace);
    }
  }

  private Optional<Span> declaredValidity(long origin, FragmentRecord record) throws IOException {
    return sql
        .list(
            "SELECT valid_from, valid_to FROM declared WHERE origin = ? AND hash = ? AND version = ?",
            row -> new Span(Sql.time(row, 1), Sql.time(row, 2)),
            origin,
            Hash.of(record.key().id()),
            record.version())
        .stream()
        .reduce(Held::widest);
  }

  private boolean isSame(Held held, FragmentRecord record) throws IOException {
    try {
      FragmentRecord own = bodies.load(held, held.own).record();
      return own.context() == record.context() && Arrays.equals(own.bytes(), record.bytes());
    } catch (MalformedException damaged) {
      return false;
    }
  }

  private long newRow() throws IOException {
    if (nextRow == 0) {
      nextRow = sql.number("SELECT max(key) FROM record") + 1;
    }
    return nextRow++;
  }

  private long insert(long origin, Stored stored, Fragment fragment, @Nullable Long missed)
      throws IOException {
    FragmentRecord record = stored.record();
    Kind kind = Kind.of(fragment.getClass());
    List<Slot> slots = Slot.of(fragment);
    long row = newRow();
    sql.update(
        "INSERT INTO record VALUES(?, ?, ?, ?, ?, ?, ?, ?, ?, NULL, ?, ?, ?, ?, ?)",
        row,
        origin,
        Hash.of(record.key().id()),
        record.key().id(),
        kind.code,
        record.version(),
        Sql.seconds(record.validity().start()),
        Sql.seconds(record.validity().end()),
        missed,
        slots.stream().map(Slot::stop).min(Long::compare).orElse(null),
        slots.stream().map(Slot::stop).max(Long::compare).orElse(null),
        stored.format(),
        record.context(),
        bodies.pack(kind.code, record.bytes()));
    indexes.add(origin, row, kind, fragment, slots);
    boundaries(record.validity());
    changed.added(kind, fragment);
    slots.forEach(slot -> changed.mattersAt(slot.start()));
    return row;
  }
}
