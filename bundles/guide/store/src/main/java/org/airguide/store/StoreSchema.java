package org.airguide.store;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.util.Collections;
import java.util.List;
import org.airguide.base.bytes.BoundedStreams;
import org.airguide.store.write.FormatOneMigration;

/** Creates the tables of {@code schema.sql}, and refuses a database that is not ours to read. */
final class StoreSchema {
  /** Brings a database from one format version to the next. */
  interface Migration {
    void apply(SqlConnection sql) throws IOException;
  }

  /** Says that a database is of an earlier format, and has been left so. */
  static final class Postponed extends IOException {
    private static final long serialVersionUID = 1;

    Postponed(long version) {
      super("it stays in format version " + version + " until this release is confirmed");
    }
  }

  /** The step to each format version after the first. */
  static final List<Migration> MIGRATIONS =
      Collections.singletonList(
          sql -> {
            run(sql, "from-version-1.sql");
            run(sql, "blocks.sql");
            FormatOneMigration.run(sql);
          });

  /** "AirG", kept in SQLite's {@code application_id}. */
  private static final int APPLICATION = 0x41697247;

  private final List<Migration> migrations;
  private final boolean mayMigrate;

  /** The format version, kept in SQLite's {@code user_version}. */
  private final int latest;

  /** A release on trial may not migrate, since the one before it must still read the store. */
  StoreSchema(List<Migration> migrations, boolean mayMigrate) {
    this.migrations = migrations;
    this.mayMigrate = mayMigrate;
    this.latest = 1 + migrations.size();
  }

  void prepare(SqlConnection sql) throws IOException {
    if (sql.number("SELECT count(*) FROM sqlite_schema") == 0) {
      create(sql);
    }
    if (sql.number("PRAGMA application_id") != APPLICATION) {
      throw new StoreException("its database belongs to another program", null);
    }
    long version = sql.number("PRAGMA user_version");
    if (version < 1 || version > latest) {
      throw new StoreException(
          "it has format version " + version + ", and this release reads version " + latest, null);
    }
    if (version < latest && !mayMigrate) {
      throw new Postponed(version);
    }
    for (; version < latest; version++) {
      migrations.get((int) version - 1).apply(sql);
      sql.update("PRAGMA user_version = " + (version + 1));
    }
    if (sql.number("SELECT count(*) FROM sqlite_schema WHERE name = 'part'") == 0) {
      throw SqlConnection.damage();
    }
    sql.commit();
  }

  private void create(SqlConnection sql) throws IOException {
    run(sql, "schema.sql");
    run(sql, "blocks.sql");
    sql.update("PRAGMA application_id = " + APPLICATION);
    sql.update("PRAGMA user_version = " + latest);
  }

  private static void run(SqlConnection sql, String resource) throws IOException {
    try (InputStream in = requireNonNull(StoreSchema.class.getResourceAsStream(resource))) {
      String script = new String(BoundedStreams.readAll(in), UTF_8).replaceAll("--.*", "");
      for (String statement : script.trim().split(";", -1)) {
        if (!statement.isEmpty()) {
          sql.update(statement.trim().replaceAll("\\s+", " "));
        }
      }
    }
  }
}
