package org.airguide.store;

import java.io.IOException;
import java.time.Instant;

/**
 * Fragments whose declarations have gone or expired. They are hidden before they are deleted, so
 * that a late unit does not bring one back, and one that moves to another descriptor need not
 * arrive again.
 */
final class Withdrawals {
  /** Whether the record r is withdrawn. One with no id stands for a fragment that never arrived. */
  static final String WITHDRAWN = "(r.gone IS NOT NULL AND (r.body IS NOT NULL OR r.id = ''))";

  private static final String GONE = " FROM record r INDEXED BY record_gone WHERE gone IS NOT NULL";
  private static final String DROPPED =
      " d.origin = ?1 AND d.descriptor = ?2"
          + " AND NOT EXISTS (SELECT 1 FROM staged WHERE hash = d.hash)"
          + " AND NOT EXISTS (SELECT 1 FROM declared WHERE origin = ?1 AND hash = d.hash AND descriptor != ?2)";

  private final Sql sql;
  private final Records records;

  Withdrawals(Sql sql, Records records) {
    this.sql = sql;
    this.records = records;
  }

  /**
   * Drops the lines of a descriptor that are not staged, and withdraws what they alone declared.
   */
  int dropUnstaged(long origin, long descriptor, Moment now) throws IOException {
    long time = now.time().orElse(Instant.EPOCH).getEpochSecond();
    sql.update(
        "UPDATE record SET gone = ?3 WHERE key IN (SELECT r.key FROM declared d CROSS JOIN record r"
            + " ON r.origin = d.origin AND r.hash = d.hash WHERE r.gone IS NULL AND"
            + DROPPED
            + ")",
        origin,
        descriptor,
        time);
    sql.update(
        "INSERT INTO record(origin, hash, id, kind, version, gone, format, context)"
            + " SELECT origin, hash, '', 0, version, ?3, '', 0 FROM declared d WHERE wanted AND"
            + DROPPED
            + " AND NOT EXISTS (SELECT 1 FROM record r WHERE r.origin = ?1 AND r.hash = d.hash"
            + " AND (r.version - d.version) & 0x80000000 = 0)",
        origin,
        descriptor,
        time);
    records.noteNewRows();
    return sql.update(
        "DELETE FROM declared WHERE origin = ? AND descriptor = ? AND NOT EXISTS"
            + " (SELECT 1 FROM staged s WHERE s.hash = declared.hash AND s.version = declared.version)",
        origin,
        descriptor);
  }

  /**
   * Shows again what is staged and has not expired. If a lower version is staged, the id has a new
   * use, and the old one goes.
   */
  void restoreStaged(long origin, Moment now) throws IOException {
    String staged =
        "origin = ?1 AND EXISTS (SELECT 1 FROM staged s WHERE s.hash = r.hash AND coalesce(s.valid_to >= ?2, true)";
    sql.update(
        "UPDATE record SET gone = NULL WHERE key IN (SELECT key"
            + GONE
            + " AND body IS NOT NULL AND "
            + staged
            + " AND (s.version - r.version) & 0x80000000 = 0))",
        origin,
        now.expiredBefore());
    delete(staged + ")", origin, now.expiredBefore());
  }

  void deleteOf(long origin) throws IOException {
    delete("origin = ?", origin);
  }

  void deleteBefore(long time) throws IOException {
    delete("gone < ?", time);
  }

  private void delete(String condition, Object... arguments) throws IOException {
    String keys = "SELECT key" + GONE + " AND " + condition;
    records.removeAll(keys + " AND body IS NOT NULL", arguments);
    sql.update("DELETE FROM record WHERE key IN (" + keys + " AND id = '')", arguments);
  }
}
