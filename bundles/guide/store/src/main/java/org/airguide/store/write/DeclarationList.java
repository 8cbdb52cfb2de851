package org.airguide.store.write;

import java.io.IOException;
import java.util.HashSet;
import java.util.Set;
import org.airguide.api.format.versioned.Declaration;
import org.airguide.api.model.Key;
import org.airguide.api.model.Span;
import org.airguide.base.bytes.KeyHash;
import org.airguide.base.bytes.SerialNumbers;
import org.airguide.store.FragmentKind;
import org.airguide.store.SqlConnection;
import org.airguide.store.UnmetDeclarations;
import org.airguide.store.read.QueryTime;

/** Compares a descriptor's new list with its stored one, and writes only the difference. */
public final class DeclarationList {

  private static final String NEW_LIST =
      "SELECT hash, version, iif(count(valid_from) = count(*), min(valid_from), NULL) f,"
          + " iif(count(valid_to) = count(*), max(valid_to), NULL) t, max(operation) o,"
          + " group_concat(DISTINCT providers) p, max(wanted) w FROM staged GROUP BY hash, version";

  private final SqlConnection sql;
  private final FragmentWriter fragments;
  private final Key descriptor;
  private final long origin;
  private final QueryTime now;

  private final boolean carried;

  DeclarationList(
      SqlConnection sql, FragmentWriter fragments, Key descriptor, QueryTime now, boolean carried)
      throws IOException {
    this.carried = carried;
    this.sql = sql;
    this.fragments = fragments;
    this.descriptor = descriptor;
    this.origin = fragments.origin(descriptor.origin());
    this.now = now;
    sql.update("DELETE FROM staged");
  }

  private boolean accepts(long version) throws IOException {
    return sql.first(
            "SELECT version FROM descriptor WHERE origin = ? AND id = ?",
            row -> !SerialNumbers.isAfter(row.getLong(1), version, 32),
            origin,
            descriptor.id())
        .orElse(true);
  }

  /**
   * Adds a line, as {@link Declaration} describes it.
   *
   * @param providers one on each line
   */
  public void add(
      long idHash,
      long version,
      int unit,
      Span validity,
      int operation,
      String providers,
      boolean wanted)
      throws IOException {
    sql.update(
        "INSERT OR REPLACE INTO staged VALUES(?, ?, ?, ?, ?, ?, ?, ?)",
        idHash,
        version,
        unit,
        SqlConnection.seconds(validity.start()),
        SqlConnection.seconds(validity.end()),
        operation < 0 ? null : operation,
        providers.isEmpty() ? null : "\n" + providers + "\n",
        wanted ? 1 : 0);
  }

  /** Puts the list in force, and gives the units with a wanted fragment that is still missing. */
  public Set<Integer> finish(long version, String carrier) throws IOException {
    boolean isNew =
        sql.number("SELECT 1 FROM descriptor WHERE origin = ? AND id = ?", origin, descriptor.id())
            == 0;
    if (!carried && !accepts(version)) {
      fragments.noteRestart(
          descriptor, "version " + version + " is taken, since the newer one has left the air");
    }
    sql.update(
        "INSERT INTO descriptor(origin, id, version, carrier) VALUES(?, ?, ?, ?)"
            + " ON CONFLICT DO UPDATE SET version = excluded.version, carrier = excluded.carrier"
            + " WHERE version != excluded.version OR carrier != excluded.carrier",
        origin,
        descriptor.id(),
        version,
        carrier);
    long key =
        sql.number(
            "SELECT key FROM descriptor WHERE origin = ? AND id = ?", origin, descriptor.id());
    WithdrawnFragments withdrawn = new WithdrawnFragments(sql, fragments);
    if (carried) {
      withdrawn.restoreCarried(origin);
    } else {
      withdrawn.restoreStaged(origin, now);
    }
    int changes = isNew ? 0 : withdrawn.dropUnstaged(origin, key, now);
    changes +=
        sql.update(
            "INSERT INTO declared SELECT ?, hash, version, ?, f, t, o, p, w, ? FROM ("
                + NEW_LIST
                + ") WHERE true"
                + " ON CONFLICT DO UPDATE SET (valid_from, valid_to, operation, providers, wanted) ="
                + " (excluded.valid_from, excluded.valid_to, excluded.operation, excluded.providers, excluded.wanted)"
                + " WHERE (valid_from, valid_to, operation, providers, wanted) IS NOT"
                + " (excluded.valid_from, excluded.valid_to, excluded.operation, excluded.providers, excluded.wanted)",
            origin,
            key,
            carried ? 1 : 0);
    if (changes > 0) {
      fragments.changed().unknown(FragmentKind.OTHER.code);
      sql.update(
          "INSERT OR IGNORE INTO boundary SELECT valid_from FROM staged WHERE valid_from IS NOT NULL"
              + " UNION SELECT valid_to + 1 FROM staged WHERE valid_to IS NOT NULL");
    }
    if (changes > 0 && !isNew && !carried) {
      fragments.forAll(
          "SELECT r.key FROM staged s CROSS JOIN record r ON r.origin = ?1 AND r.hash = s.hash"
              + " WHERE r.version != s.version AND EXISTS"
              + " (SELECT 1 FROM record WHERE origin = ?1 AND hash = s.hash AND version = s.version)",
          new Object[] {origin},
          held -> {
            if (fragments.isTakenOver(held, now)) {
              fragments.replace(held);
            }
          });
    }
    Set<Integer> lacking =
        new HashSet<>(
            sql.list(
                "SELECT DISTINCT unit" + UnmetDeclarations.STAGED,
                row -> row.getInt(1),
                now.expiredBefore(),
                origin));
    sql.update("DELETE FROM staged");
    return lacking;
  }

  /** Whether another descriptor's list has this version of a fragment. */
  boolean isInAnother(Key fragment, long version) throws IOException {
    return sql.number(
            "SELECT 1 FROM declared d JOIN descriptor ON key = d.descriptor"
                + " WHERE d.origin = ? AND d.hash = ? AND d.version = ? AND id != ?",
            origin,
            KeyHash.of(fragment.id()),
            version,
            descriptor.id())
        == 1;
  }
}
