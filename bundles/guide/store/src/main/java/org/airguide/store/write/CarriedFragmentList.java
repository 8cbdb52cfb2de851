package org.airguide.store.write;

import java.io.IOException;
import java.util.OptionalLong;
import org.airguide.api.format.FragmentRecord;
import org.airguide.api.model.Key;
import org.airguide.api.model.Span;
import org.airguide.base.bytes.KeyHash;
import org.airguide.store.SqlConnection;
import org.airguide.store.StoredFragment;
import org.airguide.store.read.QueryTime;

/** Keeps the versions held of an object's fragments equal to those that it carries. */
public final class CarriedFragmentList {
  private final SqlConnection sql;
  private final FragmentWriter fragments;
  private final DeclarationList list;
  private final String format;

  CarriedFragmentList(
      SqlConnection sql, FragmentWriter fragments, String format, Key object, QueryTime now)
      throws IOException {
    this.sql = sql;
    this.fragments = fragments;
    this.format = format;
    this.list = new DeclarationList(sql, fragments, object, now, true);
  }

  /** The version that was stored with this context, even if it is withdrawn. */
  static OptionalLong versionWith(SqlConnection sql, FragmentWriter fragments, Key key, int context)
      throws IOException {
    return sql.first(
            "SELECT version FROM record WHERE origin = ? AND hash = ? AND id = ? AND context = ? AND body IS NOT NULL",
            row -> OptionalLong.of(row.getLong(1)),
            fragments.origin(key.origin()),
            KeyHash.of(key.id()),
            key.id(),
            context)
        .orElse(OptionalLong.empty());
  }

  /** Tells whether it has displaced other bytes of its version, which another object carries. */
  public boolean put(FragmentRecord record, FragmentIndex index) throws IOException {
    boolean displaced = fragments.put(new StoredFragment(format, record), index);
    line(record.key(), record.version());
    return displaced && list.isInAnother(record.key(), record.version());
  }

  public void keep(Key key, int context) throws IOException {
    OptionalLong version = versionWith(sql, fragments, key, context);
    if (version.isPresent()) {
      line(key, version.getAsLong());
    }
  }

  public void finish(long mark, String carrier) throws IOException {
    list.finish(mark, carrier);
  }

  private void line(Key key, long version) throws IOException {
    list.add(KeyHash.of(key.id()), version, 0, Span.ALWAYS, -1, "", true);
  }
}
