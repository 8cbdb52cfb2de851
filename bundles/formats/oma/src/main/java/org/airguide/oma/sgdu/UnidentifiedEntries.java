package org.airguide.oma.sgdu;

import java.io.IOException;
import java.util.AbstractMap.SimpleEntry;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.airguide.api.format.versioned.VersionedSink;

/**
 * Pieces whose id only a descriptor can give, and which came before it. A carousel would repeat
 * them, but a recording may not. The oldest give way when there are too many.
 */
public final class UnidentifiedEntries {
  private static final int MAX_BYTES = 256 * 1024;
  private static final int OVERHEAD = 256;

  private final Deque<Map.Entry<String, SgduEntry>> waiting = new ArrayDeque<>();
  private long bytes;

  void add(String origin, SgduEntry entry) {
    waiting.add(new SimpleEntry<>(origin, entry));
    bytes += entry.bytes().length + OVERHEAD;
    while (bytes > MAX_BYTES) {
      bytes -= waiting.pop().getValue().bytes().length + OVERHEAD;
    }
  }

  public void move(String from, String into) {
    for (int left = waiting.size(); left > 0; left--) {
      Map.Entry<String, SgduEntry> next = waiting.pop();
      waiting.add(next.getKey().equals(from) ? new SimpleEntry<>(into, next.getValue()) : next);
    }
  }

  /** Gives up the pieces of an origin whose transport ids are now bound. */
  public List<SgduEntry> takeBound(String origin, VersionedSink sink) throws IOException {
    List<SgduEntry> taken = new ArrayList<>();
    for (Iterator<Map.Entry<String, SgduEntry>> all = waiting.iterator(); all.hasNext(); ) {
      Map.Entry<String, SgduEntry> next = all.next();
      if (next.getKey().equals(origin)
          && sink.note(origin, next.getValue().transportId()).isPresent()) {
        all.remove();
        bytes -= next.getValue().bytes().length + OVERHEAD;
        taken.add(next.getValue());
      }
    }
    return taken;
  }
}
