package org.airguide.store.block;

import java.io.IOException;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.airguide.api.model.Key;
import org.airguide.base.bytes.KeyHash;
import org.airguide.base.collections.BoundedMap;
import org.airguide.base.io.IoConsumer;
import org.airguide.store.FragmentKind;
import org.airguide.store.SqlConnection;
import org.airguide.store.Visitor;
import org.airguide.store.part.HashIndex;
import org.airguide.store.part.PartTable;
import org.airguide.store.part.RunIndex;
import org.jspecify.annotations.Nullable;

/** Finds the versions of fragments, for one connection. */
public final class RecordTable {
  /** In place of an origin's key. */
  public static final long ANY_ORIGIN = -1;

  /** What is read of a block's row. A query that joins it spares a second one. */
  public static final String COLUMNS = "key, block.origin, part, states";

  private static final int KEYS_AT_ONCE = 256;
  private static final int FEW_BLOCKS = 8;

  /** What the writer holds back, and must give up before it can be found. */
  public interface Unwritten {
    void writeIfItHas(long hash) throws IOException;

    void writeAll() throws IOException;
  }

  public final PartTable parts;
  public final HashIndex index;
  public final DeclarationTable declarations;

  /** The writer's rows that differ from their stored ones. */
  public final NavigableMap<Long, BlockRow> changed = new TreeMap<>();

  private final Map<Long, BlockRow> rows = BoundedMap.byUse(2048);
  private final Map<Long, String> originNames = BoundedMap.byUse(64);
  private @Nullable Unwritten unwritten;

  /**
   * For a hash with many entries in the index: the blocks that still hold it, and last the key from
   * which the index is yet to be read. Each version that has come and gone leaves an entry.
   */
  private final Map<Long, long[]> stillHeld = BoundedMap.byUse(1024);

  /** The blocks that were read last, as a ring. Fragments are asked for beside their neighbours. */
  private final long[] recent = new long[4];

  private int nextRecent;
  private long lastFoundIn;

  /** The last hash that was looked for in vain, until a record is added. */
  private long absentHash;

  private long absentOrigin;

  public RecordTable(PartTable parts) {
    this.parts = parts;
    this.index = new HashIndex(parts, RunIndex.Name.RECORDS);
    this.declarations = new DeclarationTable(parts);
  }

  public void setUnwritten(Unwritten writer) {
    unwritten = writer;
  }

  /** Forgets what a commit or a rollback may have changed. */
  public void forget() {
    rows.clear();
    Arrays.fill(recent, 0);
    absentOrigin = 0;
    stillHeld.clear();
    changed.clear();
    originNames.clear();
    index.runs.forget();
    declarations.forget();
  }

  public void forget(long block) {
    rows.remove(block);
  }

  public @Nullable BlockRow block(long key) throws IOException {
    BlockRow row = changed.isEmpty() ? null : changed.get(key);
    row = row != null ? row : rows.get(key);
    return row != null
        ? row
        : parts
            .sql
            .first("SELECT " + COLUMNS + " FROM block WHERE key = ?", this::block, key)
            .orElse(null);
  }

  /** The block in a query's row that starts with {@link #COLUMNS}. */
  public BlockRow block(ResultSet columns) throws SQLException, IOException {
    long key = columns.getLong(1);
    BlockRow row = rows.get(key);
    if (row == null) {
      List<@Nullable RecordState> states =
          BlockRow.readStates(PartTable.checked(columns.getBytes(4)));
      row = new BlockRow(key, columns.getLong(2), columns.getLong(3), parts.cache, states);
      rows.put(key, row);
    }
    return row;
  }

  /** The versions of a fragment, oldest first, with the traces of any that has its hash. */
  public List<HeldVersion> versions(long origin, Key key) throws IOException {
    List<HeldVersion> versions = withHash(origin, KeyHash.of(key.id()), false);
    versions.removeIf(held -> !held.answersTo(key));
    return versions;
  }

  /** The versions of a fragment that have been replaced, and are kept for showing. */
  public List<HeldVersion> replaced(long origin, Key key) throws IOException {
    List<HeldVersion> versions = withHash(origin, KeyHash.of(key.id()), true);
    versions.removeIf(held -> !held.answersTo(key));
    return versions;
  }

  /** The versions of the fragment that a record is one of. */
  public List<HeldVersion> versions(HeldVersion held) throws IOException {
    // The writer's versions may be out of date.
    return unwritten == null && held.state.isAlone()
        ? Collections.singletonList(held)
        : versions(held.origin, held.key());
  }

  /** The records that one which is about to be added will have beside it. */
  public List<HeldVersion> siblingsOfNew(long origin, long hash) throws IOException {
    List<HeldVersion> siblings =
        origin == absentOrigin && hash == absentHash
            ? Collections.emptyList()
            : withHash(origin, hash, false);
    absentOrigin = 0;
    return siblings;
  }

  /** The records under a hash that are replaced, or else those that are not, oldest first. */
  public List<HeldVersion> withHash(long origin, long hash, boolean replaced) throws IOException {
    if (unwritten != null) {
      unwritten.writeIfItHas(hash);
    }
    List<HeldVersion> found = new ArrayList<>(1);
    for (int i = 0; !replaced && i < recent.length; i++) {
      long key = recent[(nextRecent - 1 - i) & (recent.length - 1)];
      if (key != 0 && collect(key, origin, hash, false, found)) {
        if (found.get(0).state.isAlone()) {
          return found;
        }
        found.clear();
        break;
      }
    }
    for (long key : blocksWith(origin, hash)) {
      if (collect(key, origin, hash, replaced, found)) {
        noteRecent(key);
      }
    }
    if (found.isEmpty() && !replaced) {
      absentOrigin = origin;
      absentHash = hash;
      // New fragments come in runs too, and each would search the blocks in vain.
      Arrays.fill(recent, 0);
    }
    return found;
  }

  /** The block of the last record that was found by its hash. */
  public long lastFoundIn() {
    return lastFoundIn;
  }

  /** Has the next look-ups try a block before the index. */
  public void noteRecent(long block) {
    for (long known : recent) {
      if (known == block) {
        return;
      }
    }
    recent[nextRecent++ & (recent.length - 1)] = block;
  }

  public @Nullable HeldVersion ofRow(long row) throws IOException {
    BlockRow owner = block(row >>> FragmentBlock.PLACE_BITS);
    return owner == null ? null : at(owner, (int) row & (FragmentBlock.MAX_FRAGMENTS - 1));
  }

  /** Shows a block's records, and tells whether more are wanted. The visitor changes none. */
  public boolean eachIn(long block, Visitor<HeldVersion> visitor) throws IOException {
    return eachIn(block, null, visitor);
  }

  /** The same, for those whose slots as a whole pass a test. */
  public boolean eachIn(
      long key, @Nullable Predicate<SlotCursor> test, Visitor<HeldVersion> visitor)
      throws IOException {
    BlockRow row = block(key);
    noteRecent(key);
    if (row == null) {
      return true;
    }
    FragmentBlock block = row.part.get(parts);
    for (int place = 0; place < row.size; place++) {
      RecordState state = row.state(place);
      if (state != null
          && (test == null || test.test(block.slots(place)))
          && !visitor.visit(new HeldVersion(this, row, block, place, state))) {
        return false;
      }
    }
    return true;
  }

  /**
   * Shows all the records of some blocks in order of arrival, and tells whether more are wanted.
   * The visitor changes none.
   */
  public boolean each(BlockFilter filter, long origin, Visitor<HeldVersion> visitor)
      throws IOException {
    return eachBlock(filter, origin, 0, key -> eachIn(key, visitor));
  }

  public boolean any(BlockFilter filter, long origin, Visitor<HeldVersion> test)
      throws IOException {
    return !each(filter, origin, held -> !test.visit(held));
  }

  /** The rows of the records that pass a test. */
  public RowSet select(BlockFilter filter, long origin, Visitor<HeldVersion> test)
      throws IOException {
    RowSet chosen = new RowSet();
    each(
        filter,
        origin,
        held -> {
          if (test.visit(held)) {
            chosen.add(held.row);
          }
          return true;
        });
    return chosen;
  }

  /** Acts on each of some rows that is still there when its turn comes. */
  public void forAll(RowSet chosen, IoConsumer<HeldVersion> action) throws IOException {
    chosen.forEach(
        row -> {
          HeldVersion held = ofRow(row);
          if (held != null) {
            action.accept(held);
          }
        });
  }

  /** Shows the keys of some blocks from a key on. No query is open meanwhile. */
  public boolean eachBlock(BlockFilter filter, long origin, long first, Visitor<Long> visitor)
      throws IOException {
    writeAll();
    for (long from = first; ; ) {
      List<Long> keys =
          parts.sql.list(
              "SELECT key FROM block"
                  + filter.clauses
                  + " AND key >= ?1 AND ?2 IN (origin, -1) ORDER BY key LIMIT "
                  + KEYS_AT_ONCE,
              row -> row.getLong(1),
              from,
              origin);
      for (long key : keys) {
        if (!visitor.visit(key)) {
          return false;
        }
        from = key + 1;
      }
      if (keys.size() < KEYS_AT_ONCE) {
        return true;
      }
    }
  }

  /**
   * Shows the records of a kind that name a fragment or have slots on it, and tells whether more
   * are wanted.
   */
  public boolean eachReferrer(
      long origin, String target, FragmentKind kind, Visitor<HeldVersion> visitor)
      throws IOException {
    writeAll();
    for (long block :
        parts.sql.list(
            "SELECT block FROM link WHERE target = ? AND origin = ? AND kind = ?",
            row -> row.getLong(1),
            HashIndex.mix(KeyHash.of(target)),
            origin,
            kind.code)) {
      if (!eachIn(
          block,
          held -> !held.is(kind) || !held.targets().contains(target) || visitor.visit(held))) {
        return false;
      }
    }
    return true;
  }

  /** Shows each slot on a service with its record, in no order, and whatever that one's state. */
  public boolean eachSlot(long origin, long service, SlotVisitor visitor) throws IOException {
    writeAll();
    for (long block :
        parts.sql.list(
            "SELECT DISTINCT block FROM link WHERE target = ? AND origin = ? AND last_stop NOT NULL",
            row -> row.getLong(1),
            HashIndex.mix(service),
            origin)) {
      if (!eachSlotIn(block, service, visitor)) {
        return false;
      }
    }
    return true;
  }

  public boolean eachSlotIn(long block, long service, SlotVisitor visitor) throws IOException {
    return eachIn(
        block,
        held -> {
          for (SlotCursor slot = held.slots(); slot.next(); ) {
            if (slot.serviceHash() == service && !visitor.visit(held, slot)) {
              return false;
            }
          }
          return true;
        });
  }

  /** Takes slots until it returns false. */
  public interface SlotVisitor {
    boolean visit(HeldVersion owner, SlotCursor slot) throws IOException;
  }

  public String originName(long origin) throws IOException {
    String name = originNames.get(origin);
    if (name == null) {
      name =
          parts
              .sql
              .first("SELECT name FROM origin WHERE key = ?", row -> row.getString(1), origin)
              .orElseThrow(SqlConnection::damage);
      originNames.put(origin, name);
    }
    return name;
  }

  /** The blocks that may hold a hash. */
  private long[] blocksWith(long origin, long hash) throws IOException {
    long[] known = stillHeld.isEmpty() ? null : stillHeld.get(hash);
    int old = known == null ? 0 : known.length - 1;
    long from = known == null ? 0 : known[old];
    long[] keys = index.blocks(hash, from);
    if (known == null && keys.length <= FEW_BLOCKS) {
      return keys;
    }
    long[] all = Arrays.copyOf(known == null ? keys : known, old + keys.length + 1);
    System.arraycopy(keys, 0, all, old, keys.length);
    int kept = 0;
    for (int i = 0; i < all.length - 1; i++) {
      if (mayHold(all[i], origin, hash)) {
        all[kept++] = all[i];
      }
    }
    all[kept] = keys.length == 0 ? from : keys[keys.length - 1] + 1;
    stillHeld.put(hash, Arrays.copyOf(all, kept + 1));
    return Arrays.copyOf(all, kept);
  }

  /** Another origin's block is not read for it. */
  private boolean mayHold(long key, long origin, long hash) throws IOException {
    BlockRow row = block(key);
    if (row == null || row.origin != origin) {
      return row != null;
    }
    FragmentBlock block = row.part.get(parts);
    for (int place = block.find(hash, 0); place >= 0; place = block.find(hash, place + 1)) {
      if (row.state(place) != null) {
        return true;
      }
    }
    return false;
  }

  /** Adds a block's records with a hash to a list by version, and tells whether it has any. */
  private boolean collect(
      long key, long origin, long hash, boolean replaced, List<HeldVersion> found)
      throws IOException {
    BlockRow row = block(key);
    if (row == null || row.origin != origin) {
      return false;
    }
    int before = found.size();
    FragmentBlock block = row.part.get(parts);
    for (int place = block.find(hash, 0); place >= 0; place = block.find(hash, place + 1)) {
      RecordState state = row.state(place);
      if (state != null && (state.retired < 0) == replaced) {
        HeldVersion held = new HeldVersion(this, row, block, place, state);
        int earlier = 0;
        for (int i = 0; i < found.size(); i++) {
          earlier += held.isAfter(found.get(i).version) ? 1 : 0;
        }
        found.add(earlier, held);
        lastFoundIn = key;
      }
    }
    return found.size() > before;
  }

  private void writeAll() throws IOException {
    if (unwritten != null) {
      unwritten.writeAll();
    }
  }

  private @Nullable HeldVersion at(BlockRow row, int place) throws IOException {
    RecordState state = row.state(place);
    return state == null ? null : new HeldVersion(this, row, row.part.get(parts), place, state);
  }
}
