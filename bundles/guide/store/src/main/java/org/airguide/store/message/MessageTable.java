package org.airguide.store.message;

import static java.util.Collections.emptyList;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Optional;
import java.util.zip.CRC32;
import org.airguide.base.bytes.BoundedStreams;
import org.airguide.base.bytes.BulkInputStream;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.io.IoRunnable;
import org.airguide.store.SqlConnection;

/**
 * Named items of one owner, each with a short note and any bytes, in the order in which they were
 * put. A change is on flash when its call returns. Any thread may call it.
 */
public final class MessageTable {
  static final int PART = 64 * 1024;

  /** What is known of an item without reading it. */
  public static final class Item {
    public final String name;
    public final String note;
    public final long size;

    private Item(String name, String note, long size) {
      this.name = name;
      this.note = note;
      this.size = size;
    }
  }

  private final MessageStore messageStore;
  private final String table;

  public MessageTable(MessageStore messageStore, String table) {
    this.messageStore = messageStore;
    this.table = table;
  }

  /** Makes the changes of some work, in any tables, all at once or not at all. */
  public void atomically(IoRunnable work) throws IOException {
    messageStore.transact(
        sql -> {
          work.run();
          return true;
        });
  }

  public void put(String name, String note, byte[] bytes) throws IOException {
    put(name, note, new ByteArrayInputStream(bytes));
  }

  /** Replaces any item of this name, unless the stream fails. The stream must not stall. */
  public void put(String name, String note, InputStream in) throws IOException {
    messageStore.transact(
        sql -> {
          remove(name);
          sql.update(
              "INSERT INTO item(shelf, name, note, size) VALUES(?, ?, ?, 0)", table, name, note);
          long key = sql.number("SELECT last_insert_rowid()");
          long size = 0;
          for (byte[] part = BoundedStreams.readUpTo(in, PART);
              part.length > 0;
              part = BoundedStreams.readUpTo(in, PART)) {
            sql.update("INSERT INTO part VALUES(?, ?, ?, ?)", key, size, crc(part), part);
            size += part.length;
          }
          return sql.update("UPDATE item SET size = ? WHERE key = ?", size, key);
        });
  }

  /**
   * Puts a small item with no note. One of the same length is changed where it is, which writes one
   * page and not four, and leaves it as old as it was.
   */
  public void overwrite(String name, byte[] bytes) throws IOException {
    Optional<long[]> old = locate(name).filter(item -> item[1] == bytes.length);
    if (!old.isPresent()
        || messageStore.transact(
                sql ->
                    sql.update(
                        "UPDATE part SET crc = ?, bytes = ? WHERE item = ? AND length(bytes) = ?",
                        crc(bytes),
                        bytes,
                        old.get()[0],
                        bytes.length))
            != 1) {
      put(name, "", bytes);
    }
  }

  /** The oldest first. */
  public List<Item> items() throws IOException {
    return messageStore.ifAny(
        emptyList(),
        sql ->
            sql.list(
                "SELECT name, note, size FROM item WHERE shelf = ? ORDER BY key",
                row -> new Item(row.getString(1), row.getString(2), row.getLong(3)),
                table));
  }

  /** Reads an item that is known to be small. Damage is a {@link MalformedException}. */
  public Optional<byte[]> get(String name) throws IOException {
    Optional<InputStream> in = open(name);
    return in.isPresent() ? Optional.of(BoundedStreams.readAll(in.get())) : Optional.empty();
  }

  /** Opens an item. The stream holds nothing open, and fails if the item goes meanwhile. */
  public Optional<InputStream> open(String name) throws IOException {
    return locate(name).map(found -> new Parts(found[0], found[1]));
  }

  public void remove(String name) throws IOException {
    messageStore.ifAny(
        0, sql -> sql.update("DELETE FROM item WHERE shelf = ? AND name = ?", table, name));
  }

  /** Removes the items whose names start so. */
  public void removeAll(String prefix) throws IOException {
    messageStore.ifAny(
        0,
        sql ->
            sql.update(
                "DELETE FROM item WHERE shelf = ?1 AND substr(name, 1, length(?2)) = ?2",
                table,
                prefix));
  }

  /** Removes the oldest items until the rest are within both limits, and tells how many went. */
  public int trim(int mostItems, long mostBytes) throws IOException {
    return messageStore.ifAny(
        0,
        sql ->
            sql.update(
                "DELETE FROM item WHERE key IN (SELECT key FROM (SELECT key, count(*) OVER later n,"
                    + " sum(size) OVER later total FROM item WHERE shelf = ?"
                    + " WINDOW later AS (ORDER BY key DESC)) WHERE n > ? OR total > ?)",
                table,
                mostItems,
                mostBytes));
  }

  private Optional<long[]> locate(String name) throws IOException {
    return messageStore.ifAny(
        Optional.empty(),
        sql ->
            sql.first(
                "SELECT key, size FROM item WHERE shelf = ? AND name = ?",
                row -> new long[] {row.getLong(1), row.getLong(2)},
                table,
                name));
  }

  private static long crc(byte[] bytes) {
    CRC32 crc = new CRC32();
    crc.update(bytes);
    return crc.getValue();
  }

  private final class Parts extends BulkInputStream {
    private final long key;
    private final long size;
    private ByteArrayInputStream part = new ByteArrayInputStream(new byte[0]);
    private long loaded;

    Parts(long key, long size) {
      this.key = key;
      this.size = size;
    }

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
      if (part.available() == 0 && loaded < size) {
        part =
            new ByteArrayInputStream(
                messageStore
                    .ifAny(Optional.<byte[]>empty(), this::next)
                    .orElseThrow(() -> new IOException("it was removed while it was being read")));
        loaded += part.available();
      }
      return part.read(into, offset, length);
    }

    private Optional<byte[]> next(SqlConnection sql) throws IOException {
      return sql.first(
          "SELECT bytes, crc FROM item LEFT JOIN part ON item = key AND start = ? WHERE key = ?",
          row -> {
            byte[] bytes = row.getBytes(1);
            if (bytes == null || crc(bytes) != row.getLong(2)) {
              throw new MalformedException("its bytes were damaged on flash");
            }
            return bytes;
          },
          loaded,
          key);
    }
  }
}
