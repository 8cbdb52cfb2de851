package org.airguide.store.write;

import java.io.IOException;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.LongPredicate;
import org.airguide.api.format.DescriptorPresence;
import org.airguide.api.format.StoredList;
import org.airguide.api.model.Fragment;
import org.airguide.api.model.Key;
import org.airguide.base.bytes.KeyHash;
import org.airguide.base.io.IoRunnable;
import org.airguide.store.FragmentKind;
import org.airguide.store.OriginTable;
import org.airguide.store.SqlConnection;
import org.airguide.store.StoreException;
import org.airguide.store.StoredFragment;
import org.airguide.store.block.BlockFilter;
import org.airguide.store.block.DeclaredLine;
import org.airguide.store.block.HeldVersion;
import org.airguide.store.block.RecordTable;
import org.airguide.store.block.UnmetDeclarations;
import org.airguide.store.part.PartCache;
import org.airguide.store.part.PartTable;
import org.airguide.store.part.RunIndexWriter;
import org.airguide.store.read.QueryTime;
import org.airguide.store.read.StoreSnapshot;
import org.jspecify.annotations.Nullable;

/** Changes the store. Nothing is visible or durable before {@link #commit}. */
public final class StoreWriter {
  private static final int MAX_SEEN = 8192;
  private static final int MAX_PICTURES = 4096;

  public final SqlConnection sql;
  private final FragmentWriter fragments;
  private final RecordTable records;
  private final Eviction eviction;
  private final DeferredObjects deferred;
  private final Set<Long> seen = ConcurrentHashMap.newKeySet();

  public StoreWriter(SqlConnection sql, PartCache cache, long limit) throws IOException {
    this.sql = sql;
    this.fragments = new FragmentWriter(new PartTable(sql, cache));
    this.records = fragments.records;
    records.parts.nextKey();
    this.deferred = new DeferredObjects(sql);
    this.eviction = new Eviction(sql, fragments, limit);
    loadSeen();
  }

  public FragmentWriter fragments() {
    return fragments;
  }

  public OriginTable origins() {
    return new OriginTable(sql, fragments);
  }

  public Eviction eviction() {
    return eviction;
  }

  /** Applies all of the work or none. After a {@link StoreException}, call {@link #rollBack}. */
  public void atomically(IoRunnable work) throws IOException {
    sql.update("SAVEPOINT work");
    fragments.indexes().forEach(RunIndexWriter::savepoint);
    try {
      work.run();
      Set<Integer> emptied = fragments.takeEmptied();
      if (!emptied.isEmpty()) {
        forgetSeen(fingerprint -> emptied.contains((int) fingerprint));
      }
      fragments.flush();
    } catch (StoreException e) {
      throw e;
    } catch (IOException | RuntimeException | Error e) {
      sql.update("ROLLBACK TO work");
      sql.update("RELEASE work");
      fragments.forget();
      for (RunIndexWriter index : fragments.indexes()) {
        index.rolledBackToSavepoint();
      }
      loadSeen();
      throw e;
    }
    sql.update("RELEASE work");
  }

  /** What has been touched since the last commit. */
  public UncommittedChanges changed() {
    return fragments.changed();
  }

  /** Whether a fragment is declared and not held. It is quick when it is true. */
  public boolean lacksAny(QueryTime now) throws IOException {
    UnmetDeclarations unmet = new UnmetDeclarations(records, now);
    return unmet.any(RecordTable.ANY_ORIGIN, unmet::isLacking);
  }

  public void commit() throws IOException {
    fragments.flushIndexes();
    sql.commit();
    fragments.clearChanged();
  }

  /** Gives up everything since the last commit. */
  public void rollBack() throws IOException {
    fragments.forget();
    fragments.indexes().forEach(RunIndexWriter::forget);
    sql.rollBack();
    fragments.clearChanged();
    loadSeen();
  }

  public DeferredObjects deferred() {
    return deferred;
  }

  public DeclarationList declare(Key descriptor, QueryTime now) throws IOException {
    makeRoom();
    return new DeclarationList(sql, fragments, descriptor, now, false);
  }

  public CarriedFragmentList carry(String format, Key object, QueryTime now) throws IOException {
    makeRoom();
    return new CarriedFragmentList(
        fragments, format, new DeclarationList(sql, fragments, object, now, true));
  }

  public CarriedFragmentList amend(
      String format, Key object, QueryTime now, String carrier, byte[] note) throws IOException {
    makeRoom();
    return new CarriedFragmentList(
        fragments, format, new DeclarationList(sql, fragments, object, now, carrier, note));
  }

  public boolean holds(Key key, int context) throws IOException {
    return CarriedFragmentList.versionWith(fragments, key, context).isPresent();
  }

  /** The descriptors of an origin, by id. */
  public Map<String, StoredList> lists(String origin) throws IOException {
    Map<String, StoredList> all = new HashMap<>();
    sql.each(
        "SELECT id, carrier, version, period, doubted FROM descriptor"
            + " WHERE origin = (SELECT key FROM origin WHERE name = ?)",
        row -> {
          DescriptorPresence presence = new DescriptorPresence(row.getLong(4), row.getBoolean(5));
          all.put(row.getString(1), new StoredList(row.getString(2), row.getLong(3), presence));
          return true;
        },
        origin);
    return all;
  }

  public byte[] noteOf(Key list) throws IOException {
    return sql.first(
            "SELECT note FROM descriptor WHERE origin = (SELECT key FROM origin WHERE name = ?) AND id = ? AND length(note)",
            row -> row.getBytes(1),
            list.origin(),
            list.id())
        .orElse(new byte[0]);
  }

  public OptionalInt declaredOperation(Key key, long version) throws IOException {
    return records
        .declarations
        .of(fragments.origin(key.origin()), KeyHash.of(key.id()), version)
        .stream()
        .mapToInt(line -> line.terms.operation)
        .filter(operation -> operation >= 0)
        .findFirst();
  }

  public void retainDescriptors(String originName, String carrier, Set<String> ids, QueryTime now)
      throws IOException {
    long origin = fragments.origin(originName);
    for (String id :
        sql.list(
            "SELECT id FROM descriptor WHERE origin = ? AND carrier = ?",
            row -> row.getString(1),
            origin,
            carrier)) {
      if (!ids.contains(id)) {
        new DeclarationList(sql, fragments, new Key(originName, id), now, false).delete();
      }
    }
  }

  public void keepPresence(Key descriptor, DescriptorPresence presence) throws IOException {
    long origin = fragments.origin(descriptor.origin());
    sql.update(
        "UPDATE descriptor SET period = ?3 WHERE origin = ?1 AND id = ?2 AND period != ?3",
        origin,
        descriptor.id(),
        presence.periodMillis());
    if (sql.update(
            "UPDATE descriptor SET doubted = ?3 WHERE origin = ?1 AND id = ?2 AND doubted != ?3",
            origin,
            descriptor.id(),
            presence.isDoubted())
        > 0) {
      fragments.changed().unknown(FragmentKind.SERVICE.code);
    }
  }

  /** The objects that have brought fragments which no descriptor declares. */
  public Set<Integer> undeclared(String origin) throws IOException {
    Set<Integer> units = new HashSet<>();
    records.each(
        BlockFilter.ALL,
        fragments.origin(origin),
        held -> {
          if (!units.contains(held.state.unit) && isUndeclared(held)) {
            units.add(held.state.unit);
          }
          return true;
        });
    units.remove(0);
    return units;
  }

  public void dropUndeclared(String origin, Set<Integer> objects) throws IOException {
    records.forAll(
        records.select(
            BlockFilter.ALL,
            fragments.origin(origin),
            held -> objects.contains(held.state.unit) && isUndeclared(held)),
        fragments.transitions()::retire);
  }

  /** Has a format's contents that came from an earlier store indexed for listings and searches. */
  public void summarise(String format, Function<StoredFragment, Optional<Fragment>> decoder)
      throws IOException {
    fragments.blocks.summarise(format, decoder);
  }

  public void putNote(String origin, long number, String note, @Nullable Instant until)
      throws IOException {
    sql.update(
        "INSERT INTO binding VALUES(?1, ?2, ?3, ?4) ON CONFLICT DO UPDATE SET id = ?3, valid_to = ?4"
            + " WHERE (id, valid_to) IS NOT (?3, ?4)",
        fragments.origin(origin),
        number,
        note,
        SqlConnection.seconds(Optional.ofNullable(until)));
  }

  public Optional<String> note(String origin, long number, QueryTime now) throws IOException {
    return sql.first(
        "SELECT id FROM binding WHERE origin = ? AND transport_id = ? AND coalesce(valid_to >= ?, true)",
        row -> row.getString(1),
        fragments.origin(origin),
        number,
        now.expiredBefore());
  }

  public boolean lacks(Key key, QueryTime now) throws IOException {
    UnmetDeclarations unmet = new UnmetDeclarations(records, now);
    for (DeclaredLine line :
        records.declarations.of(fragments.origin(key.origin()), KeyHash.of(key.id()))) {
      if (unmet.isLacking(line)) {
        return true;
      }
    }
    return fragments.versions(key).stream()
        .anyMatch(held -> held.state.missed != null && !held.gone);
  }

  /** The ids of the latest previews, the latest first. */
  public List<String> previews(String origin, String format, int most) throws IOException {
    Deque<String> ids = new ArrayDeque<>();
    records.each(
        BlockFilter.of(FragmentKind.PREVIEW),
        fragments.origin(origin),
        held -> {
          if (held.is(FragmentKind.PREVIEW) && !held.gone && held.format().equals(format)) {
            ids.addFirst(held.id());
            if (ids.size() > most) {
              ids.removeLast();
            }
          }
          return true;
        });
    return new ArrayList<>(ids);
  }

  public boolean hasPicture(String origin, String url) throws IOException {
    return sql.number(
            "SELECT 1 FROM picture WHERE origin = ? AND name IN (?, ?)",
            fragments.origin(origin),
            url.trim(),
            StoreSnapshot.pictureName(url))
        == 1;
  }

  public void keepPicture(String originName, String name, byte[] bytes) throws IOException {
    long origin = fragments.origin(originName);
    if (sql.number(
            "SELECT 1 FROM picture WHERE origin = ? AND name = ? AND bytes = ?",
            origin,
            name,
            bytes)
        == 0) {
      sql.update("INSERT OR REPLACE INTO picture VALUES(?, ?, ?)", origin, name, bytes);
      sql.update(
          "DELETE FROM picture WHERE rowid IN (SELECT rowid FROM picture ORDER BY rowid DESC LIMIT -1 OFFSET ?)",
          MAX_PICTURES);
      fragments.changed().unknown(FragmentKind.PREVIEW.code);
    }
  }

  /** The fingerprints of applied objects, as a view that any thread may read. */
  public Set<Long> seen() {
    return Collections.unmodifiableSet(seen);
  }

  public void markSeen(long fingerprint) throws IOException {
    if (seen.add(fingerprint)) {
      sql.update("INSERT OR IGNORE INTO seen(fingerprint) VALUES(?)", fingerprint);
      if (seen.size() > MAX_SEEN) {
        sql.update(
            "DELETE FROM seen WHERE key IN (SELECT key FROM seen ORDER BY key LIMIT ?)",
            MAX_SEEN / 4);
        loadSeen();
      }
    }
  }

  /** Takes back the fingerprints that a test picks. */
  public void forgetSeen(LongPredicate test) throws IOException {
    for (Iterator<Long> all = seen.iterator(); all.hasNext(); ) {
      long fingerprint = all.next();
      if (test.test(fingerprint)) {
        all.remove();
        sql.update("DELETE FROM seen WHERE fingerprint = ?", fingerprint);
      }
    }
  }

  /** Moves everything of one origin into another. A fragment that cannot be decoded is dropped. */
  public void merge(
      String from, String into, Function<StoredFragment, Optional<Fragment>> decoder, QueryTime now)
      throws IOException {
    new OriginMerge(sql, fragments, decoder, now).run(from, into);
  }

  /** The first time after this one at which a version begins or expires. */
  public Optional<Instant> nextBoundary(Instant after) throws IOException {
    return sql.first(
        "SELECT time FROM boundary WHERE time > ? ORDER BY time",
        row -> Instant.ofEpochSecond(row.getLong(1)),
        after.getEpochSecond());
  }

  public void close() throws IOException {
    fragments.blocks.close();
    sql.close();
  }

  private boolean isUndeclared(HeldVersion held) throws IOException {
    return !held.gone && !records.declarations.has(held.origin, held.hash);
  }

  private void makeRoom() throws IOException {
    if (eviction.isNearlyFull()) {
      eviction.dropWithdrawn();
    }
  }

  private void loadSeen() throws IOException {
    Set<Long> stored =
        new HashSet<>(sql.list("SELECT fingerprint FROM seen", row -> row.getLong(1)));
    seen.retainAll(stored);
    seen.addAll(stored);
  }
}
