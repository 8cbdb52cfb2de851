package org.airguide.store;

import org.sqlite.SQLiteConfig;

/** Unpacks and loads SQLite's library, which the launcher does while other bundles start. */
public final class SqliteWarmUp implements Runnable {
  @Override
  public void run() {
    try {
      SqliteLibrary.load();
      new SQLiteConfig().createConnection("jdbc:sqlite::memory:").close();
    } catch (Exception e) {
      // Opening the store meets the same fault, and reports it.
    }
  }
}
