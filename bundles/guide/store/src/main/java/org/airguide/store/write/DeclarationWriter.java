package org.airguide.store.write;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.Arrays;
import java.util.Set;
import java.util.function.IntPredicate;
import org.airguide.api.model.Span;
import org.airguide.store.SqlConnection;
import org.airguide.store.block.DeclarationBlock;
import org.airguide.store.block.DeclarationTable;
import org.airguide.store.block.DeclaredLine;
import org.airguide.store.block.DeclaredTerms;
import org.airguide.store.block.RecordTable;
import org.airguide.store.part.PartTable;
import org.airguide.store.part.RunIndexWriter;
import org.jspecify.annotations.Nullable;

/** Writes the blocks of descriptors' lines. One that ends as it began is not written. */
public final class DeclarationWriter {
  private static final int MAX_DRAFTS = 32;

  final RunIndexWriter index;
  private final DeclarationTable table;
  private final PartTable parts;
  private final SqlConnection sql;
  private DeclarationTable.@Nullable Row open;
  private boolean carried;
  private boolean changedAny;
  private boolean removedAny;

  DeclarationWriter(RecordTable records) {
    this.table = records.declarations;
    this.parts = records.parts;
    this.sql = parts.sql;
    this.index = table.index.writeFrom(new Blocks());
  }

  /**
   * Adds a line in a block that no earlier list has a line in.
   *
   * @param inObject whether the descriptor is the object that the fragment came in
   * @return its block's key times {@link DeclarationBlock#MAX_LINES}, plus its place
   */
  public long add(
      long origin, long descriptor, boolean inObject, long hash, long version, DeclaredTerms terms)
      throws IOException {
    if (open == null || open.descriptor != descriptor || requireNonNull(open.draft).isFull()) {
      flush();
      open = new DeclarationTable.Row(parts.newKey(), origin, descriptor, null);
      open.draft = new DeclarationBlock();
      carried = inObject;
      table.changed.put(open.key, open);
    }
    int place = requireNonNull(open.draft).add(hash, version, terms);
    table.index.add(hash, open.key);
    return open.key * DeclarationBlock.MAX_LINES + place;
  }

  void setTerms(DeclaredLine line, DeclaredTerms terms) throws IOException {
    if (!terms.equals(line.terms)) {
      draftOf(line.block).setTerms(line.place, terms);
    }
  }

  /** Drops the lines of a block whose places fail a test. */
  void retain(long block, IntPredicate keeps) throws IOException {
    removedAny = true;
    draftOf(block).retain(keeps);
  }

  /** Deletes the blocks of an origin that a condition picks. */
  void removeAll(String condition, Object... arguments) throws IOException {
    flush();
    removedAny = true;
    sql.update(
        "DELETE FROM part WHERE key IN (SELECT part FROM declared WHERE " + condition + ")",
        arguments);
    sql.update("DELETE FROM declared WHERE " + condition, arguments);
  }

  public void flush() throws IOException {
    open = null;
    while (!table.changed.isEmpty()) {
      DeclarationTable.Row row = requireNonNull(table.changed.pollFirstEntry()).getValue();
      table.forget(row.key);
      write(row, requireNonNull(row.draft));
    }
  }

  /** Whether any line has been written or dropped since the last call. */
  boolean takeChange() {
    boolean result = changedAny;
    changedAny = false;
    return result;
  }

  boolean takeRemoval() {
    boolean result = removedAny;
    removedAny = false;
    return result;
  }

  void forget() {
    open = null;
  }

  private void write(DeclarationTable.Row row, DeclarationBlock draft) throws IOException {
    byte[] bytes = draft.toBytes();
    if (row.part != null) {
      if (Arrays.equals(bytes, row.part.get(parts).toBytes())) {
        return;
      }
      parts.delete(row.part.key, 1);
    }
    changedAny = true;
    if (draft.size() == 0) {
      sql.update("DELETE FROM declared WHERE key = ?", row.key);
      return;
    }
    long part = row.part == null ? row.key : parts.newKey();
    parts.write(part, bytes);
    Set<Span> validities = draft.validities();
    validities.remove(Span.ALWAYS);
    for (Span validity : validities) {
      FragmentWriter.boundaries(sql, validity);
    }
    sql.update(
        "INSERT INTO declared VALUES(?1, ?2, ?3, ?4, ?5, ?6, ?7)"
            + " ON CONFLICT DO UPDATE SET part = ?4, lines = ?5, lends = ?6",
        row.key,
        row.origin,
        row.descriptor,
        part,
        draft.size(),
        !validities.isEmpty(),
        carried);
  }

  private DeclarationBlock draftOf(long block) throws IOException {
    if (table.changed.size() >= MAX_DRAFTS && !table.changed.containsKey(block)) {
      flush();
    }
    DeclarationTable.Row row = requireNonNull(table.block(block));
    if (row.draft == null) {
      row.draft = requireNonNull(row.part).read(parts);
      table.changed.put(block, row);
    }
    return row.draft;
  }

  private final class Blocks implements RunIndexWriter.Source {
    @Override
    public long rows(long first, long last) throws IOException {
      return sql.number("SELECT sum(lines) FROM declared WHERE key BETWEEN ? AND ?", first, last);
    }

    @Override
    public void reindex(long first, long last) throws IOException {
      table.each(
          sql.list(
              "SELECT key FROM declared WHERE key BETWEEN ? AND ? ORDER BY key",
              row -> row.getLong(1),
              first,
              last),
          line -> {
            table.index.add(line.hash, line.block);
            return true;
          });
    }
  }
}
