package org.airguide.store.read;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import org.airguide.api.model.Key;
import org.airguide.base.bytes.KeyHash;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.io.IoFunction;
import org.airguide.store.FragmentCompressor;
import org.airguide.store.FragmentKind;
import org.airguide.store.SqlConnection;
import org.airguide.store.StoredFragment;
import org.airguide.store.UnmetDeclarations;
import org.airguide.store.VersionStanding;
import org.airguide.store.write.HeldVersion;
import org.airguide.store.write.WithdrawnFragments;

/** Reads one committed state of the store, and shows only the versions in force at one moment. */
public final class StoreSnapshot {
  /** Takes values until it returns false. */
  public interface Visitor<T> {
    boolean visit(T value) throws IOException;
  }

  /** A version that may be shown. */
  static final class Shown {
    final HeldVersion held;
    final VersionStanding standing;

    Shown(HeldVersion held, VersionStanding standing) {
      this.held = held;
      this.standing = standing;
    }
  }

  /** What all of an origin's versions are judged by. */
  private static final class Origin {
    long key;
    long transition;
    boolean hasDescriptors;
    final Set<Long> doubted = new HashSet<>();
  }

  public final SqlConnection sql;
  private final FragmentCompressor compressor;
  private final Map<String, Origin> origins = new HashMap<>();
  private final Map<Class<?>, Object> derived = new HashMap<>();
  private long derivedFrom = -1;
  private QueryTime time = QueryTime.UNKNOWN;

  public StoreSnapshot(SqlConnection sql) {
    this.sql = sql;
    this.compressor = new FragmentCompressor(sql);
  }

  /**
   * Reads a fragment.
   *
   * @throws MalformedException if its bytes were damaged on flash
   */
  public Optional<StoredFragment> find(Key key) throws IOException {
    return load(visible(key, VersionStanding.OUTGOING));
  }

  /** Reads a fragment that has been retired with none in its place, however long ago. */
  public Optional<StoredFragment> findRetired(Key key) throws IOException {
    Optional<HeldVersion> held = visible(key, VersionStanding.FORMER).filter(one -> one.gone);
    return held.isPresent() ? loadIfWhole(held.get()) : Optional.empty();
  }

  /** A value that is worked out once for each committed state, whatever the moment. */
  public <T> T derive(Class<T> type, IoFunction<StoreSnapshot, T> reading) throws IOException {
    long state = sql.number("PRAGMA data_version");
    if (state != derivedFrom) {
      derived.clear();
      derivedFrom = state;
    }
    Object value = derived.get(type);
    if (value == null) {
      value = reading.apply(this);
      derived.put(type, value);
    }
    return type.cast(value);
  }

  /**
   * Shows the key of each fragment of a kind, in order of arrival. {@link FragmentKind#OTHER} takes
   * all.
   */
  public void keys(FragmentKind kind, Visitor<Key> visitor) throws IOException {
    // The index leaves content out, and SQLite uses it only if the query says so too.
    String which =
        kind == FragmentKind.OTHER
            ? "true"
            : "kind = " + kind.code + (kind == FragmentKind.CONTENT ? "" : " AND kind != 2");
    sql.each(
        "SELECT key FROM record WHERE " + which + " ORDER BY key",
        row -> {
          Optional<Key> key = visibleKey(row.getLong(1));
          return !key.isPresent() || visitor.visit(key.get());
        });
  }

  /** The fragments of a kind that name this one, in order of id. */
  public List<Key> referrers(Key target, FragmentKind kind) throws IOException {
    return referrers(target, kind, "true");
  }

  /**
   * The schedules of a service that may say how to tune to it, whatever is on: those that place no
   * programme, and those that an access names. In order of id.
   */
  public List<Key> tuningSchedules(Key service) throws IOException {
    return referrers(
        service,
        FragmentKind.SCHEDULE,
        "EXISTS (SELECT 1 FROM record r WHERE key = l.record AND (first_stop IS NULL OR EXISTS"
            + " (SELECT 1 FROM link WHERE origin = r.origin AND target = r.hash AND kind = "
            + FragmentKind.ACCESS.code
            + ")))");
  }

  private List<Key> referrers(Key target, FragmentKind kind, String condition) throws IOException {
    List<Key> keys = new ArrayList<>();
    for (long row :
        sql.list(
            "SELECT record FROM link l WHERE origin = ? AND target = ? AND kind = ? AND "
                + condition,
            columns -> columns.getLong(1),
            origin(target.origin()),
            KeyHash.of(target.id()),
            kind.code)) {
      visibleKey(row).ifPresent(keys::add);
    }
    keys.sort(Comparator.comparing(Key::id));
    return keys;
  }

  public List<String> origins() throws IOException {
    return sql.list(
        "SELECT name FROM origin o WHERE EXISTS (SELECT 1 FROM record WHERE origin = o.key"
            + " AND (gone IS NULL OR abs(retired) = o.transition)) ORDER BY name",
        row -> row.getString(1));
  }

  /** The slots of services. */
  public ProgrammeStoreReader slots(ServiceRenumbering renumbering) {
    return new ProgrammeStoreReader(sql, this, renumbering);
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
            KeyHash.of(key.id()))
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
            KeyHash.of(key.id()))) {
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
        && sql.number("SELECT 1" + UnmetDeclarations.EXACTLY, time.expiredBefore()) == 0;
  }

  public long declared() throws IOException {
    return sql.number(
        "SELECT count(*) FROM (SELECT DISTINCT origin, hash FROM declared WHERE wanted AND coalesce(valid_to >= ?, true))",
        time.expiredBefore());
  }

  public long missing() throws IOException {
    return sql.number(
        "SELECT count(*) FROM (SELECT DISTINCT origin, hash" + UnmetDeclarations.EXACTLY + ")",
        time.expiredBefore());
  }

  public List<Key> stale() throws IOException {
    return sql.list(
        "SELECT DISTINCT o.name, r.id FROM record r JOIN origin o ON o.key = r.origin WHERE r.missed IS NOT NULL AND NOT "
            + WithdrawnFragments.WITHDRAWN,
        row -> new Key(row.getString(1), row.getString(2)));
  }

  /** Shows each fragment that names one which is neither held nor declared, with that id. */
  public void dangling(BiConsumer<Key, String> action) throws IOException {
    sql.each(
        "SELECT record, target_id FROM link l"
            + " WHERE NOT EXISTS (SELECT 1 FROM record r WHERE origin = l.origin AND hash = l.target AND NOT "
            + WithdrawnFragments.WITHDRAWN
            + ")"
            + " AND NOT EXISTS (SELECT 1 FROM declared WHERE origin = l.origin AND hash = l.target)",
        row -> {
          String target = row.getString(2);
          shown(row.getLong(1))
              .filter(one -> one.standing.compareTo(VersionStanding.OUTGOING) < 0)
              .ifPresent(one -> action.accept(one.held.key, target));
          return true;
        });
  }

  public static String pictureName(String uri) {
    String path = uri.trim().split("[?#]", -1)[0];
    return path.substring(path.lastIndexOf('/') + 1);
  }

  /** How a record stands, unless it is not to be shown at all. */
  Optional<Shown> shown(long row) throws IOException {
    List<HeldVersion> versions = HeldVersion.beside(sql, row);
    HeldVersion held = versions.stream().filter(one -> one.row == row).findAny().orElse(null);
    if (held == null) {
      return Optional.empty();
    }
    Origin origin = originOf(held.key.origin());
    if (held.gone) {
      return retired(held, origin).map(standing -> new Shown(held, standing));
    }
    HeldVersion inForce = HeldVersion.inForce(versions, time).orElse(null);
    if (inForce != null && inForce.row == row) {
      boolean confirmed = !origin.hasDescriptors || !origin.doubted.containsAll(held.descriptors);
      return Optional.of(
          new Shown(held, confirmed ? VersionStanding.CONFIRMED : VersionStanding.UNCONFIRMED));
    } else if (inForce == null || !inForce.isAfter(held.version) || time.hides(held.validity)) {
      return Optional.empty();
    }
    // The newer version may have come before its descriptor, or the rest of its edition.
    boolean overtaken =
        !inForce.own.start().isPresent()
            && (held.declared
                ? !inForce.declared || origin.doubted.containsAll(held.descriptors)
                : origin.transition % 2 == 1 && awaitsService(inForce));
    return Optional.of(
        new Shown(held, overtaken ? VersionStanding.OUTGOING : VersionStanding.FORMER));
  }

  /** The version of a fragment that is in force, or else the last retired that stands so well. */
  Optional<HeldVersion> visible(Key key, VersionStanding worst) throws IOException {
    List<HeldVersion> versions = versions(key);
    Origin origin = originOf(key.origin());
    if (versions.stream().anyMatch(held -> !held.withdrawn)
        || (worst == VersionStanding.OUTGOING && origin.transition % 2 == 0)) {
      return HeldVersion.inForce(versions, time);
    }
    versions.addAll(HeldVersion.replaced(sql, origin.key, key));
    return versions.stream()
        .filter(held -> retired(held, origin).filter(one -> one.compareTo(worst) <= 0).isPresent())
        .max(Comparator.comparingLong(held -> held.row));
  }

  /** Reads a version, unless its bytes were damaged on flash. */
  Optional<StoredFragment> loadIfWhole(HeldVersion held) throws IOException {
    try {
      return load(Optional.of(held));
    } catch (MalformedException reportedWhenItIsAskedFor) {
      return Optional.empty();
    }
  }

  long origin(String name) throws IOException {
    return originOf(name).key;
  }

  public void begin(QueryTime at) {
    time = at;
    origins.clear();
  }

  public void end() throws IOException {
    sql.commit();
  }

  public void close() throws IOException {
    compressor.close();
    sql.close();
  }

  QueryTime time() {
    return time;
  }

  List<HeldVersion> versions(Key key) throws IOException {
    return HeldVersion.versions(sql, origin(key.origin()), key);
  }

  private Optional<StoredFragment> load(Optional<HeldVersion> held) throws IOException {
    return held.isPresent()
        ? Optional.of(compressor.loadWhole(held.get(), held.get().validity))
        : Optional.empty();
  }

  /** Whether a schedule places programmes on a service that has not arrived. */
  private boolean awaitsService(HeldVersion schedule) throws IOException {
    return sql.number(
            "SELECT 1 FROM link l WHERE record = ?"
                + " AND EXISTS (SELECT 1 FROM slot WHERE origin = l.origin AND service = l.target)"
                + " AND NOT EXISTS (SELECT 1 FROM record WHERE origin = l.origin AND hash = l.target AND gone IS NULL)",
            schedule.row)
        == 1;
  }

  /** A record's key, if it is the version that {@link #find} gives. */
  private Optional<Key> visibleKey(long row) throws IOException {
    Shown shown = shown(row).orElse(null);
    return shown != null
            && (shown.standing.compareTo(VersionStanding.OUTGOING) < 0
                || visible(shown.held.key, VersionStanding.OUTGOING)
                    .filter(held -> held.row == row)
                    .isPresent())
        ? Optional.of(shown.held.key)
        : Optional.empty();
  }

  /** Of what is withdrawn only listings stay. An offer or a way to tune is no longer good. */
  private Optional<VersionStanding> retired(HeldVersion held, Origin origin) {
    boolean listing =
        held.kind == FragmentKind.SERVICE.code
            || held.kind == FragmentKind.CONTENT.code
            || held.kind == FragmentKind.SCHEDULE.code;
    return held.retired == 0 || (held.retired > 0 && !listing) || time.hides(held.own)
        ? Optional.empty()
        : Optional.of(
            Math.abs(held.retired) == origin.transition
                ? VersionStanding.OUTGOING
                : VersionStanding.FORMER);
  }

  private Origin originOf(String name) throws IOException {
    Origin known = origins.get(name);
    if (known != null) {
      return known;
    }
    Origin origin = new Origin();
    sql.each(
        "SELECT o.key, transition, EXISTS (SELECT 1 FROM descriptor WHERE origin = o.key), d.key"
            + " FROM origin o LEFT JOIN descriptor d INDEXED BY descriptor_doubted"
            + " ON d.origin = o.key AND d.doubted WHERE name = ?",
        row -> {
          origin.key = row.getLong(1);
          origin.transition = row.getLong(2);
          origin.hasDescriptors = row.getBoolean(3);
          origin.doubted.add(row.getLong(4));
          return true;
        },
        name);
    origins.put(name, origin);
    return origin;
  }
}
