package org.airguide.store;

import java.io.IOException;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.airguide.api.model.Key;
import org.airguide.api.model.Span;
import org.airguide.wire.Hash;
import org.airguide.wire.Serial;
import org.jspecify.annotations.Nullable;

/** One version of a fragment in the store, without its bytes. */
final class Held {
  private static final String VERSIONS =
      "SELECT r.key, r.id, r.kind, r.version, r.valid_from, r.valid_to, d.valid_from, d.valid_to,"
          + " r.missed, r.gone IS NOT NULL FROM record r LEFT JOIN declared d"
          + " ON d.origin = r.origin AND d.hash = r.hash AND d.version = r.version"
          + " WHERE r.origin = ? AND r.hash = ?";

  final long row;
  final Key key;
  final int kind;
  final long version;
  final Span own;
  final Span validity;
  final @Nullable Long missed;
  final boolean gone;

  private Held(Key key, ResultSet columns) throws SQLException {
    this.key = key;
    row = columns.getLong(1);
    kind = columns.getInt(3);
    version = columns.getLong(4);
    own = new Span(Sql.time(columns, 5), Sql.time(columns, 6));
    validity = own.orElse(new Span(Sql.time(columns, 7), Sql.time(columns, 8)));
    long wanted = columns.getLong(9);
    missed = columns.wasNull() ? null : wanted;
    gone = columns.getBoolean(10);
  }

  /** The versions of a fragment, oldest first. */
  static List<Held> versions(Sql sql, long origin, Key key) throws IOException {
    List<Held> versions = new ArrayList<>(1);
    sql.each(
        VERSIONS,
        columns -> {
          Held held = new Held(key, columns);
          if (key.id().equals(columns.getString(2))
              && versions.stream().noneMatch(other -> other.row == held.row)) {
            versions.add(
                (int) versions.stream().filter(other -> held.isAfter(other.version)).count(), held);
          }
          return true;
        },
        origin,
        Hash.of(key.id()));
    return versions;
  }

  /** The newest version that has begun, or else the oldest, unless it is deleted or not valid. */
  static Optional<Held> inForce(List<Held> versions, Moment moment) {
    Held chosen = null;
    for (Held held : versions) {
      chosen = chosen == null || moment.hasBegun(held.validity) ? held : chosen;
    }
    return Optional.ofNullable(chosen).filter(held -> !held.gone && !moment.hides(held.validity));
  }

  boolean isAfter(long otherVersion) {
    return Serial.isAfter(version, otherVersion, 32);
  }
}
