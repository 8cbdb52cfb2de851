package org.airguide.store.write;

import java.io.IOException;
import java.util.Optional;
import org.airguide.store.SqlConnection;

/** Objects that came too early to be read, kept out of the heap until the store is next opened. */
public final class DeferredObjects {
  private final SqlConnection sql;
  private long next = 1;

  DeferredObjects(SqlConnection sql) throws IOException {
    this.sql = sql;
    if (sql.number("SELECT 1 FROM parked") == 1) {
      sql.update("DELETE FROM parked");
    }
    sql.commit();
  }

  public long defer(byte[] bytes) throws IOException {
    sql.update("INSERT INTO parked VALUES(?, ?)", next, bytes);
    return next++;
  }

  public Optional<byte[]> take(long ticket) throws IOException {
    Optional<byte[]> bytes =
        sql.first("SELECT bytes FROM parked WHERE key = ?", row -> row.getBytes(1), ticket);
    sql.update("DELETE FROM parked WHERE key = ?", ticket);
    return bytes;
  }
}
