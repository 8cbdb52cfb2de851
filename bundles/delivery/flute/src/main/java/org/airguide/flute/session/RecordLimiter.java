package org.airguide.flute.session;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import org.airguide.flute.Limits;
import org.airguide.flute.spool.LruList;
import org.airguide.flute.spool.RefusedException;

/**
 * Keeps the records of all sessions within their limit. Each session has a few chains of them, and
 * the heaviest chain pays, so a flood costs only its own kind in its own session.
 */
public final class RecordLimiter {
  private final List<LruList<SessionRecord>> lists = new ArrayList<>();
  private final int maxCount;
  private final long maxWeight;
  private int count;
  private long weight;

  RecordLimiter(Limits limits) {
    maxCount = limits.objects();
    maxWeight = Math.min(Math.max(1024L * maxCount, 1 << 20), Runtime.getRuntime().maxMemory() / 4);
  }

  /** About how many records there may be. */
  long room() {
    return Math.min(maxCount, maxWeight / 512);
  }

  public LruList<SessionRecord> newChain() {
    LruList<SessionRecord> list = new LruList<>();
    lists.add(list);
    return list;
  }

  void drop(LruList<SessionRecord> list) {
    lists.remove(list);
  }

  /** Notes that a record was used, and weighs it anew. */
  public void use(SessionRecord record, LruList<SessionRecord> list) {
    if (record.list == null) {
      count++;
    }
    list.use(record);
    int change = record.overhead() - record.weight;
    record.weight += change;
    list.weight += change;
    weight += change;
  }

  public void remove(SessionRecord record) {
    if (record.list != null) {
      LruList.leave(record);
      count--;
      weight -= record.weight;
      record.weight = 0;
    }
  }

  /** Evicts records until the rest fit. */
  public void enforceLimit() {
    while (count > maxCount || weight > maxWeight) {
      LruList<SessionRecord> heaviest = lists.get(0);
      for (LruList<SessionRecord> list : lists) {
        heaviest = list.weight > heaviest.weight ? list : heaviest;
      }
      String limit = count > maxCount ? maxCount + " objects" : maxWeight + " bytes of records";
      requireNonNull(heaviest.oldest())
          .evict(
              RefusedException.limit(
                  "given up, as the objects in flight are past the limit of " + limit));
    }
  }
}
