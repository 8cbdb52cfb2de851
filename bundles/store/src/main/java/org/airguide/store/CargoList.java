package org.airguide.store;

import java.io.IOException;
import java.util.Collections;
import java.util.OptionalLong;
import org.airguide.api.format.Cargo;
import org.airguide.api.format.Declarations;
import org.airguide.api.format.FragmentRecord;
import org.airguide.api.model.Fragment;
import org.airguide.api.model.Key;
import org.airguide.api.model.Span;
import org.airguide.wire.Hash;

/** Keeps the versions held of an object's fragments equal to those that it carries. */
final class CargoList implements Cargo {
  private final Sql sql;
  private final Records records;
  private final DeclarationList list;
  private final String format;

  CargoList(Sql sql, Records records, String format, Key object, Moment now) throws IOException {
    this.sql = sql;
    this.records = records;
    this.format = format;
    this.list = new DeclarationList(sql, records, object, now, true);
  }

  /** The version that was stored with this context, even if it is withdrawn. */
  static OptionalLong versionWith(Sql sql, Records records, Key key, int context)
      throws IOException {
    return sql.first(
            "SELECT version FROM record WHERE origin = ? AND hash = ? AND id = ? AND context = ? AND body IS NOT NULL",
            row -> OptionalLong.of(row.getLong(1)),
            records.origin(key.origin()),
            Hash.of(key.id()),
            key.id(),
            context)
        .orElse(OptionalLong.empty());
  }

  @Override
  public boolean put(FragmentRecord record, Fragment decoded) throws IOException {
    boolean displaced = records.put(new Stored(format, record), decoded);
    line(record.key(), record.version());
    return displaced && list.isInAnother(record.key(), record.version());
  }

  @Override
  public void keep(Key key, int context) throws IOException {
    OptionalLong version = versionWith(sql, records, key, context);
    if (version.isPresent()) {
      line(key, version.getAsLong());
    }
  }

  @Override
  public void finish(long mark, String carrier) throws IOException {
    list.finish(mark, carrier);
  }

  private void line(Key key, long version) throws IOException {
    list.add(
        new Declarations.Line(key.id(), version, Span.ALWAYS, -1, Collections.emptySet(), true), 0);
  }
}
