package org.airguide.flute.send;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One pass over some objects. It takes a symbol from each of a few blocks in turn. */
final class CarouselRound {
  private final Iterator<OutgoingObject> objects;
  private final int depth;
  private final int repairPercent;
  private final long number;
  private final Deque<BlockCursor> open = new ArrayDeque<>();
  private @Nullable OutgoingObject object;
  private int block;

  CarouselRound(List<OutgoingObject> objects, int depth, int repairPercent, long number) {
    this.objects = objects.iterator();
    this.depth = depth;
    this.repairPercent = repairPercent;
    this.number = number;
  }

  /** Whether a symbol is left. */
  boolean hasNext() {
    while (true) {
      while (open.size() < depth && findBlock()) {
        open.add(new BlockCursor(requireNonNull(object), block++, repairPercent, number));
      }
      if (open.isEmpty() || !open.getFirst().isDone()) {
        return !open.isEmpty();
      }
      open.removeFirst();
    }
  }

  /** The block whose turn it is, once {@link #hasNext} has said that there is one. */
  BlockCursor next() {
    BlockCursor cursor = open.removeFirst();
    open.add(cursor);
    return cursor;
  }

  private boolean findBlock() {
    while (object == null || object.withdrawn || block == object.coding.layout().blocks()) {
      if (!objects.hasNext()) {
        return false;
      }
      object = objects.next();
      block = 0;
    }
    return true;
  }
}
