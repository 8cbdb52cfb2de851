package org.airguide.store.write;

import java.io.IOException;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.zip.DataFormatException;
import java.util.zip.Inflater;
import org.airguide.api.format.FragmentRecord;
import org.airguide.api.model.Key;
import org.airguide.api.model.Span;
import org.airguide.base.bytes.ByteWriter;
import org.airguide.base.bytes.KeyHash;
import org.airguide.store.FragmentKind;
import org.airguide.store.SqlConnection;
import org.airguide.store.StoredFragment;
import org.airguide.store.block.DeclaredTerms;
import org.airguide.store.block.FragmentIndex;
import org.airguide.store.block.ProgrammeSlot;
import org.airguide.store.block.RecordState;
import org.airguide.store.part.PartCache;
import org.airguide.store.part.PartTable;
import org.jspecify.annotations.Nullable;

/**
 * Moves a database of format version 1, which had rows for each fragment, into blocks. The old rows
 * go as the new ones come, so it needs little more room than its log. No format is at hand, so
 * contents get their summaries later.
 */
public final class FormatOneMigration {
  private static final int ROWS_AT_ONCE = 1024;

  private final SqlConnection sql;
  private final FragmentWriter fragments;
  private final Map<Integer, byte[]> dictionaries = new HashMap<>();
  private final Inflater inflater = new Inflater();
  private final byte[] chunk = new byte[4096];

  private FormatOneMigration(SqlConnection sql) {
    this.sql = sql;
    this.fragments = new FragmentWriter(new PartTable(sql, new PartCache()));
  }

  /** Call it after {@code from-version-1.sql} and {@code blocks.sql}, in their transaction. */
  public static void run(SqlConnection sql) throws IOException {
    FormatOneMigration migration = new FormatOneMigration(sql);
    try {
      migration.moveRecords();
      migration.moveDeclarations();
      migration.fragments.flushIndexes();
    } finally {
      migration.inflater.end();
      migration.fragments.blocks.close();
    }
    for (String table : Arrays.asList("record", "dictionary", "slot", "old_link", "old_declared")) {
      sql.update("DROP TABLE " + table);
    }
  }

  private void moveRecords() throws IOException {
    sql.each(
        "SELECT kind, bytes FROM dictionary",
        row -> dictionaries.put(row.getInt(1), row.getBytes(2)) == null);
    while (true) {
      List<Long> moved =
          sql.list(
              "SELECT key, origin, hash, id, kind, version, valid_from, valid_to, missed, gone,"
                  + " first_stop NOT NULL, format, context, body FROM record ORDER BY key LIMIT ?",
              this::move,
              ROWS_AT_ONCE);
      if (moved.isEmpty()) {
        return;
      }
      sql.update("DELETE FROM record WHERE key <= ?", moved.get(moved.size() - 1));
    }
  }

  private long move(ResultSet row) throws SQLException, IOException {
    long key = row.getLong(1);
    long origin = row.getLong(2);
    Key id = new Key("", row.getString(4));
    int kind = row.getInt(5);
    RecordState state = new RecordState(0, numberIn(row, 9), numberIn(row, 10));
    byte[] packed = row.getBytes(14);
    if (packed == null) {
      fragments.blocks.addVersion(origin, row.getLong(3), id.id(), row.getLong(6), state);
      return key;
    }
    // A body that was damaged is left out, so it counts as missing and is received again.
    Optional<byte[]> body = unpack(kind, packed);
    if (body.isPresent()) {
      List<String> targets =
          sql.list("SELECT target_id FROM old_link WHERE record = ?", one -> one.getString(1), key);
      Map<Long, Key> services = new HashMap<>();
      targets.forEach(target -> services.put(KeyHash.of(target), id.sibling(target)));
      List<ProgrammeSlot> slots =
          row.getBoolean(11)
              ? sql.list(
                  "SELECT service, start, stop, content FROM slot WHERE record = ? ORDER BY 1, 2",
                  one -> slotOf(services.get(one.getLong(1)), one),
                  key)
              : Collections.emptyList();
      Span validity = new Span(SqlConnection.time(row, 7), SqlConnection.time(row, 8));
      FragmentRecord record =
          new FragmentRecord(id, row.getLong(6), validity, false, row.getInt(13), body.get());
      fragments.blocks.add(
          origin,
          new StoredFragment(row.getString(12), record),
          FragmentIndex.of(FragmentKind.of(kind), id.id(), targets, slots),
          state);
    }
    return key;
  }

  /** A record had a link to each service that it had slots on. */
  private static ProgrammeSlot slotOf(@Nullable Key service, ResultSet row)
      throws SQLException, IOException {
    if (service == null) {
      throw SqlConnection.damage();
    }
    return new ProgrammeSlot(service, row.getLong(2), row.getLong(3), row.getString(4), null);
  }

  /** Lines go in the order of their fragments, so that a walk through them reads few blocks. */
  private void moveDeclarations() throws IOException {
    sql.each(
        "SELECT origin, descriptor, carried, hash, version, valid_from, valid_to,"
            + " coalesce(operation, -1), coalesce(providers, ''), wanted FROM old_declared"
            + " ORDER BY descriptor, place",
        row -> {
          Set<String> codes = new LinkedHashSet<>();
          Collections.addAll(codes, row.getString(9).split("\n,?", -1));
          codes.remove("");
          Span validity = new Span(SqlConnection.time(row, 6), SqlConnection.time(row, 7));
          fragments.lines.add(
              row.getLong(1),
              row.getLong(2),
              row.getBoolean(3),
              row.getLong(4),
              row.getLong(5),
              new DeclaredTerms(
                  validity, row.getInt(8), String.join("\n", codes), row.getBoolean(10)));
          return true;
        });
  }

  /** A body was a zlib stream, with the first of its kind as the dictionary. */
  private Optional<byte[]> unpack(int kind, byte[] packed) {
    inflater.reset();
    inflater.setInput(packed);
    ByteWriter plain = new ByteWriter();
    try {
      while (!inflater.finished()) {
        int count = inflater.inflate(chunk);
        plain.bytes(chunk, 0, count);
        if (count == 0 && inflater.needsDictionary()) {
          inflater.setDictionary(dictionaries.getOrDefault(kind, new byte[0]));
        } else if (count == 0 && !inflater.finished()) {
          return Optional.empty();
        }
      }
    } catch (DataFormatException | IllegalArgumentException damaged) {
      return Optional.empty();
    }
    return Optional.of(plain.toByteArray());
  }

  private static @Nullable Long numberIn(ResultSet row, int column) throws SQLException {
    long value = row.getLong(column);
    return row.wasNull() ? null : value;
  }
}
