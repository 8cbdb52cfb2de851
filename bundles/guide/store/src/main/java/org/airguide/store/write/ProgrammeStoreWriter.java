package org.airguide.store.write;

import java.io.IOException;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import org.airguide.base.bytes.KeyHash;
import org.airguide.store.FragmentKind;
import org.airguide.store.SqlConnection;
import org.airguide.store.read.ProgrammeSlot;

/** Writes and removes the slots, links and words that belong to a record. */
final class ProgrammeStoreWriter {
  private static final int PENDING_CHARACTERS = 256 * 1024;

  private final SqlConnection sql;
  private final Map<Long, String> pendingWords = new LinkedHashMap<>();
  private int pendingCharacters;

  ProgrammeStoreWriter(SqlConnection sql) {
    this.sql = sql;
  }

  void add(long origin, long row, FragmentIndex index) throws IOException {
    Set<String> targets = new HashSet<>(index.references);
    for (ProgrammeSlot slot : index.slots) {
      targets.add(slot.service().id());
      sql.update(
          "INSERT OR IGNORE INTO slot VALUES(?, ?, ?, ?, ?, ?, ?)",
          origin,
          KeyHash.of(slot.service().id()),
          slot.stop(),
          slot.start(),
          slot.contentId(),
          row,
          slot.scheduleId().isPresent() ? 1 : 0);
    }
    for (String target : targets) {
      sql.update(
          "INSERT OR IGNORE INTO link VALUES(?, ?, ?, ?, ?)",
          origin,
          KeyHash.of(target),
          index.kind.code,
          row,
          target);
    }
    if (index.kind == FragmentKind.CONTENT) {
      pendingWords.put(row, index.words);
      pendingCharacters += index.words.length() + 64;
      if (pendingCharacters > PENDING_CHARACTERS) {
        flush();
      }
    }
  }

  void remove(long row, int kind) throws IOException {
    // A record links to each service that it has slots on, which spares the slots a second index.
    sql.update(
        "DELETE FROM slot WHERE (origin, service) IN (SELECT origin, target FROM link WHERE record = ?1)"
            + " AND stop BETWEEN (SELECT first_stop FROM record WHERE key = ?1)"
            + " AND (SELECT last_stop FROM record WHERE key = ?1) AND record = ?1",
        row);
    sql.update("DELETE FROM link WHERE record = ?", row);
    if (kind == FragmentKind.CONTENT.code && pendingWords.remove(row) == null) {
      sql.update("DELETE FROM search WHERE rowid = ?", row);
    }
  }

  // FTS5 writes a segment whenever another statement comes between its own, so words go in runs.
  void flush() throws IOException {
    for (Map.Entry<Long, String> words : pendingWords.entrySet()) {
      sql.update("INSERT INTO search(rowid, words) VALUES(?, ?)", words.getKey(), words.getValue());
    }
    forget();
  }

  void forget() {
    pendingWords.clear();
    pendingCharacters = 0;
  }
}
