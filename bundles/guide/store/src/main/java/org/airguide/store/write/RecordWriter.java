package org.airguide.store.write;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.airguide.api.format.FragmentRecord;
import org.airguide.api.model.Content;
import org.airguide.api.model.Fragment;
import org.airguide.api.model.Key;
import org.airguide.api.model.Span;
import org.airguide.base.bytes.KeyHash;
import org.airguide.store.FragmentKind;
import org.airguide.store.StoredFragment;
import org.airguide.store.block.BlockFilter;
import org.airguide.store.block.BlockRow;
import org.airguide.store.block.FragmentBlock;
import org.airguide.store.block.FragmentBlockBuilder;
import org.airguide.store.block.FragmentIndex;
import org.airguide.store.block.HeldVersion;
import org.airguide.store.block.RecordState;
import org.airguide.store.block.RecordTable;
import org.airguide.store.part.PartTable;
import org.jspecify.annotations.Nullable;

/** Packs new records into blocks, and keeps the states of the old ones. */
public final class RecordWriter implements RecordTable.Unwritten {
  private static final int MAX_CHANGED_ROWS = 256;

  final BlockIndexWriter indexes;
  private final RecordTable records;
  private final PartTable parts;
  private final FragmentBlockBuilder builder = new FragmentBlockBuilder();
  private final List<@Nullable RecordState> states = new ArrayList<>();
  private long key;
  private long origin;
  private String format = "";
  private boolean removedAny;

  /** Whether a block is written anew for an eighth of its bytes, and not only for half. */
  boolean needsRoom;

  RecordWriter(RecordTable records) {
    this.records = records;
    this.parts = records.parts;
    this.indexes = new BlockIndexWriter(records);
    records.setUnwritten(this);
  }

  /** No row that is added from now on is below it, and no earlier one is not. */
  long nextRow() throws IOException {
    return states.isEmpty()
        ? parts.nextKey() << FragmentBlock.PLACE_BITS
        : (key << FragmentBlock.PLACE_BITS) + states.size();
  }

  public void add(long owner, StoredFragment stored, FragmentIndex index, RecordState state)
      throws IOException {
    FragmentRecord record = stored.record();
    long hash = KeyHash.of(record.key().id());
    prepare(owner, hash, stored.format(), record.bytes().length, state);
    builder.add(hash, record, true, index);
  }

  /** Adds a version with no bytes: a deletion or, if the id is empty, a trace. */
  public void addVersion(long owner, long hash, String id, long version, RecordState state)
      throws IOException {
    prepare(owner, hash, format, 0, state);
    FragmentRecord record =
        new FragmentRecord(new Key("", id), version, Span.ALWAYS, false, 0, new byte[0]);
    builder.add(hash, record, false, FragmentIndex.NONE);
  }

  /** Changes a record's present state, unless it has been removed. */
  void update(HeldVersion held, UnaryOperator<RecordState> change) throws IOException {
    HeldVersion present = records.ofRow(held.row);
    if (present != null) {
      setState(held.row, change.apply(present.state));
    }
  }

  void remove(HeldVersion held) throws IOException {
    removedAny = true;
    setState(held.row, null);
  }

  /** Deletes an origin's blocks. */
  void removeAll(long owner) throws IOException {
    writeAll();
    removedAny = true;
    parts.sql.update(
        "DELETE FROM part WHERE key IN (SELECT part FROM block WHERE origin = ?)", owner);
    parts.sql.update("DELETE FROM block WHERE origin = ?", owner);
    parts.sql.update("DELETE FROM link WHERE origin = ?", owner);
  }

  /** Gives a summary to each content of a format that has none. */
  void summarise(String name, Function<StoredFragment, Optional<Fragment>> decoder)
      throws IOException {
    long[] range = {Long.MAX_VALUE, 0};
    records.eachBlock(
        BlockFilter.UNREAD,
        RecordTable.ANY_ORIGIN,
        0,
        block -> {
          BlockRow row = requireNonNull(records.block(block));
          boolean undecodable =
              !row.part.get(parts).format.equals(name)
                  || records.eachIn(
                      block,
                      held ->
                          !held.is(FragmentKind.CONTENT)
                              || held.hasSummary()
                              || !decoder.apply(held.load(held.own)).isPresent());
          if (!undecodable) {
            repack(row, decoder);
            range[0] = Math.min(range[0], block);
            range[1] = block;
          }
          return true;
        });
    if (range[1] > 0) {
      indexes.words.reindex(range[0], range[1]);
    }
  }

  @Override
  public void writeIfItHas(long hash) throws IOException {
    if (builder.has(hash)) {
      seal();
    }
  }

  @Override
  public void writeAll() throws IOException {
    seal();
    while (!records.changed.isEmpty()) {
      BlockRow row = requireNonNull(records.changed.pollFirstEntry()).getValue();
      FragmentBlock block = row.part.get(parts);
      long kept = 0;
      long whole = 0;
      for (int place = block.next(0); place >= 0; place = block.next(place + 1)) {
        whole += block.weight(place);
        kept += row.state(place) == null ? 0 : block.weight(place);
      }
      records.forget(row.key);
      if (kept == 0) {
        indexes.unlink(row, block);
        parts.delete(row.part.key, 1);
        parts.sql.update("DELETE FROM block WHERE key = ?", row.key);
      } else if (8 * kept < (needsRoom ? 7 : 4) * whole) {
        repack(row, any -> Optional.empty());
      } else {
        writeRow(row, block);
      }
    }
  }

  /** Whether a record has been removed since the last call. */
  boolean takeRemoval() {
    boolean result = removedAny;
    removedAny = false;
    return result;
  }

  /** Gives up what a rollback has made pointless. */
  void forget() {
    builder.reset();
    states.clear();
    records.forget();
  }

  void close() {
    builder.close();
  }

  private void prepare(long owner, long hash, String name, int length, RecordState state)
      throws IOException {
    List<HeldVersion> siblings = records.siblingsOfNew(owner, hash);
    for (HeldVersion sibling : siblings) {
      update(sibling, RecordState::withSibling);
    }
    if (owner != origin || !name.equals(format) || !builder.hasRoomFor(length)) {
      seal();
    }
    if (states.isEmpty()) {
      key = parts.newKey();
      origin = owner;
      format = name;
    }
    states.add(siblings.isEmpty() ? state : state.withSibling());
  }

  private void seal() throws IOException {
    if (!states.isEmpty()) {
      BlockRow row = new BlockRow(key, origin, key, parts.cache, states);
      states.clear();
      FragmentBlock block = builder.build(format, key, parts.cache);
      parts.write(key, block.bytes());
      writeRow(row, block);
      indexes.add(row, block);
    }
  }

  private void setState(long row, @Nullable RecordState state) throws IOException {
    if (records.changed.size() >= MAX_CHANGED_ROWS) {
      writeAll();
    }
    BlockRow owner = records.block(row >>> FragmentBlock.PLACE_BITS);
    if (owner != null) {
      owner.setState((int) (row - (owner.key << FragmentBlock.PLACE_BITS)), state);
      records.changed.put(owner.key, owner);
    }
  }

  /** Writes a block anew under its key, with the place of each removed record left empty. */
  private void repack(BlockRow row, Function<StoredFragment, Optional<Fragment>> decoder)
      throws IOException {
    FragmentBlock old = row.part.get(parts);
    String name = records.originName(row.origin);
    for (int place = 0; place < row.size; place++) {
      if (row.state(place) == null) {
        builder.skip();
        continue;
      }
      FragmentRecord record =
          new FragmentRecord(
              new Key(name, old.id(place)),
              old.version(place),
              old.validity(place),
              false,
              old.context(place),
              old.body(place));
      Optional<Fragment> read =
          isUnread(old, place)
              ? decoder.apply(new StoredFragment(old.format, record))
              : Optional.empty();
      FragmentIndex index = old.index(place);
      builder.add(
          old.hash(place),
          record,
          old.hasBody(place),
          read.filter(Content.class::isInstance)
              .map(content -> index.withSummaryOf((Content) content))
              .orElse(index));
    }
    long part = parts.newKey();
    FragmentBlock block = builder.build(old.format, part, parts.cache);
    indexes.unlink(row, old);
    parts.delete(row.part.key, 1);
    parts.write(part, block.bytes());
    writeRow(new BlockRow(row.key, row.origin, part, parts.cache, row.states()), block);
    indexes.link(row, block);
    records.forget(row.key);
  }

  private void writeRow(BlockRow row, FragmentBlock block) throws IOException {
    int kinds = 0;
    int held = 0;
    int gone = 0;
    boolean stale = false;
    boolean unread = false;
    for (int place = 0; place < row.size; place++) {
      RecordState state = row.state(place);
      if (state != null) {
        kinds |= 1 << block.kind(place);
        held++;
        gone += state.gone == null ? 0 : 1;
        stale |= state.missed != null;
        unread |= isUnread(block, place);
      }
    }
    parts.sql.update(
        "INSERT OR REPLACE INTO block VALUES(?, ?, ?, ?, ?, ?, ?, ?, ?)",
        row.key,
        row.origin,
        row.part.key,
        kinds,
        held,
        gone,
        stale,
        unread,
        row.storedStates());
  }

  private static boolean isUnread(FragmentBlock block, int place) {
    return block.kind(place) == FragmentKind.CONTENT.code && !block.hasSummary(place);
  }
}
