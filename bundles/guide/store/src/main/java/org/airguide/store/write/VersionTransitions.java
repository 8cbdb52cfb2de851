package org.airguide.store.write;

import java.io.IOException;
import java.util.List;
import java.util.Set;
import org.airguide.base.bytes.KeyHash;
import org.airguide.store.FragmentKind;
import org.airguide.store.SqlConnection;
import org.airguide.store.UnmetDeclarations;
import org.airguide.store.read.QueryTime;

/**
 * Makes before it breaks. An origin is in transition from the moment that something shown is
 * withdrawn or replaced until all that it declares has arrived. What is retired in the meantime is
 * still shown where nothing has come in its place.
 */
public final class VersionTransitions {
  /** The number of the transition of the origin ?1, which may be about to begin. */
  static final String NUMBER = "(SELECT transition | 1 FROM origin WHERE key = ?1)";

  /** Replaced versions of one fragment: the first to be retired, and the last two. */
  private static final int MAX_REPLACED = 3;

  private static final String REPLACED =
      "SELECT key FROM record INDEXED BY record_gone"
          + " WHERE gone IS NOT NULL AND origin = ? AND retired < 0";

  private final SqlConnection sql;
  private final FragmentWriter fragments;

  VersionTransitions(SqlConnection sql, FragmentWriter fragments) {
    this.sql = sql;
    this.fragments = fragments;
  }

  /**
   * Ends the transitions of those of these origins that hold what they declare. Call it only while
   * no format awaits more.
   */
  public void endIfWhole(Set<String> heard, QueryTime now) throws IOException {
    for (String name :
        sql.list("SELECT name FROM origin WHERE transition & 1", row -> row.getString(1))) {
      long origin = fragments.origin(name);
      if (heard.contains(name)
          && sql.number(
                  "SELECT 1" + UnmetDeclarations.EXACTLY + " AND d.origin = ?2",
                  now.expiredBefore(),
                  origin)
              == 0
          && !awaitsSchedule(origin)) {
        end(origin);
      }
    }
  }

  void begin(long origin) throws IOException {
    sql.update(
        "UPDATE origin SET transition = transition + 1 WHERE key = ? AND NOT transition & 1",
        origin);
  }

  /**
   * Takes a version out of the rules of versions, and keeps it for showing, unless it was hidden
   * already.
   */
  void retire(HeldVersion held) throws IOException {
    long origin = fragments.origin(held.key.origin());
    if (held.gone && held.retired != sql.number("SELECT " + NUMBER, origin)) {
      fragments.remove(held);
      return;
    }
    begin(origin);
    fragments.noteChangeOf(held);
    fragments.noteEmptied(held.unit);
    List<Long> earlier =
        sql.list(
            "SELECT key FROM record WHERE origin = ? AND hash = ? ORDER BY key",
            row -> row.getLong(1),
            origin,
            ~KeyHash.of(held.key.id()));
    if (earlier.size() >= MAX_REPLACED) {
      fragments.remove(HeldVersion.ofRow(sql, earlier.get(1)).orElseThrow(AssertionError::new));
    }
    sql.update(
        "UPDATE record SET hash = ~hash, gone = coalesce(gone, 0), missed = NULL, retired = -"
            + NUMBER
            + " WHERE key = ?2",
        origin,
        held.row);
  }

  private void end(long origin) throws IOException {
    if (sql.number(
            "SELECT 1 FROM record INDEXED BY record_gone"
                + " WHERE gone IS NOT NULL AND origin = ?1 AND retired = "
                + NUMBER,
            origin)
        == 1) {
      fragments.changed().unknown(FragmentKind.OTHER.code);
    }
    // A replaced schedule still stands in for one whose content has not arrived.
    boolean needed = sql.number(REPLACED, origin) != 0 && hasScheduleWithoutContent(origin);
    fragments.forAll(
        REPLACED,
        new Object[] {origin},
        held -> {
          fragments.noteChangeOf(held);
          if (!needed || held.kind == FragmentKind.SERVICE.code) {
            fragments.remove(held);
          }
        });
    sql.update("UPDATE origin SET transition = transition + 1 WHERE key = ?", origin);
  }

  /**
   * Whether a schedule in force is still for a service that has gone, and a later service has no
   * programmes. The schedule's replacement may then be on air under the same version.
   */
  private boolean awaitsSchedule(long origin) throws IOException {
    String services =
        " FROM record s INDEXED BY record_by_kind WHERE kind != 2 AND kind = "
            + FragmentKind.SERVICE.code
            + " AND origin = ?1";
    String scheduled =
        " EXISTS (SELECT 1 FROM link l JOIN record r ON r.key = l.record WHERE l.origin = ?1 AND l.target = s.hash AND l.kind = "
            + FragmentKind.SCHEDULE.code
            + " AND r.gone IS NULL"
            + " AND EXISTS (SELECT 1 FROM declared WHERE origin = ?1 AND hash = r.hash AND version = r.version))";
    return sql.number(
            "SELECT 1"
                + services
                + " AND gone IS NULL AND NOT"
                + scheduled
                + " AND key > (SELECT min(key)"
                + services
                + " AND retired = "
                + NUMBER
                + " AND"
                + scheduled
                + ")",
            origin)
        == 1;
  }

  private boolean hasScheduleWithoutContent(long origin) throws IOException {
    return sql.number(
            "SELECT 1 FROM link l WHERE origin = ? AND kind = "
                + FragmentKind.SCHEDULE.code
                + " AND CASE WHEN EXISTS (SELECT 1 FROM record WHERE origin = l.origin AND hash = l.target)"
                + " THEN false ELSE (SELECT gone IS NULL FROM record WHERE key = l.record) END",
            origin)
        == 1;
  }
}
