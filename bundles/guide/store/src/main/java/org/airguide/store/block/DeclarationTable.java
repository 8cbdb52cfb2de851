package org.airguide.store.block;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.airguide.base.collections.BoundedMap;
import org.airguide.store.Visitor;
import org.airguide.store.part.HashIndex;
import org.airguide.store.part.Part;
import org.airguide.store.part.PartTable;
import org.airguide.store.part.RunIndex;
import org.jspecify.annotations.Nullable;

/** Finds what descriptors declare, for one connection. */
public final class DeclarationTable {
  /** A row of the table of declarations. */
  public static final class Row {
    public final long key;
    public final long origin;
    public final long descriptor;

    /** None before it is first written. */
    public final @Nullable Part<DeclarationBlock> part;

    /** The writer's copy, while that differs. */
    public @Nullable DeclarationBlock draft;

    public Row(long key, long origin, long descriptor, @Nullable Long part) {
      this.key = key;
      this.origin = origin;
      this.descriptor = descriptor;
      this.part =
          part == null
              ? null
              : new Part<>(part, DeclarationBlock::new, DeclarationBlock::heapBytes);
    }
  }

  public final HashIndex index;

  /** The writer's rows that have a draft. */
  public final NavigableMap<Long, Row> changed = new TreeMap<>();

  private final PartTable parts;
  private final Map<Long, Row> rows = BoundedMap.byUse(1024);
  private @Nullable Boolean lends;

  DeclarationTable(PartTable parts) {
    this.parts = parts;
    this.index = new HashIndex(parts, RunIndex.Name.DECLARATIONS);
  }

  void forget() {
    rows.clear();
    changed.clear();
    lends = null;
    index.runs.forget();
  }

  public void forget(long block) {
    rows.remove(block);
    lends = null;
  }

  /** False if no line has a validity, so that none need be looked up for it. */
  public boolean mayLend() throws IOException {
    if (lends == null) {
      lends = parts.sql.number("SELECT 1 FROM declared INDEXED BY declared_lends WHERE lends") == 1;
    }
    return lends || !changed.isEmpty();
  }

  public @Nullable Row block(long key) throws IOException {
    Row row = changed.isEmpty() ? null : changed.get(key);
    row = row != null ? row : rows.get(key);
    if (row == null) {
      row =
          parts
              .sql
              .first(
                  "SELECT origin, descriptor, part FROM declared WHERE key = ?",
                  columns ->
                      new Row(key, columns.getLong(1), columns.getLong(2), columns.getLong(3)),
                  key)
              .orElse(null);
      if (row != null) {
        rows.put(key, row);
      }
    }
    return row;
  }

  /** The lines of any version of a fragment, in the order of their blocks. */
  public List<DeclaredLine> of(long origin, long hash) throws IOException {
    return from(0, origin, hash);
  }

  public List<DeclaredLine> of(long origin, long hash, long version) throws IOException {
    List<DeclaredLine> lines = of(origin, hash);
    lines.removeIf(line -> line.version != version);
    return lines;
  }

  /** The same, but for the lines of blocks below a key. */
  public List<DeclaredLine> from(long firstBlock, long origin, long hash) throws IOException {
    List<DeclaredLine> found = new ArrayList<>(1);
    for (long key : index.blocks(hash, firstBlock)) {
      Row row = key < firstBlock ? null : block(key);
      if (row != null && row.origin == origin) {
        DeclarationBlock lines = linesOf(row);
        long[] hashes = lines.hashes;
        for (int place = lines.size() - 1; place >= 0; place--) {
          if (hashes[place] == hash) {
            found.add(new DeclaredLine(row, lines, place));
          }
        }
      }
    }
    return found;
  }

  /** Shows the lines of some blocks, and tells whether more are wanted. */
  public boolean each(Iterable<Long> blocks, Visitor<DeclaredLine> visitor) throws IOException {
    for (long key : blocks) {
      Row row = block(key);
      if (row != null) {
        DeclarationBlock lines = linesOf(row);
        for (int place = 0; place < lines.size(); place++) {
          if (!visitor.visit(new DeclaredLine(row, lines, place))) {
            return false;
          }
        }
      }
    }
    return true;
  }

  /** The keys of an origin's blocks, or of any origin's, the latest first. */
  public List<Long> blocksOf(long origin) throws IOException {
    return parts.sql.list(
        "SELECT key FROM declared WHERE ? IN (origin, -1) ORDER BY key DESC",
        row -> row.getLong(1),
        origin);
  }

  private DeclarationBlock linesOf(Row row) throws IOException {
    return row.draft != null ? row.draft : requireNonNull(row.part).get(parts);
  }
}
