package org.airguide.store;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.airguide.api.format.Carriage;
import org.airguide.api.format.FragmentRecord;
import org.airguide.api.model.Fragment;
import org.airguide.api.model.Key;

/** Moves everything of one origin into another, under the rules of versions. */
public final class Merge {
  /** Reads a fragment for its indexes, unless it cannot be read. */
  public interface Decoder {
    Optional<Fragment> decode(Stored stored);
  }

  /** Stands for the object of a fragment that was stored without one. None on air has it. */
  private static final int UNKNOWN_OBJECT = -1;

  private final Sql sql;
  private final Records records;
  private final Decoder decoder;
  private final Moment now;

  Merge(Sql sql, Records records, Decoder decoder, Moment now) {
    this.sql = sql;
    this.records = records;
    this.decoder = decoder;
    this.now = now;
  }

  void run(String from, String into) throws IOException {
    long source = sql.number("SELECT key FROM origin WHERE name = ?", from);
    if (source == 0) {
      return;
    }
    long target = records.origin(into);
    Withdrawals withdrawals = new Withdrawals(sql, records);
    withdrawals.deleteOf(source);
    if (sql.number("SELECT 1 FROM descriptor WHERE origin = ?", source) == 1) {
      // The descriptors that move may declare what the other has withdrawn.
      withdrawals.deleteOf(target);
    }
    sql.update(
        "DELETE FROM declared WHERE origin = ?1 AND descriptor IN (SELECT key FROM descriptor"
            + " WHERE origin = ?1 AND id IN (SELECT id FROM descriptor WHERE origin = ?2))",
        source,
        target);
    for (String table : Arrays.asList("descriptor", "declared", "binding", "picture", "place")) {
      sql.update("UPDATE OR IGNORE " + table + " SET origin = ? WHERE origin = ?", target, source);
      sql.update("DELETE FROM " + table + " WHERE origin = ?", source);
    }
    records.forAll(
        "SELECT key FROM record WHERE origin = ?", new Object[] {source}, held -> move(held, into));
  }

  private void move(Held held, String into) throws IOException {
    Stored stored = records.load(held);
    records.remove(held);
    FragmentRecord old = stored.record();
    Key key = new Key(into, old.key().id());
    if (held.gone) {
      records.delete(key, old.version(), now);
      return;
    }
    Stored moved =
        new Stored(
            stored.format(),
            new FragmentRecord(
                key, old.version(), old.validity(), false, old.context(), old.bytes()));
    Optional<Fragment> decoded = decoder.decode(moved);
    if (decoded.isPresent()) {
      List<Held> there = records.versions(key);
      boolean isLater = there.stream().allMatch(other -> other.row < held.row);
      records.offer(moved, decoded.get(), now, new Moved(held.unit, isLater));
    }
  }

  /** Of two copies of one version, the later to have arrived stays. */
  private static final class Moved implements Carriage {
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
