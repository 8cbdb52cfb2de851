package org.airguide.store.message;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import org.airguide.api.finding.Findings;
import org.airguide.base.io.IoFunction;
import org.airguide.store.SqlConnection;
import org.airguide.store.StoreException;
import org.airguide.store.StoreFinding;
import org.airguide.store.StoreFolder;
import org.jspecify.annotations.Nullable;

/**
 * A second database, for what is no part of the guide and cannot be received again: messages, their
 * files, and queues. It never waits for the guide's long transactions, and each change is on flash
 * when its call returns. The file is made by the first write. Any thread may call it.
 */
public final class MessageStore implements Closeable {
  /** The format version, kept in SQLite's {@code user_version}. */
  private static final int VERSION = 1;

  /** "AirS", kept in SQLite's {@code application_id}. */
  private static final int APPLICATION = 0x41697253;

  private final Path file;
  private final Path aside;
  private final boolean temporary;
  private final Findings findings;
  private @Nullable SqlConnection connection;
  private int depth;
  private boolean closed;

  public MessageStore(StoreFolder folder, Findings findings) {
    this.file = folder.messageStore();
    this.aside = file.resolveSibling("damaged-shelves.db");
    this.temporary = folder.isTemporary();
    this.findings = findings;
  }

  /**
   * Runs work that changes nothing unless something is stored already. If it meets damage, it is
   * run again on what was salvaged.
   */
  synchronized <T> T ifAny(T otherwise, IoFunction<SqlConnection, T> use) throws IOException {
    if (connection == null && !closed && !Files.exists(file) && !Files.exists(aside)) {
      return otherwise;
    }
    try {
      return transact(use);
    } catch (StoreException e) {
      if (depth > 0 || !SqlConnection.isDamage(e)) {
        throw e;
      }
      return transact(use);
    }
  }

  /** Applies all of the work or, if it throws, none. */
  synchronized <T> T transact(IoFunction<SqlConnection, T> use) throws IOException {
    depth++;
    boolean done = false;
    try {
      SqlConnection sql = open();
      T result = use.apply(sql);
      if (depth == 1) {
        sql.commit();
      }
      done = true;
      return result;
    } catch (StoreException e) {
      if (depth == 1 && SqlConnection.isDamage(e)) {
        setAside();
      }
      throw e;
    } finally {
      if (--depth == 0 && !done && connection != null) {
        connection.rollBack();
      }
    }
  }

  @Override
  public synchronized void close() throws IOException {
    closed = true;
    disconnect();
  }

  private SqlConnection open() throws IOException {
    if (closed) {
      throw new IOException("the store is closed");
    } else if (connection != null) {
      return connection;
    }
    SqlConnection sql =
        SqlConnection.open(
            file,
            "locking_mode = EXCLUSIVE",
            "journal_mode = WAL",
            "synchronous = " + (temporary ? "OFF" : "FULL"),
            "journal_size_limit = " + (1 << 20),
            "cache_size = -256",
            "foreign_keys = ON");
    try {
      prepare(sql);
    } catch (IOException e) {
      sql.close();
      throw e;
    }
    connection = sql;
    return sql;
  }

  private void prepare(SqlConnection sql) throws IOException {
    if (sql.number("SELECT count(*) FROM sqlite_schema") == 0) {
      sql.update(
          "CREATE TABLE item(key INTEGER PRIMARY KEY AUTOINCREMENT, shelf TEXT NOT NULL,"
              + " name TEXT NOT NULL, note TEXT NOT NULL, size INTEGER NOT NULL, UNIQUE(shelf, name))");
      sql.update(
          "CREATE TABLE part(item INTEGER NOT NULL REFERENCES item ON DELETE CASCADE,"
              + " start INTEGER NOT NULL, crc INTEGER NOT NULL, bytes BLOB NOT NULL, UNIQUE(item, start))");
      // In the same transaction, so that it is done again after a power cut.
      if (Files.exists(aside)) {
        MessageSalvage.copy(aside, sql);
      }
      sql.update("PRAGMA application_id = " + APPLICATION);
      sql.update("PRAGMA user_version = " + VERSION);
      sql.commit();
    }
    if (sql.number("PRAGMA application_id") != APPLICATION
        || sql.number("PRAGMA user_version") != VERSION) {
      throw new StoreException("shelves.db is not of format version " + VERSION, null);
    }
  }

  private void setAside() throws IOException {
    disconnect();
    Files.deleteIfExists(file.resolveSibling("shelves.db-wal"));
    Files.move(file, aside, StandardCopyOption.REPLACE_EXISTING);
    findings.report(
        StoreFinding.SET_ASIDE,
        file.toString(),
        "the messages and queues are damaged; what can be read is taken from damaged-shelves.db");
  }

  private void disconnect() throws IOException {
    SqlConnection open = connection;
    connection = null;
    if (open != null) {
      open.close();
    }
  }
}
