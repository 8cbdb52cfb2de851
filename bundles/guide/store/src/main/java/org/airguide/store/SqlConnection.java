package org.airguide.store;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.sqlite.SQLiteConfig;
import org.sqlite.SQLiteErrorCode;
import org.sqlite.SQLiteException;
import org.sqlite.SQLiteOpenMode;

/** One connection with its prepared statements, for one thread at a time. */
public final class SqlConnection implements Closeable {
  /** Turns the current row into a value. */
  public interface Mapper<T> {
    T map(ResultSet row) throws SQLException, IOException;
  }

  private final Connection connection;
  private final Map<String, PreparedStatement> idle = new HashMap<>();

  private SqlConnection(Connection connection) {
    this.connection = connection;
  }

  /** Opens a database, runs the settings, and leaves a transaction open that has read nothing. */
  public static SqlConnection open(Path file, String... pragmas) throws IOException {
    SqliteLibrary.load();
    SQLiteConfig config = new SQLiteConfig();
    // The driver would otherwise run a second query after every insert.
    config.setGetGeneratedKeys(false);
    // One thread uses it at a time, and the driver locks it besides.
    config.setOpenMode(SQLiteOpenMode.NOMUTEX);
    config.setBusyTimeout(5000);
    config.setTempStore(SQLiteConfig.TempStore.MEMORY);
    try {
      // As a URI, so that a '?' in a folder's name is not read as the start of options.
      SqlConnection sql =
          new SqlConnection(config.createConnection("jdbc:sqlite:" + file.toUri().toASCIIString()));
      try (Statement statement = sql.connection.createStatement()) {
        for (String pragma : pragmas) {
          statement.execute("PRAGMA " + pragma);
        }
        sql.connection.setAutoCommit(false);
      } catch (SQLException e) {
        sql.close();
        throw e;
      }
      return sql;
    } catch (SQLException e) {
      throw failure(e);
    }
  }

  public static boolean isDamage(IOException failure) {
    return is(failure, SQLiteErrorCode.SQLITE_CORRUPT)
        || is(failure, SQLiteErrorCode.SQLITE_NOTADB);
  }

  /** The failure for rows that SQLite gives, but that are not as they were written. */
  public static StoreException damage() {
    return new StoreException(
        "its stored bytes are damaged",
        new SQLiteException("a checksum is wrong", SQLiteErrorCode.SQLITE_CORRUPT));
  }

  /** Whether it is the disk that is full or fails, whatever the database holds. */
  public static boolean isOfDisk(IOException failure) {
    return isFull(failure) || is(failure, SQLiteErrorCode.SQLITE_IOERR);
  }

  static boolean isFull(IOException failure) {
    return is(failure, SQLiteErrorCode.SQLITE_FULL);
  }

  /** Runs a statement that gives no rows, and tells how many it changed. */
  public int update(String sql, @Nullable Object... arguments) throws IOException {
    return with(sql, arguments, PreparedStatement::executeUpdate);
  }

  /** Shows rows until the visitor returns false. The visitor may run further statements. */
  public void each(String sql, Mapper<Boolean> visitor, @Nullable Object... arguments)
      throws IOException {
    with(
        sql,
        arguments,
        statement -> {
          try (ResultSet rows = statement.executeQuery()) {
            boolean more = true;
            while (more && rows.next()) {
              more = visitor.map(rows);
            }
          }
          return 0;
        });
  }

  public <T> List<T> list(String sql, Mapper<T> mapper, @Nullable Object... arguments)
      throws IOException {
    List<T> values = new ArrayList<>();
    each(sql, row -> values.add(mapper.map(row)), arguments);
    return values;
  }

  public <T> Optional<T> first(String sql, Mapper<T> mapper, @Nullable Object... arguments)
      throws IOException {
    List<T> values = new ArrayList<>(1);
    each(sql, row -> !values.add(mapper.map(row)), arguments);
    return values.isEmpty() ? Optional.empty() : Optional.of(values.get(0));
  }

  /** The first column of the first row, or 0. */
  public long number(String sql, @Nullable Object... arguments) throws IOException {
    return first(sql, row -> row.getLong(1), arguments).orElse(0L);
  }

  public void commit() throws IOException {
    update("COMMIT");
    update("BEGIN");
  }

  /** Gives up the transaction, and starts another. */
  public void rollBack() throws IOException {
    try {
      update("ROLLBACK");
    } catch (IOException alreadyRolledBack) {
      // SQLite does so itself after some errors, such as a full disk. BEGIN fails if it has not.
    }
    update("BEGIN");
  }

  /** A column of seconds since 1970, in which NULL is an open end. */
  public static @Nullable Instant time(ResultSet row, int column) throws SQLException {
    long seconds = row.getLong(column);
    return row.wasNull() ? null : Instant.ofEpochSecond(seconds);
  }

  public static @Nullable Long seconds(Optional<Instant> time) {
    return time.map(Instant::getEpochSecond).orElse(null);
  }

  @Override
  public void close() throws IOException {
    try {
      connection.close();
    } catch (SQLException e) {
      throw failure(e);
    }
  }

  private interface Use {
    int run(PreparedStatement statement) throws SQLException, IOException;
  }

  private int with(String sql, @Nullable Object[] arguments, Use use) throws IOException {
    try {
      PreparedStatement cached = idle.remove(sql);
      PreparedStatement statement =
          cached != null ? cached : connection.prepareStatement(plannedOnce(sql));
      PreparedStatement spare = statement;
      try {
        for (int i = 0; i < arguments.length; i++) {
          statement.setObject(i + 1, arguments[i]);
        }
        int result = use.run(statement);
        statement.clearParameters();
        spare = idle.put(sql, statement);
        return result;
      } finally {
        if (spare != null) {
          spare.close();
        }
      }
    } catch (SQLException e) {
      throw failure(e);
    }
  }

  /**
   * SQLite, as its driver builds it, plans a query again whenever a value is bound that a condition
   * compares with an index. It does not look at a value behind a plus sign.
   */
  private static String plannedOnce(String sql) {
    int conditions = sql.indexOf(" WHERE ");
    return conditions < 0
        ? sql
        : sql.substring(0, conditions) + sql.substring(conditions).replace("?", "+?");
  }

  private static boolean is(IOException failure, SQLiteErrorCode code) {
    return failure.getCause() instanceof SQLException
        && (((SQLException) failure.getCause()).getErrorCode() & 0xFF) == code.code;
  }

  private static IOException failure(SQLException cause) {
    return new StoreException(String.valueOf(cause.getMessage()), cause);
  }
}
