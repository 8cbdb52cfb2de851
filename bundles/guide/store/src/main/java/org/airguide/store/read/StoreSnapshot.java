package org.airguide.store.read;

import java.io.IOException;
import java.lang.ref.SoftReference;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.airguide.api.model.Key;
import org.airguide.base.bytes.KeyHash;
import org.airguide.base.collections.BoundedMap;
import org.airguide.base.io.IoFunction;
import org.airguide.store.FragmentKind;
import org.airguide.store.SqlConnection;
import org.airguide.store.VersionStanding;
import org.airguide.store.Visitor;
import org.airguide.store.block.BlockFilter;
import org.airguide.store.block.DeclaredLine;
import org.airguide.store.block.HeldVersion;
import org.airguide.store.block.RecordTable;
import org.airguide.store.block.SlotCursor;
import org.airguide.store.part.HashIndex;
import org.airguide.store.part.PartCache;
import org.airguide.store.part.PartTable;
import org.airguide.store.part.RunIndex;

/** Reads one committed state of the store, and shows only the versions in force at one moment. */
public final class StoreSnapshot {
  /** Takes references until it returns false. */
  public interface ReferenceVisitor {
    boolean visit(Key from, String target) throws IOException;
  }

  public final SqlConnection sql;
  final RecordTable records;
  final RunIndex words;
  final RunIndex showings;

  /** The last search's sets of contents, which are too large to make for each key that is typed. */
  SoftReference<BitSet[]> spareSets = new SoftReference<>(null);

  private final Map<String, OriginState> origins = BoundedMap.byUse(64);
  private final Map<Class<?>, Object> derived = new HashMap<>();
  private long state = -1;
  private QueryTime time = QueryTime.UNKNOWN;

  public StoreSnapshot(SqlConnection sql, PartCache cache) {
    PartTable parts = new PartTable(sql, cache);
    this.sql = sql;
    this.records = new RecordTable(parts);
    this.words = new RunIndex(parts, RunIndex.Name.WORDS);
    this.showings = new RunIndex(parts, RunIndex.Name.SHOWINGS);
  }

  /** The version of a fragment that is shown. */
  public Optional<HeldVersion> find(Key key) throws IOException {
    return visible(key, VersionStanding.OUTGOING);
  }

  /** The same, or one that has been retired with none in its place, however long ago. */
  public Optional<HeldVersion> findEvenRetired(Key key) throws IOException {
    return visible(key, VersionStanding.FORMER);
  }

  /** A value that is worked out once for each committed state, whatever the moment. */
  public <T> T derive(Class<T> type, IoFunction<StoreSnapshot, T> reading) throws IOException {
    Object value = derived.get(type);
    if (value == null) {
      value = reading.apply(this);
      derived.put(type, value);
    }
    return type.cast(value);
  }

  /**
   * Shows the version that {@link #find} gives of each fragment of a kind, in order of arrival.
   * {@link FragmentKind#OTHER} takes all.
   */
  public void each(FragmentKind kind, Visitor<HeldVersion> visitor) throws IOException {
    boolean all = kind == FragmentKind.OTHER;
    records.each(
        all ? BlockFilter.ALL : BlockFilter.of(kind),
        RecordTable.ANY_ORIGIN,
        held -> !(all || held.is(kind)) || !isVisible(held) || visitor.visit(held));
  }

  /** The fragments of a kind that name this one, in order of id. */
  public List<Key> referrers(Key target, FragmentKind kind) throws IOException {
    return referrers(target, kind, any -> true);
  }

  /**
   * The schedules of a service that may say how to tune to it, whatever is on: those that place no
   * programme, and those that an access names. In order of id.
   */
  public List<Key> tuningSchedules(Key service) throws IOException {
    return referrers(
        service,
        FragmentKind.SCHEDULE,
        held ->
            held.slots().isEmpty()
                || (!held.isReplaced()
                    && !records.eachReferrer(
                        held.origin, held.id(), FragmentKind.ACCESS, any -> false)));
  }

  /** The schedules of a service that may have a distribution window, in order of id. */
  public List<Key> distributingSchedules(Key service) throws IOException {
    return referrers(service, FragmentKind.SCHEDULE, held -> !held.presentsOnly());
  }

  public List<String> origins() throws IOException {
    List<String> names = new ArrayList<>();
    sql.each(
        "SELECT name, key IN (SELECT origin FROM block WHERE held > gone) FROM origin ORDER BY name",
        row -> {
          OriginState origin = originOf(row.getString(1));
          if (row.getBoolean(2) || records.any(BlockFilter.GONE, origin.key, origin::isOutgoing)) {
            names.add(row.getString(1));
          }
          return true;
        });
    return names;
  }

  /** The slots of services. */
  public ProgrammeStoreReader slots(ServiceRenumbering renumbering) {
    return new ProgrammeStoreReader(this, renumbering);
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
    return !linesOf(key).isEmpty();
  }

  /** The operators that descriptors declare a fragment for. */
  public Set<String> providers(Key key) throws IOException {
    Set<String> codes = new HashSet<>();
    linesOf(key).forEach(line -> codes.addAll(line.terms.providerCodes()));
    codes.remove("");
    return codes;
  }

  public List<Key> stale() throws IOException {
    Set<Key> keys = new LinkedHashSet<>();
    records.forAll(
        records.select(
            BlockFilter.STALE,
            RecordTable.ANY_ORIGIN,
            held -> held.state.missed != null && !held.withdrawn),
        held -> keys.add(held.key()));
    return new ArrayList<>(keys);
  }

  /** Shows each fragment that names one which is neither held nor declared, with that id. */
  public void dangling(ReferenceVisitor visitor) throws IOException {
    sql.each(
        "SELECT DISTINCT target, origin FROM link",
        row -> {
          long hash = HashIndex.unmix(row.getLong(1));
          long origin = row.getLong(2);
          return records.withHash(origin, hash, false).stream().anyMatch(held -> !held.withdrawn)
              || records.declarations.has(origin, hash)
              || showReferrers(origin, hash, visitor);
        });
  }

  public static String pictureName(String uri) {
    String path = uri.trim().split("[?#]", -1)[0];
    return path.substring(path.lastIndexOf('/') + 1);
  }

  /** Starts a reading, on the last committed state. */
  public void begin(QueryTime at) throws IOException {
    time = at;
    long version = sql.number("PRAGMA data_version");
    if (version != state) {
      state = version;
      origins.clear();
      derived.clear();
      records.forget();
      words.forget();
      showings.forget();
    }
  }

  public void end() throws IOException {
    sql.commit();
  }

  public void close() throws IOException {
    sql.close();
  }

  /** How a record stands, unless it is not to be shown at all. */
  Optional<ShownVersion> shown(HeldVersion held) throws IOException {
    OriginState origin = originOf(held);
    if (held.gone) {
      return retired(held, origin).map(standing -> new ShownVersion(held, origin, standing));
    }
    HeldVersion inForce = HeldVersion.inForce(records.versions(held), time).orElse(null);
    if (inForce != null && inForce.row == held.row) {
      return Optional.of(new ShownVersion(inForce, origin, null));
    } else if (inForce == null || !inForce.isAfter(held.version) || time.hides(held.validity())) {
      return Optional.empty();
    }
    // The newer version may have come before its descriptor, or the rest of its edition.
    boolean overtaken =
        !inForce.own.start().isPresent()
            && (held.isDeclared()
                ? !inForce.isDeclared() || origin.doubtsAll(held)
                : origin.isInTransition() && awaitsService(inForce));
    return Optional.of(
        new ShownVersion(
            held, origin, overtaken ? VersionStanding.OUTGOING : VersionStanding.FORMER));
  }

  long origin(String name) throws IOException {
    return originOf(name).key;
  }

  OriginState originOf(HeldVersion held) throws IOException {
    return originOf(records.originName(held.origin));
  }

  QueryTime time() {
    return time;
  }

  /** The version of a fragment that is in force, or else the last retired that stands so well. */
  private Optional<HeldVersion> visible(Key key, VersionStanding worst) throws IOException {
    OriginState origin = originOf(key.origin());
    List<HeldVersion> versions = records.versions(origin.key, key);
    boolean onlyWithdrawn = true;
    for (HeldVersion held : versions) {
      onlyWithdrawn &= held.withdrawn;
    }
    if (!onlyWithdrawn || (worst == VersionStanding.OUTGOING && !origin.isInTransition())) {
      return HeldVersion.inForce(versions, time);
    }
    versions.addAll(records.replaced(origin.key, key));
    return versions.stream()
        .filter(held -> retired(held, origin).filter(one -> one.compareTo(worst) <= 0).isPresent())
        .max(Comparator.comparingLong(held -> held.row));
  }

  private List<Key> referrers(Key target, FragmentKind kind, Visitor<HeldVersion> test)
      throws IOException {
    List<Key> keys = new ArrayList<>();
    records.eachReferrer(
        origin(target.origin()),
        target.id(),
        kind,
        held -> !test.visit(held) || !isVisible(held) || keys.add(held.key()));
    keys.sort(Comparator.comparing(Key::id));
    return keys;
  }

  private boolean showReferrers(long origin, long hash, ReferenceVisitor visitor)
      throws IOException {
    Visitor<HeldVersion> referrer =
        held -> {
          for (String target : held.targets()) {
            if (KeyHash.of(target) == hash
                && shown(held).filter(ShownVersion::isInForce).isPresent()) {
              return visitor.visit(held.key(), target);
            }
          }
          return true;
        };
    for (long block :
        sql.list(
            "SELECT DISTINCT block FROM link WHERE target = ? AND origin = ?",
            row -> row.getLong(1),
            HashIndex.mix(hash),
            origin)) {
      if (!records.eachIn(block, referrer)) {
        return false;
      }
    }
    return true;
  }

  private List<DeclaredLine> linesOf(Key key) throws IOException {
    return records.declarations.of(origin(key.origin()), KeyHash.of(key.id()));
  }

  /** Whether a schedule places programmes on a service that has not arrived. */
  private boolean awaitsService(HeldVersion schedule) throws IOException {
    SlotCursor slot = schedule.slots();
    return slot.next()
        && records.withHash(schedule.origin, slot.serviceHash(), false).stream()
            .allMatch(service -> service.gone);
  }

  /** Whether it is the version that {@link #find} gives. */
  private boolean isVisible(HeldVersion held) throws IOException {
    ShownVersion shown = shown(held).orElse(null);
    return shown != null
        && (shown.isInForce() || find(held.key()).filter(one -> one.row == held.row).isPresent());
  }

  /** Of what is withdrawn only listings stay. An offer or a way to tune is no longer good. */
  private Optional<VersionStanding> retired(HeldVersion held, OriginState origin) {
    boolean listing =
        held.is(FragmentKind.SERVICE)
            || held.is(FragmentKind.CONTENT)
            || held.is(FragmentKind.SCHEDULE);
    return held.state.retired == 0 || (held.state.retired > 0 && !listing) || time.hides(held.own)
        ? Optional.empty()
        : Optional.of(origin.isOutgoing(held) ? VersionStanding.OUTGOING : VersionStanding.FORMER);
  }

  OriginState originOf(String name) throws IOException {
    OriginState origin = origins.get(name);
    if (origin == null) {
      origin = OriginState.read(sql, name);
      origins.put(name, origin);
    }
    return origin;
  }
}
