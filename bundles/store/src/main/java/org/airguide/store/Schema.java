package org.airguide.store;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import org.airguide.wire.Streams;

/** Creates the tables of {@code schema.sql}, and refuses a database that is not ours to read. */
final class Schema {
  /** The format version, kept in SQLite's {@code user_version}. */
  static final int VERSION = 1;

  /** "AirG", kept in SQLite's {@code application_id}. */
  private static final int APPLICATION = 0x41697247;

  private Schema() {}

  static void prepare(Sql sql) throws IOException {
    if (sql.number("SELECT count(*) FROM sqlite_schema") == 0) {
      create(sql);
    }
    if (sql.number("PRAGMA application_id") != APPLICATION) {
      throw new StoreException("its database belongs to another program", null);
    }
    long version = sql.number("PRAGMA user_version");
    if (version != VERSION) {
      throw new StoreException(
          "it has format version " + version + ", and this release reads version " + VERSION, null);
    }
    sql.update(
        // Without their types, SQLite would not use the key to compare with the stored tables.
        "CREATE TEMP TABLE staged(hash INTEGER, version INTEGER, unit, valid_from, valid_to,"
            + " operation, providers, wanted, PRIMARY KEY(hash, version, unit)) WITHOUT ROWID");
    sql.commit();
  }

  private static void create(Sql sql) throws IOException {
    try (InputStream in = requireNonNull(Schema.class.getResourceAsStream("schema.sql"))) {
      String script = new String(Streams.readAll(in), UTF_8).replaceAll("--.*", "");
      for (String statement : script.trim().split(";", -1)) {
        if (!statement.isEmpty()) {
          sql.update(statement.trim().replaceAll("\\s+", " "));
        }
      }
    }
    sql.update("PRAGMA application_id = " + APPLICATION);
    sql.update("PRAGMA user_version = " + VERSION);
  }
}
