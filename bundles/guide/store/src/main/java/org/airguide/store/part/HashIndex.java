package org.airguide.store.part;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.LongConsumer;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Finds the blocks that may hold an id, by its hash. An entry is 30 bits of that above the block's
 * key. On the writer's connection it finds what is not yet in a run too.
 */
public final class HashIndex {
  private static final int BLOCK_BITS = 34;
  private static final long BLOCK = (1L << BLOCK_BITS) - 1;
  private static final int BUCKET_BITS = 14;
  private static final int REPEAT_SHIFT = Long.SIZE - 20;
  private static final long[] NONE = {};

  public final RunIndex runs;
  private @Nullable RunIndexWriter writer;

  /** Chains of the gathered entries, as their places plus one. */
  private int[] heads = {};

  private int[] earlier = {};
  private long[] found = NONE;
  private int count;
  private final LongConsumer finder = this::note;

  public HashIndex(PartTable parts, RunIndex.Name name) {
    runs = new RunIndex(parts, name);
  }

  /** Spreads a hash, since ids that differ at their ends leave FNV's top bits alike. */
  public static long mix(long hash) {
    return (hash ^ (hash >>> 32)) * 0x9E3779B97F4A7C15L;
  }

  /** The hash that was mixed. */
  public static long unmix(long mixed) {
    long folded = mixed * 0xF1DE83E19937733DL;
    return folded ^ (folded >>> 32);
  }

  /** Makes it the writer's. Entries are to be added through {@link #add} alone. */
  public RunIndexWriter writeFrom(RunIndexWriter.Source source) {
    writer = new RunIndexWriter(runs, source);
    return writer;
  }

  public void add(long hash, long block) throws IOException {
    long entry = (mix(hash) & ~BLOCK) | block;
    requireNonNull(writer).add(entry, block);
    int size = writer.size();
    if (size == 1) {
      heads = new int[1 << BUCKET_BITS];
      earlier = new int[1024];
    } else if (size > earlier.length) {
      earlier = Arrays.copyOf(earlier, 2 * earlier.length);
    }
    earlier[size - 1] = heads[bucket(entry)];
    heads[bucket(entry)] = size;
  }

  /** The distinct keys of such blocks, in rising order, from a key on. */
  public long[] blocks(long hash, long fromBlock) throws IOException {
    long low = mix(hash) & ~BLOCK;
    found = NONE;
    count = 0;
    runs.probe(low | fromBlock, low | BLOCK, fromBlock, finder);
    if (writer != null && writer.size() > 0) {
      for (int place = heads[bucket(low)]; place > 0; place = earlier[place - 1]) {
        if ((writer.entry(place - 1) & BLOCK) < fromBlock) {
          // Entries are gathered in the order of their blocks.
          break;
        } else if ((writer.entry(place - 1) & ~BLOCK) == low) {
          note(writer.entry(place - 1));
        }
      }
    }
    return count < 2 ? found : distinct();
  }

  /** Passes each hash that has several entries in the runs, and few others. */
  public LongPredicate repeated() throws IOException {
    BitSet several = new BitSet();
    long[] last = {1};
    runs.inOrder(
        any -> true,
        entry -> {
          if ((entry & ~BLOCK) == last[0]) {
            several.set((int) (entry >>> REPEAT_SHIFT));
          }
          last[0] = entry & ~BLOCK;
          return true;
        });
    return hash -> several.get((int) (mix(hash) >>> REPEAT_SHIFT));
  }

  private void note(long entry) {
    if (count == found.length) {
      found = Arrays.copyOf(found, 2 * count + 1);
    }
    found[count++] = entry & BLOCK;
  }

  private long[] distinct() {
    Arrays.sort(found, 0, count);
    int kept = 1;
    for (int i = 1; i < count; i++) {
      if (found[i] != found[kept - 1]) {
        found[kept++] = found[i];
      }
    }
    return Arrays.copyOf(found, kept);
  }

  private static int bucket(long entry) {
    return (int) (entry >>> (Long.SIZE - BUCKET_BITS));
  }
}
