package org.airguide.flute;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;

/**
 * Keeps the records of all sessions within their limit. Each session has a few chains of them, and
 * the heaviest chain pays, so a flood costs only its own kind in its own session.
 */
final class Ledger {
  private final List<Chain<Tracked>> chains = new ArrayList<>();
  private final int maxCount;
  private final long maxWeight;
  private int count;
  private long weight;

  Ledger(Limits limits) {
    maxCount = limits.objects();
    maxWeight = Math.min(Math.max(1024L * maxCount, 1 << 20), Runtime.getRuntime().maxMemory() / 4);
  }

  /** About how many records there may be. */
  long room() {
    return Math.min(maxCount, maxWeight / 512);
  }

  Chain<Tracked> newChain() {
    Chain<Tracked> chain = new Chain<>();
    chains.add(chain);
    return chain;
  }

  void drop(Chain<Tracked> chain) {
    chains.remove(chain);
  }

  /** Notes that a record was used, and weighs it anew. */
  void use(Tracked record, Chain<Tracked> chain) {
    if (record.chain == null) {
      count++;
    }
    chain.use(record);
    int change = record.overhead() - record.weight;
    record.weight += change;
    chain.weight += change;
    weight += change;
  }

  void remove(Tracked record) {
    if (record.chain != null) {
      Chain.leave(record);
      count--;
      weight -= record.weight;
      record.weight = 0;
    }
  }

  /** Evicts records until the rest fit. */
  void balance() {
    while (count > maxCount || weight > maxWeight) {
      Chain<Tracked> heaviest = chains.get(0);
      for (Chain<Tracked> chain : chains) {
        heaviest = chain.weight > heaviest.weight ? chain : heaviest;
      }
      String limit = count > maxCount ? maxCount + " objects" : maxWeight + " bytes of records";
      requireNonNull(heaviest.oldest())
          .evict(
              Refusal.limit("given up, as the objects in flight are past the limit of " + limit));
    }
  }
}
