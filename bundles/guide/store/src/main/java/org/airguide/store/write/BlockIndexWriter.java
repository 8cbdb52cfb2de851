package org.airguide.store.write;

import java.io.IOException;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import org.airguide.base.bytes.KeyHash;
import org.airguide.store.SqlConnection;
import org.airguide.store.block.BlockFilter;
import org.airguide.store.block.BlockRow;
import org.airguide.store.block.FragmentBlock;
import org.airguide.store.block.RecordTable;
import org.airguide.store.block.SlotCursor;
import org.airguide.store.part.HashIndex;
import org.airguide.store.part.RunIndex;
import org.airguide.store.part.RunIndexWriter;
import org.airguide.store.search.SearchEntries;

/** Makes the links and the index entries of a block, from the block alone. */
final class BlockIndexWriter {
  final RunIndexWriter ids;
  final RunIndexWriter words;
  final RunIndexWriter showings;
  private final RecordTable records;
  private final SqlConnection sql;
  private final SearchEntries search = new SearchEntries();

  private interface Entries {
    void add(BlockRow row, FragmentBlock block, int place) throws IOException;
  }

  BlockIndexWriter(RecordTable records) {
    this.records = records;
    this.sql = records.parts.sql;
    ids = records.index.writeFrom(new Blocks(this::addId));
    words = writerOf(RunIndex.Name.WORDS, this::addWords);
    showings = writerOf(RunIndex.Name.SHOWINGS, this::addShowings);
  }

  /** Takes a new block, whose row has been written. */
  void add(BlockRow row, FragmentBlock block) throws IOException {
    link(row, block);
    for (int place = 0; place < row.size; place++) {
      addId(row, block, place);
      addWords(row, block, place);
      addShowings(row, block, place);
    }
  }

  void link(BlockRow row, FragmentBlock block) throws IOException {
    for (Link link : linksOf(block)) {
      sql.update(
          "INSERT OR IGNORE INTO link VALUES(?, ?, ?, ?, ?, ?)",
          link.target,
          row.origin,
          link.firstStart,
          row.key,
          link.kind,
          link.firstStart == Long.MAX_VALUE ? null : link.lastStop);
    }
  }

  void unlink(BlockRow row, FragmentBlock block) throws IOException {
    for (Link link : linksOf(block)) {
      sql.update(
          "DELETE FROM link WHERE target = ? AND origin = ? AND first_start = ? AND block = ?",
          link.target,
          row.origin,
          link.firstStart,
          row.key);
    }
  }

  private void addId(BlockRow row, FragmentBlock block, int place) throws IOException {
    records.index.add(block.hash(place), row.key);
  }

  private void addWords(BlockRow row, FragmentBlock block, int place) throws IOException {
    if (block.hasSummary(place)) {
      search.addWords(block.titles(place).values(), true, block.hash(place), row.key, words);
      search.addWords(block.synopsis(place).texts(), false, block.hash(place), row.key, words);
    }
  }

  private void addShowings(BlockRow row, FragmentBlock block, int place) throws IOException {
    for (SlotCursor slot = block.slots(place); slot.next(); ) {
      showings.add(
          SearchEntries.showing(
              slot.serviceHash(), slot.start, slot.stop, KeyHash.of(slot.contentId())),
          row.key);
    }
  }

  private RunIndexWriter writerOf(RunIndex.Name name, Entries entries) {
    return new RunIndexWriter(new RunIndex(records.parts, name), new Blocks(entries));
  }

  private static Collection<Link> linksOf(FragmentBlock block) {
    Map<Long, Link> links = new HashMap<>();
    for (int place = block.next(0); place >= 0; place = block.next(place + 1)) {
      int kind = block.kind(place);
      SlotCursor slot = block.slots(place);
      for (String reference : slot.references()) {
        linkOf(links, KeyHash.of(reference), kind);
      }
      while (slot.next()) {
        Link link = linkOf(links, slot.serviceHash(), kind);
        link.firstStart = Math.min(link.firstStart, slot.start);
        link.lastStop = Math.max(link.lastStop, slot.stop);
      }
    }
    return links.values();
  }

  private static Link linkOf(Map<Long, Link> links, long hash, int kind) {
    long target = HashIndex.mix(hash);
    return links.computeIfAbsent(target + kind, any -> new Link(target, kind));
  }

  /** All that a block's records of one kind have to do with one fragment. */
  private static final class Link {
    final long target;
    final int kind;
    long firstStart = Long.MAX_VALUE;
    long lastStop = Long.MIN_VALUE;

    Link(long target, int kind) {
      this.target = target;
      this.kind = kind;
    }
  }

  private final class Blocks implements RunIndexWriter.Source {
    private final Entries entries;

    Blocks(Entries entries) {
      this.entries = entries;
    }

    @Override
    public long rows(long first, long last) throws IOException {
      return sql.number("SELECT sum(held) FROM block WHERE key BETWEEN ? AND ?", first, last);
    }

    @Override
    public void reindex(long first, long last) throws IOException {
      records.eachBlock(
          BlockFilter.ALL,
          RecordTable.ANY_ORIGIN,
          first,
          key -> {
            BlockRow row = key <= last ? records.block(key) : null;
            if (row != null) {
              FragmentBlock block = row.part.get(records.parts);
              for (int place = 0; place < row.size; place++) {
                if (row.state(place) != null) {
                  entries.add(row, block, place);
                }
              }
            }
            return key < last;
          });
    }
  }
}
