package org.airguide.store.read;

import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import org.airguide.store.block.RecordTable;
import org.airguide.store.block.UnmetDeclarations;

/** Counts what is declared and missing, once for each committed state unless time matters. */
public final class DeclarationCounts {
  private interface Count {
    long of(UnmetDeclarations unmet) throws IOException;
  }

  /** Each count, with the time that it holds for if it does not for any. */
  private static final class Known {
    final Map<String, long[]> counts = new HashMap<>();
  }

  private final StoreSnapshot snapshot;

  public DeclarationCounts(StoreSnapshot snapshot) {
    this.snapshot = snapshot;
  }

  /**
   * Whether there are descriptors, and all that they declare is held. It is quick when it is false.
   */
  public boolean holdsAll() throws IOException {
    return snapshot.sql.number("SELECT 1 FROM descriptor") == 1
        && count("any", unmet -> unmet.any(RecordTable.ANY_ORIGIN, unmet::isMissing) ? 1 : 0) == 0;
  }

  public long declared() throws IOException {
    return count("declared", unmet -> unmet.count(unmet::isDue));
  }

  public long missing() throws IOException {
    return count("missing", unmet -> unmet.count(unmet::isMissing));
  }

  private long count(String name, Count count) throws IOException {
    Map<String, long[]> counts = snapshot.derive(Known.class, any -> new Known()).counts;
    long time = snapshot.time().expiredBefore();
    long[] known = counts.get(name);
    if (known == null || (known.length > 1 && known[1] != time)) {
      UnmetDeclarations unmet = new UnmetDeclarations(snapshot.records, snapshot.time());
      long value = count.of(unmet);
      known = unmet.dependedOnTime() ? new long[] {value, time} : new long[] {value};
      counts.put(name, known);
    }
    return known[0];
  }
}
