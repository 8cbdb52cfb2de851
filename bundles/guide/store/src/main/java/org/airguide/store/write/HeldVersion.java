package org.airguide.store.write;

import java.io.IOException;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.airguide.api.model.Key;
import org.airguide.api.model.Span;
import org.airguide.base.bytes.KeyHash;
import org.airguide.base.bytes.SerialNumbers;
import org.airguide.store.SqlConnection;
import org.airguide.store.read.QueryTime;
import org.jspecify.annotations.Nullable;

/** One version of a fragment in the store, without its bytes. */
public final class HeldVersion {
  private static final String COLUMNS =
      "SELECT r.key, r.id, r.kind, r.version, r.valid_from, r.valid_to, d.valid_from, d.valid_to,"
          + " r.missed, r.gone IS NOT NULL, "
          + WithdrawnFragments.WITHDRAWN
          + ", d.hash IS NOT NULL, r.unit, r.retired, d.descriptor FROM record r LEFT JOIN declared d"
          + " ON d.origin = r.origin AND d.hash = r.hash AND d.version = r.version";
  private static final String VERSIONS = COLUMNS + " WHERE r.origin = ? AND r.hash = ?";

  public final long row;
  public final Key key;
  public final int kind;
  public final long version;
  public final Span own;
  public final Span validity;
  public final @Nullable Long missed;
  public final boolean gone;
  public final boolean withdrawn;
  public final boolean declared;
  final boolean isTrace;

  /** The columns of these names, in which 0 is none. */
  public final int unit;

  public final long retired;

  /** The keys of the descriptors that declare it. */
  public final List<Long> descriptors;

  private final Span lent;

  /**
   * Reads one declaration's row. {@code earlier} is the same version, by its other declarations.
   */
  private HeldVersion(Key key, ResultSet columns, @Nullable HeldVersion earlier)
      throws SQLException {
    this.key = key;
    row = columns.getLong(1);
    kind = columns.getInt(3);
    version = columns.getLong(4);
    own = new Span(SqlConnection.time(columns, 5), SqlConnection.time(columns, 6));
    Span line = new Span(SqlConnection.time(columns, 7), SqlConnection.time(columns, 8));
    lent = earlier == null ? line : widest(earlier.lent, line);
    validity = own.orElse(lent);
    long wanted = columns.getLong(9);
    missed = columns.wasNull() ? null : wanted;
    gone = columns.getBoolean(10);
    withdrawn = gone && columns.getBoolean(11);
    declared = columns.getBoolean(12);
    isTrace = withdrawn && columns.getString(2).isEmpty();
    unit = columns.getInt(13);
    retired = withdrawn ? columns.getLong(14) : 0;
    descriptors = earlier == null ? new ArrayList<>(1) : earlier.descriptors;
    if (declared) {
      descriptors.add(columns.getLong(15));
    }
  }

  /** The versions of a fragment, oldest first. */
  public static List<HeldVersion> versions(SqlConnection sql, long origin, Key key)
      throws IOException {
    return under(sql, origin, key, KeyHash.of(key.id()));
  }

  /** The versions of a fragment that have been replaced, and are kept for showing. */
  public static List<HeldVersion> replaced(SqlConnection sql, long origin, Key key)
      throws IOException {
    return under(sql, origin, key, ~KeyHash.of(key.id()));
  }

  /** The version in a row, replaced or not. */
  static Optional<HeldVersion> ofRow(SqlConnection sql, long row) throws IOException {
    return beside(sql, row).stream().filter(held -> held.row == row).findAny();
  }

  /** The versions under the same hash as a row, with that row's. */
  public static List<HeldVersion> beside(SqlConnection sql, long row) throws IOException {
    return sql.first(
            "SELECT r.origin, o.name, r.id, r.hash FROM record r JOIN origin o ON o.key = r.origin WHERE r.key = ?",
            columns ->
                under(
                    sql,
                    columns.getLong(1),
                    new Key(columns.getString(2), columns.getString(3)),
                    columns.getLong(4)),
            row)
        .orElse(Collections.emptyList());
  }

  private static List<HeldVersion> under(SqlConnection sql, long origin, Key key, long hash)
      throws IOException {
    List<HeldVersion> versions = new ArrayList<>(1);
    sql.each(
        VERSIONS,
        columns -> {
          String id = columns.getString(2);
          if (id.isEmpty() || id.equals(key.id())) {
            long row = columns.getLong(1);
            HeldVersion earlier =
                versions.stream().filter(other -> other.row == row).findAny().orElse(null);
            versions.remove(earlier);
            HeldVersion held = new HeldVersion(key, columns, earlier);
            versions.add(
                (int) versions.stream().filter(other -> held.isAfter(other.version)).count(), held);
          }
          return true;
        },
        origin,
        hash);
    return versions;
  }

  /** The newest version that has begun, or else the oldest, unless it is deleted or not valid. */
  public static Optional<HeldVersion> inForce(List<HeldVersion> versions, QueryTime time) {
    HeldVersion chosen = null;
    for (HeldVersion held : versions) {
      chosen = chosen == null || time.hasBegun(held.validity) ? held : chosen;
    }
    return Optional.ofNullable(chosen).filter(held -> !held.gone && !time.hides(held.validity));
  }

  /** A fragment that is declared twice is valid from the first start to the last end. */
  static Span widest(Span one, Span other) {
    return new Span(
        one.start().flatMap(a -> other.start().map(b -> a.isBefore(b) ? a : b)).orElse(null),
        one.end().flatMap(a -> other.end().map(b -> a.isAfter(b) ? a : b)).orElse(null));
  }

  public boolean isAfter(long otherVersion) {
    return SerialNumbers.isAfter(version, otherVersion, 32);
  }
}
