package org.airguide.store.block;

import org.airguide.store.FragmentKind;

/** Picks the blocks that may hold some records, by the columns that sum each block up. */
public final class BlockFilter {
  public static final BlockFilter ALL = new BlockFilter(" WHERE true");
  public static final BlockFilter GONE = new BlockFilter(" INDEXED BY block_gone WHERE gone");
  public static final BlockFilter STALE = new BlockFilter(" INDEXED BY block_stale WHERE stale");

  /** Those with a content that has no summary. */
  public static final BlockFilter UNREAD = new BlockFilter(" INDEXED BY block_unread WHERE unread");

  final String clauses;

  private BlockFilter(String clauses) {
    this.clauses = clauses;
  }

  public static BlockFilter of(FragmentKind kind) {
    // SQLite uses the index only if the query repeats its condition.
    boolean programme = kind == FragmentKind.CONTENT || kind == FragmentKind.SCHEDULE;
    return new BlockFilter(
        (programme ? " WHERE" : " INDEXED BY block_other WHERE kinds & ~12 AND")
            + " kinds & "
            + (1 << kind.code));
  }
}
