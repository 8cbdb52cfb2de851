package org.airguide.store.read;

import java.io.IOException;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.airguide.api.model.Key;
import org.airguide.base.bytes.KeyHash;
import org.airguide.store.FragmentKind;
import org.airguide.store.StoredFragment;
import org.airguide.store.VersionStanding;

/** Reads the services of an origin whatever their standing, to compare old ones with new. */
public final class ServiceVersions {
  private static final String SERVICES =
      " FROM record r INDEXED BY record_by_kind CROSS JOIN origin o ON o.key = r.origin"
          + " WHERE kind = "
          + FragmentKind.SERVICE.code
          + " AND kind != 2 AND body IS NOT NULL";

  /** One version of a service. */
  public static final class Version {
    public final StoredFragment stored;
    public final VersionStanding standing;

    /** Whether it came after the services that are outgoing, and after their programmes. */
    public final boolean isNew;

    /** The object that brought it, or 0 if that is unknown. */
    public final int unit;

    Version(StoredFragment stored, StoreSnapshot.Shown shown, boolean isNew) {
      this.stored = stored;
      this.standing = shown.standing;
      this.unit = shown.held.unit;
      this.isNew = isNew;
    }
  }

  private ServiceVersions() {}

  /** The origins that have a service which is shown but not confirmed. */
  public static Set<String> unsettledOrigins(StoreSnapshot snapshot) throws IOException {
    return new HashSet<>(
        snapshot.sql.list(
            "SELECT DISTINCT o.name"
                + SERVICES
                + " AND CASE WHEN gone IS NOT NULL THEN abs(retired) = o.transition"
                + " ELSE EXISTS (SELECT 1 FROM descriptor WHERE origin = o.key) AND NOT EXISTS"
                + " (SELECT 1 FROM declared d CROSS JOIN descriptor e ON e.key = d.descriptor"
                + " WHERE d.origin = o.key AND d.hash = r.hash AND NOT e.doubted) END",
            row -> row.getString(1)));
  }

  /** The origins that still keep a service which they have withdrawn. */
  public static List<String> originsWithWithdrawn(StoreSnapshot snapshot) throws IOException {
    return snapshot.sql.list(
        "SELECT DISTINCT o.name" + SERVICES + " AND retired > 0", row -> row.getString(1));
  }

  /** Shows an origin's services, the latest first. */
  public static void each(
      StoreSnapshot snapshot, String origin, StoreSnapshot.Visitor<Version> visitor)
      throws IOException {
    String outgoing =
        " FROM record s INDEXED BY record_gone WHERE gone IS NOT NULL AND origin = ?2 AND abs(retired) ="
            + " (SELECT transition FROM origin WHERE key = ?2)";
    snapshot.sql.each(
        "SELECT r.key, r.key > (SELECT max(key)"
            + outgoing
            + ") AND coalesce(r.unit NOT IN (SELECT unit"
            + outgoing
            + " AND kind = "
            + FragmentKind.SERVICE.code
            + "), true)"
            + SERVICES
            + " AND o.name = ?1 ORDER BY r.key DESC",
        row -> {
          Optional<StoreSnapshot.Shown> shown = snapshot.shown(row.getLong(1));
          Optional<StoredFragment> stored =
              shown.isPresent() ? snapshot.loadIfWhole(shown.get().held) : Optional.empty();
          return !stored.isPresent()
              || visitor.visit(new Version(stored.get(), shown.get(), row.getBoolean(2)));
        },
        origin,
        snapshot.origin(origin));
  }

  /** When a service was withdrawn, if it was and the time was known. */
  public static Optional<Instant> withdrawnAt(StoreSnapshot snapshot, Key service)
      throws IOException {
    return snapshot.sql.first(
        "SELECT gone FROM record WHERE origin = ? AND hash = ? AND retired > 0 AND gone > 0",
        row -> Instant.ofEpochSecond(row.getLong(1)),
        snapshot.origin(service.origin()),
        KeyHash.of(service.id()));
  }
}
