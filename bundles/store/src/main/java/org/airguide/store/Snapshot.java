package org.airguide.store;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import org.airguide.api.model.Key;
import org.airguide.wire.Hash;

/** Reads one committed state of the store, and shows only the versions in force at one moment. */
public final class Snapshot {
  /** Takes values until it returns false. */
  public interface Visitor<T> {
    boolean visit(T value) throws IOException;
  }

  static final String LACKING =
      " FROM declared d WHERE wanted AND coalesce(valid_to >= ?1, true) AND NOT "
          + String.format(Locale.ROOT, DeclarationList.HELD, "d.origin");

  final Sql sql;
  private final Bodies bodies;
  private final Map<String, Long> origins = new HashMap<>();
  private Moment moment = Moment.UNKNOWN;

  Snapshot(Sql sql) {
    this.sql = sql;
    this.bodies = new Bodies(sql);
  }

  /**
   * Reads a fragment.
   *
   * @throws MalformedException if its bytes were damaged on flash
   */
  public Optional<Stored> find(Key key) throws IOException {
    Optional<Held> held = inForce(key);
    return held.isPresent()
        ? Optional.of(bodies.load(held.get(), held.get().validity))
        : Optional.empty();
  }

  /**
   * Shows the key of each fragment of a kind, in order of arrival. {@link Kind#OTHER} takes all.
   */
  public void keys(Kind kind, Visitor<Key> visitor) throws IOException {
    // The index leaves content out, and SQLite uses it only if the query says so too.
    String which =
        kind == Kind.OTHER
            ? "true"
            : "kind = " + kind.code + (kind == Kind.CONTENT ? "" : " AND kind != 2");
    sql.each(
        "SELECT key FROM record WHERE " + which + " ORDER BY key",
        row -> {
          Optional<Key> key = keyInForce(row.getLong(1));
          return !key.isPresent() || visitor.visit(key.get());
        });
  }

  /** The fragments of a kind that name this one, in order of id. */
  public List<Key> referrers(Key target, Kind kind) throws IOException {
    return referrers(target, kind, "true");
  }

  /**
   * The schedules of a service that may say how to tune to it, whatever is on: those that place no
   * programme, and those that an access names. In order of id.
   */
  public List<Key> tuningSchedules(Key service) throws IOException {
    return referrers(
        service,
        Kind.SCHEDULE,
        "EXISTS (SELECT 1 FROM record r WHERE key = l.record AND (first_stop IS NULL OR EXISTS"
            + " (SELECT 1 FROM link WHERE origin = r.origin AND target = r.hash AND kind = "
            + Kind.ACCESS.code
            + ")))");
  }

  private List<Key> referrers(Key target, Kind kind, String condition) throws IOException {
    List<Key> keys = new ArrayList<>();
    for (long row :
        sql.list(
            "SELECT record FROM link l WHERE origin = ? AND target = ? AND kind = ? AND "
                + condition,
            columns -> columns.getLong(1),
            origin(target.origin()),
            Hash.of(target.id()),
            kind.code)) {
      keyInForce(row).ifPresent(keys::add);
    }
    keys.sort(Comparator.comparing(Key::id));
    return keys;
  }

  public List<String> origins() throws IOException {
    return sql.list(
        "SELECT name FROM origin o WHERE EXISTS (SELECT 1 FROM record WHERE origin = o.key AND gone IS NULL) ORDER BY name",
        row -> row.getString(1));
  }

  /** The slots of services. */
  public Slots slots() {
    return new Slots(sql, this);
  }

  public Optional<byte[]> picture(String origin, String uri) throws IOException {
    return sql.first(
        "SELECT bytes FROM picture WHERE origin = ? AND name IN (?, ?) ORDER BY length(name) DESC",
        row -> row.getBytes(1),
        origin(origin),
        uri.trim(),
        pictureName(uri));
  }

  public boolean isDeclared(Key key) throws IOException {
    return sql.number(
            "SELECT 1 FROM declared WHERE origin = ? AND hash = ?",
            origin(key.origin()),
            Hash.of(key.id()))
        == 1;
  }

  /** The operators that descriptors declare a fragment for. */
  public Set<String> providers(Key key) throws IOException {
    Set<String> codes = new HashSet<>();
    for (String list :
        sql.list(
            "SELECT providers FROM declared WHERE origin = ? AND hash = ? AND providers IS NOT NULL",
            row -> row.getString(1),
            origin(key.origin()),
            Hash.of(key.id()))) {
      Collections.addAll(codes, list.split("\n,?", -1));
    }
    codes.remove("");
    return codes;
  }

  /**
   * Whether there are descriptors, and all that they declare is held. It is quick when it is false.
   */
  public boolean holdsAllDeclared() throws IOException {
    return sql.number("SELECT 1 FROM descriptor") == 1
        && sql.number("SELECT 1" + LACKING, moment.expiredBefore()) == 0;
  }

  public long declared() throws IOException {
    return sql.number(
        "SELECT count(*) FROM (SELECT DISTINCT origin, hash FROM declared WHERE wanted AND coalesce(valid_to >= ?, true))",
        moment.expiredBefore());
  }

  public long missing() throws IOException {
    return sql.number(
        "SELECT count(*) FROM (SELECT DISTINCT origin, hash" + LACKING + ")",
        moment.expiredBefore());
  }

  public List<Key> stale() throws IOException {
    return sql.list(
        "SELECT DISTINCT o.name, r.id FROM record r JOIN origin o ON o.key = r.origin WHERE r.missed IS NOT NULL AND NOT "
            + Withdrawals.WITHDRAWN,
        row -> new Key(row.getString(1), row.getString(2)));
  }

  /** Shows each fragment that names one which is neither held nor declared, with that id. */
  public void dangling(BiConsumer<Key, String> action) throws IOException {
    sql.each(
        "SELECT record, target_id FROM link l"
            + " WHERE NOT EXISTS (SELECT 1 FROM record r WHERE origin = l.origin AND hash = l.target AND NOT "
            + Withdrawals.WITHDRAWN
            + ")"
            + " AND NOT EXISTS (SELECT 1 FROM declared WHERE origin = l.origin AND hash = l.target)",
        row -> {
          String target = row.getString(2);
          keyInForce(row.getLong(1)).ifPresent(key -> action.accept(key, target));
          return true;
        });
  }

  static String pictureName(String uri) {
    String path = uri.trim().split("[?#]", -1)[0];
    return path.substring(path.lastIndexOf('/') + 1);
  }

  static Optional<Key> keyOf(Sql sql, long row) throws IOException {
    return sql.first(
        "SELECT o.name, r.id FROM record r JOIN origin o ON o.key = r.origin WHERE r.key = ?",
        columns -> new Key(columns.getString(1), columns.getString(2)),
        row);
  }

  /** A record's key, if it is the version in force. */
  Optional<Key> keyInForce(long row) throws IOException {
    Optional<Key> key = keyOf(sql, row);
    return key.isPresent() && inForce(key.get()).filter(held -> held.row == row).isPresent()
        ? key
        : Optional.empty();
  }

  long origin(String name) throws IOException {
    Long known = origins.get(name);
    if (known == null) {
      known = sql.number("SELECT key FROM origin WHERE name = ?", name);
      origins.put(name, known);
    }
    return known;
  }

  void begin(Moment at) {
    moment = at;
    origins.clear();
  }

  void end() throws IOException {
    sql.commit();
  }

  void close() throws IOException {
    bodies.close();
    sql.close();
  }

  Moment moment() {
    return moment;
  }

  List<Held> versions(Key key) throws IOException {
    return Held.versions(sql, origin(key.origin()), key);
  }

  private Optional<Held> inForce(Key key) throws IOException {
    return Held.inForce(versions(key), moment);
  }
}
