package org.airguide.soak;

import java.lang.reflect.Field;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.airguide.store.GuideStore;
import org.sqlite.SQLiteErrorCode;
import org.sqlite.SQLiteException;

/** Stands between a store's writer and SQLite, and fails one statement as a broken disk would. */
final class FailingConnection {
  private FailingConnection() {}

  /**
   * Gives whether the statement has failed yet.
   *
   * @param rollsBack whether the transaction goes too, as SQLite may choose after an I/O error
   */
  static BooleanSupplier install(
      GuideStore store, Consumer<String> statements, int failing, boolean rollsBack)
      throws ReflectiveOperationException {
    Object sql = field(store.writer(), "sql").get(store.writer());
    Connection real = (Connection) field(sql, "connection").get(sql);
    ((Map<?, ?>) field(sql, "idle").get(sql)).clear();
    AtomicInteger count = new AtomicInteger();
    InvocationHandler connection =
        (any, prepare, text) -> {
          Object made = call(real, prepare, text);
          if (!(made instanceof PreparedStatement)) {
            return made;
          }
          return ValueExplorer.proxy(
              PreparedStatement.class,
              (statement, method, arguments) -> {
                if (method.getName().startsWith("execute")) {
                  statements.accept((String) text[0]);
                  if (count.getAndIncrement() == failing) {
                    fail(real, rollsBack && !text[0].equals("BEGIN"));
                  }
                }
                return call(made, method, arguments);
              });
        };
    field(sql, "connection").set(sql, ValueExplorer.proxy(Connection.class, connection));
    return () -> count.get() > failing;
  }

  private static void fail(Connection real, boolean rollsBack) throws SQLException {
    if (rollsBack) {
      try (Statement statement = real.createStatement()) {
        statement.execute("ROLLBACK");
      }
    }
    throw new SQLiteException("disk I/O error", SQLiteErrorCode.SQLITE_IOERR_WRITE);
  }

  private static Object call(Object target, Method method, Object[] arguments) throws Throwable {
    try {
      return method.invoke(target, arguments);
    } catch (InvocationTargetException e) {
      throw e.getCause();
    }
  }

  private static Field field(Object owner, String name) throws NoSuchFieldException {
    Field field = owner.getClass().getDeclaredField(name);
    field.setAccessible(true);
    return field;
  }
}
