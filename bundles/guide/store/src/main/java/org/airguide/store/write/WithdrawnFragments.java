package org.airguide.store.write;

import java.io.IOException;
import java.time.Instant;
import org.airguide.store.FragmentKind;
import org.airguide.store.SqlConnection;
import org.airguide.store.read.QueryTime;

/**
 * Fragments whose declarations have gone or expired. They are hidden before they are deleted, so
 * that a late unit does not bring one back, and one that moves to another descriptor need not
 * arrive again.
 */
public final class WithdrawnFragments {
  /** Whether the record r is withdrawn. One with no id is a trace, with no body. */
  public static final String WITHDRAWN =
      "(r.gone IS NOT NULL AND (r.body IS NOT NULL OR r.id = ''))";

  private static final String GONE = " FROM record r INDEXED BY record_gone WHERE gone IS NOT NULL";
  private static final String TRACE =
      "INSERT INTO record(origin, hash, id, kind, version, gone, format, context)";
  private static final String LINES = " d.origin = ?1 AND d.descriptor = ?2";
  private static final String UNSTAGED =
      " AND NOT EXISTS (SELECT 1 FROM staged WHERE hash = d.hash AND version = d.version)";
  private static final String DROPPED =
      " AND NOT EXISTS (SELECT 1 FROM staged WHERE hash = d.hash)"
          + " AND NOT EXISTS (SELECT 1 FROM declared WHERE origin = ?1 AND hash = d.hash AND descriptor != ?2)";

  /**
   * The fragment is still declared, but only in versions below both the line d and the record r.
   */
  private static final String FALLEN =
      " AND NOT (true" + DROPPED + ")" + noneLeftFrom("d.version") + noneLeftFrom("r.version");

  /**
   * What outlasts the usual day, by six more, unless it is over at the time ?2: what is shown in a
   * transition, and what went with a service, since the receiver may come back to that station.
   */
  private static final String KEPT_LONGER =
      "retired IS NOT NULL AND gone > ?1 - 6 * 86400 AND (origin, abs(retired)) IN"
          + " (SELECT key, transition FROM origin UNION ALL SELECT origin, retired"
          + " FROM record s INDEXED BY record_by_kind WHERE kind = "
          + FragmentKind.SERVICE.code
          + " AND kind != 2 AND retired > 0"
          + " AND EXISTS (SELECT 1 FROM slot WHERE origin = s.origin AND service = s.hash AND stop > ?2))"
          + " AND iif(kind = "
          + FragmentKind.CONTENT.code
          + ", (origin, id) IN (SELECT origin, content FROM slot WHERE stop > ?2),"
          + " coalesce(last_stop > ?2, true))";

  private final SqlConnection sql;
  private final FragmentWriter fragments;

  WithdrawnFragments(SqlConnection sql, FragmentWriter fragments) {
    this.sql = sql;
    this.fragments = fragments;
  }

  /**
   * Drops the lines of a descriptor that are not staged, and withdraws what they alone declared.
   */
  int dropUnstaged(long origin, long descriptor, QueryTime now) throws IOException {
    long time = now.time().orElse(Instant.EPOCH).getEpochSecond();
    boolean carried =
        sql.number(
                "SELECT 1 FROM declared INDEXED BY declared_by_cargo WHERE descriptor = ? AND carried",
                descriptor)
            == 1;
    String table = carried ? " declared AS d INDEXED BY declared_by_cargo" : " declared AS d";
    String lines = carried ? " d.carried AND" + LINES : LINES;
    String held =
        "SELECT r.key FROM"
            + table
            + " CROSS JOIN record r ON r.origin = d.origin AND r.hash = d.hash WHERE"
            + lines;
    String withdraw =
        "UPDATE record SET gone = ?3, retired = "
            + VersionTransitions.NUMBER
            + " WHERE key IN ("
            + held
            + " AND r.gone IS NULL"
            + DROPPED
            + ")";
    if (sql.update(withdraw, origin, descriptor, time) > 0) {
      sql.list(
              "SELECT DISTINCT unit" + GONE + " AND origin = ?1 AND gone = ?2 AND retired > 0",
              row -> row.getInt(1),
              origin,
              time)
          .forEach(fragments::noteEmptied);
      fragments.noteWithdrawal();
      fragments.transitions().begin(origin);
    }
    if (carried) {
      // No order of versions is assumed, so one goes as soon as only others are carried.
      fragments.forAll(
          held
              + " AND r.version = d.version AND NOT (true"
              + DROPPED
              + ")"
              + UNSTAGED
              + " AND NOT EXISTS (SELECT 1 FROM declared WHERE origin = ?1 AND hash = d.hash"
              + " AND version = d.version AND descriptor != ?2)",
          new Object[] {origin, descriptor},
          fragments::replace);
    } else {
      fragments.forAll(held + UNSTAGED + FALLEN, new Object[] {origin, descriptor}, this::fall);
      sql.update(
          TRACE
              + " SELECT origin, hash, '', 0, version, ?3, '', 0 FROM declared d WHERE wanted AND"
              + LINES
              + DROPPED
              + " AND NOT EXISTS (SELECT 1 FROM record r WHERE r.origin = ?1 AND r.hash = d.hash"
              + " AND (r.version - d.version) & 0x80000000 = 0)",
          origin,
          descriptor,
          time);
      fragments.noteNewRows();
    }
    return sql.update("DELETE FROM" + table + " WHERE" + lines + UNSTAGED, origin, descriptor);
  }

  /**
   * Shows again the very versions that are staged, and deletes the other withdrawn ones of those.
   */
  void restoreCarried(long origin) throws IOException {
    String keys =
        "SELECT r.key FROM staged s CROSS JOIN record r ON r.origin = ? AND r.hash = s.hash"
            + " WHERE r.gone IS NOT NULL AND r.body IS NOT NULL";
    sql.update(
        "UPDATE record SET gone = NULL, retired = NULL WHERE key IN ("
            + keys
            + " AND r.version = s.version)",
        origin);
    fragments.forAll(keys, new Object[] {origin}, fragments.transitions()::retire);
  }

  /**
   * Shows again what is staged and has not expired. If a lower version is staged, the id has a new
   * use, and the old one goes.
   */
  void restoreStaged(long origin, QueryTime now) throws IOException {
    String staged =
        "origin = ?1 AND EXISTS (SELECT 1 FROM staged s WHERE s.hash = r.hash AND coalesce(s.valid_to >= ?2, true)";
    sql.update(
        "UPDATE record SET gone = NULL, retired = NULL WHERE key IN (SELECT key"
            + GONE
            + " AND body IS NOT NULL AND "
            + staged
            + " AND (s.version - r.version) & 0x80000000 = 0))",
        origin,
        now.expiredBefore());
    fragments.forAll(
        "SELECT key" + GONE + " AND retired > 0 AND " + staged + ")",
        new Object[] {origin, now.expiredBefore()},
        fragments.transitions()::retire);
    delete(staged + ")", origin, now.expiredBefore());
  }

  void deleteOf(long origin) throws IOException {
    delete("origin = ?", origin);
  }

  /** Deletes what went before one time, and is not to be kept longer at another. */
  void deleteBefore(long time, long now) throws IOException {
    delete("gone > 0 AND gone < ?1 AND NOT (" + KEPT_LONGER + ")", time, now);
  }

  /** Deletes all that is hidden and, if asked, what a transition still shows. */
  void deleteAll(boolean evenShown) throws IOException {
    delete(
        "(? OR retired IS NULL OR (origin, abs(retired)) NOT IN (SELECT key, transition FROM origin))",
        evenShown);
  }

  /**
   * Leaves only a trace of what has been on before this time. The new day then takes its pages,
   * which the withdrawal has dirtied already.
   */
  void reducePast(long time) throws IOException {
    fragments.forAll(
        "SELECT key"
            + GONE
            + " AND body IS NOT NULL AND (last_stop <= ?1 OR (kind = "
            + FragmentKind.CONTENT.code
            + " AND (origin, id) IN (SELECT origin, content FROM slot WHERE stop <= ?1)"
            + " AND (origin, id) NOT IN (SELECT origin, content FROM slot WHERE stop > ?1)))",
        new Object[] {time},
        held -> {
          sql.update(
              TRACE
                  + " SELECT origin, hash, '', 0, version, gone, '', 0 FROM record WHERE key = ? AND coalesce(retired > 0, true)",
              held.row);
          fragments.remove(held);
        });
    fragments.noteNewRows();
  }

  /** A head-end has started again, and the version that it now declares is still to come. */
  private void fall(HeldVersion held) throws IOException {
    fragments.noteRestart(held.key, "it is now declared in a version below " + held.version);
    fragments.transitions().retire(held);
  }

  private static String noneLeftFrom(String version) {
    String notBelow = " AND (version - " + version + ") & 0x80000000 = 0";
    return " AND NOT EXISTS (SELECT 1 FROM staged WHERE hash = d.hash"
        + notBelow
        + ") AND NOT EXISTS (SELECT 1 FROM declared WHERE origin = ?1 AND hash = d.hash AND descriptor != ?2"
        + notBelow
        + ")";
  }

  private void delete(String condition, Object... arguments) throws IOException {
    String keys = "SELECT key" + GONE + " AND " + condition;
    fragments.forAll(keys + " AND body IS NOT NULL", arguments, fragments::remove);
    sql.update("DELETE FROM record WHERE key IN (" + keys + " AND id = '')", arguments);
  }
}
