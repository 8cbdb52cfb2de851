package org.airguide.store.write;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.airguide.api.format.FragmentRecord;
import org.airguide.api.format.versioned.CarryingObject;
import org.airguide.api.model.Fragment;
import org.airguide.api.model.Key;
import org.airguide.store.SqlConnection;
import org.airguide.store.StoredFragment;
import org.airguide.store.block.BlockFilter;
import org.airguide.store.block.FragmentIndex;
import org.airguide.store.block.HeldVersion;
import org.airguide.store.block.RecordTable;
import org.airguide.store.read.QueryTime;

/** Moves everything of one origin into another, under the rules of versions. */
final class OriginMerge {

  /** Stands for the object of a fragment that was stored without one. None on air has it. */
  private static final int UNKNOWN_OBJECT = -1;

  private final SqlConnection sql;
  private final FragmentWriter fragments;
  private final Function<StoredFragment, Optional<Fragment>> decoder;
  private final QueryTime now;

  OriginMerge(
      SqlConnection sql,
      FragmentWriter fragments,
      Function<StoredFragment, Optional<Fragment>> decoder,
      QueryTime now) {
    this.sql = sql;
    this.fragments = fragments;
    this.decoder = decoder;
    this.now = now;
  }

  void run(String from, String into) throws IOException {
    long source = sql.number("SELECT key FROM origin WHERE name = ?", from);
    if (source == 0) {
      return;
    }
    long target = fragments.origin(into);
    WithdrawnFragments withdrawn = new WithdrawnFragments(fragments);
    withdrawn.deleteOf(source);
    if (sql.number("SELECT 1 FROM descriptor WHERE origin = ?", source) == 1) {
      // The descriptors that move may declare what the other has withdrawn.
      withdrawn.deleteOf(target);
    }
    fragments.lines.removeAll(
        "origin = ?1 AND descriptor IN (SELECT key FROM descriptor"
            + " WHERE origin = ?1 AND id IN (SELECT id FROM descriptor WHERE origin = ?2))",
        source,
        target);
    for (String table : Arrays.asList("descriptor", "declared", "binding", "picture", "place")) {
      sql.update("UPDATE OR IGNORE " + table + " SET origin = ? WHERE origin = ?", target, source);
      sql.update("DELETE FROM " + table + " WHERE origin = ?", source);
    }
    fragments.flush();
    RecordTable records = fragments.records;
    records.forget();
    records.forAll(records.select(BlockFilter.ALL, source, any -> true), held -> move(held, into));
  }

  private void move(HeldVersion held, String into) throws IOException {
    StoredFragment stored = held.loadOwn();
    fragments.remove(held);
    FragmentRecord old = stored.record();
    Key key = new Key(into, old.key().id());
    if (held.gone) {
      fragments.delete(key, old.version(), now);
      return;
    }
    StoredFragment moved =
        new StoredFragment(
            stored.format(),
            new FragmentRecord(
                key, old.version(), old.validity(), false, old.context(), old.bytes()));
    Optional<Fragment> decoded = decoder.apply(moved);
    if (decoded.isPresent()) {
      List<HeldVersion> there = fragments.versions(key);
      boolean isLater = there.stream().allMatch(other -> other.row < held.row);
      fragments.offer(
          moved, FragmentIndex.of(decoded.get()), now, new Moved(held.state.unit, isLater));
    }
  }

  /** Of two copies of one version, the later to have arrived stays. */
  private static final class Moved implements CarryingObject {
    private final int unit;
    private final boolean isLater;

    Moved(int unit, boolean isLater) {
      this.unit = unit;
      this.isLater = isLater;
    }

    @Override
    public int object() {
      return unit == 0 ? UNKNOWN_OBJECT : unit;
    }

    @Override
    public boolean replaces(int holder, boolean sameVersion) {
      return sameVersion && isLater;
    }

    @Override
    public void barredBy(int holder) {}

    @Override
    public void displaced(int holder) {}
  }
}
