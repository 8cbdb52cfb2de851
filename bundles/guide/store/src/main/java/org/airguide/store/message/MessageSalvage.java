package org.airguide.store.message;

import java.io.IOException;
import java.nio.file.Path;
import org.airguide.store.SqlConnection;
import org.jspecify.annotations.Nullable;

/**
 * Copies what can still be read of a damaged message store into a new one. An item whose name is
 * left but not its bytes is copied too, so that its owner finds it damaged and not absent.
 */
final class MessageSalvage {
  private static final String ITEM = "INSERT OR IGNORE INTO item VALUES(?, ?, ?, ?, ?)";
  private static final String PART =
      "INSERT OR IGNORE INTO part SELECT key, ?2, ?3, ?4 FROM item WHERE key = ?1";

  /** The index has the names, but neither the notes nor the sizes. */
  private static final String NAMES = "SELECT key, shelf, name, 'lost', -1 FROM item ORDER BY ";

  private static final String COPIED =
      "(SELECT coalesce(sum(length(bytes)), 0) FROM part WHERE part.item = item.key)";

  private final SqlConnection damaged;
  private final SqlConnection fresh;

  private MessageSalvage(SqlConnection damaged, SqlConnection fresh) {
    this.damaged = damaged;
    this.fresh = fresh;
  }

  static void copy(Path file, SqlConnection fresh) throws IOException {
    // With a writable schema SQLite also opens a file that is cut short.
    try (SqlConnection damaged =
        SqlConnection.open(file, "locking_mode = EXCLUSIVE", "writable_schema = ON")) {
      new MessageSalvage(damaged, fresh).copyAll();
    } catch (IOException e) {
      passOverFlaw(e);
    }
  }

  /** A scan ends at a damaged page, so each table is read from both ends and through its index. */
  private void copyAll() throws IOException {
    copyRows("SELECT * FROM item ORDER BY key", ITEM);
    copyRows("SELECT * FROM item ORDER BY key DESC", ITEM);
    copyRows(NAMES + "shelf, name", ITEM);
    copyRows(NAMES + "shelf DESC, name DESC", ITEM);
    copyRows("SELECT * FROM part ORDER BY rowid", PART);
    copyRows("SELECT * FROM part ORDER BY rowid DESC", PART);
    String incomplete = "SELECT key FROM item WHERE size != " + COPIED;
    for (long key : fresh.list(incomplete, row -> row.getLong(1))) {
      copyRows("SELECT * FROM part WHERE item = ?", PART, key);
    }
    // A full part may not have been the last, so its reader is made to ask for one more.
    fresh.update(
        String.format("UPDATE item SET size = %1$s + (%1$s %% ? = 0) WHERE size < 0", COPIED),
        MessageTable.PART);
  }

  private void copyRows(String select, String insert, Object... arguments) throws IOException {
    try {
      damaged.each(
          select,
          row -> {
            @Nullable Object[] values = new Object[row.getMetaData().getColumnCount()];
            for (int i = 0; i < values.length; i++) {
              values[i] = row.getObject(i + 1);
            }
            fresh.update(insert, values);
            return true;
          },
          arguments);
    } catch (IOException e) {
      passOverFlaw(e);
    }
  }

  /** Damage can show as almost any error, but a failing disk must not cost what could be read. */
  private static void passOverFlaw(IOException failure) throws IOException {
    if (SqlConnection.isOfDisk(failure)) {
      throw failure;
    }
  }
}
