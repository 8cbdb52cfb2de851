package org.airguide.store.part;

import java.io.IOException;
import java.util.zip.CRC32;
import org.airguide.store.SqlConnection;
import org.airguide.store.StoreException;
import org.jspecify.annotations.Nullable;

/** The parts, as one connection sees them. Each is written once, and ends in its CRC-32. */
public final class PartTable {
  static final int CHECKSUM_BYTES = 4;

  public final SqlConnection sql;
  public final PartCache cache;
  private long nextKey;

  public PartTable(SqlConnection sql, PartCache cache) {
    this.sql = sql;
    this.cache = cache;
  }

  /**
   * The key that {@link #newKey} gives next. None is given twice while the store is open, even
   * after a rollback, and none that an index still names.
   */
  public long nextKey() throws IOException {
    if (nextKey == 0) {
      // A run's pages are written after the blocks that it names.
      nextKey = sql.number("SELECT max(key) FROM part") + 1;
    }
    return nextKey;
  }

  public long newKey() throws IOException {
    nextKey = nextKey() + 1;
    return nextKey - 1;
  }

  /** Takes bytes that end in their checksum. */
  public void write(long key, byte[] bytes) throws IOException {
    sql.update("INSERT INTO part VALUES(?, ?)", key, bytes);
  }

  public void delete(long first, int count) throws IOException {
    // The highest key must be known before it can go.
    nextKey();
    sql.update("DELETE FROM part WHERE key >= ? AND key < ?", first, first + count);
    for (int i = 0; i < count; i++) {
      cache.remove(first + i);
    }
  }

  /** SQLite checks the shape of its pages, but not what a row holds. */
  public static byte[] checked(byte @Nullable [] bytes) throws StoreException {
    if (bytes != null && bytes.length > CHECKSUM_BYTES) {
      int length = bytes.length - CHECKSUM_BYTES;
      CRC32 crc = new CRC32();
      crc.update(bytes, 0, length);
      if (crc.getValue() == FieldReader.fixed(bytes, length, CHECKSUM_BYTES)) {
        return bytes;
      }
    }
    throw SqlConnection.damage();
  }

  byte[] read(long key) throws IOException {
    return checked(
        sql.first("SELECT bytes FROM part WHERE key = ?", row -> row.getBytes(1), key)
            .orElse(null));
  }
}
