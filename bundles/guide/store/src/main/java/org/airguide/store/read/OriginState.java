package org.airguide.store.read;

import java.io.IOException;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.airguide.base.collections.BoundedMap;
import org.airguide.store.SqlConnection;
import org.airguide.store.block.DeclaredLine;
import org.airguide.store.block.HeldVersion;

/** What all of an origin's versions are judged by. */
final class OriginState {
  long key;
  long transition;
  boolean hasDescriptors;

  /**
   * The hashes of the services that have been found to have no schedule, as a table's have none.
   */
  final Set<Long> unscheduled = Collections.newSetFromMap(BoundedMap.byArrival(4096));

  private final Set<Long> doubted = new HashSet<>();

  /** An origin that is not there has the key 0. */
  static OriginState read(SqlConnection sql, String name) throws IOException {
    OriginState origin = new OriginState();
    sql.each(
        "SELECT o.key, transition, EXISTS (SELECT 1 FROM descriptor WHERE origin = o.key), d.key"
            + " FROM origin o LEFT JOIN descriptor d INDEXED BY descriptor_doubted"
            + " ON d.origin = o.key AND d.doubted WHERE name = ?",
        row -> {
          origin.key = row.getLong(1);
          origin.transition = row.getLong(2);
          origin.hasDescriptors = row.getBoolean(3);
          origin.doubted.add(row.getLong(4));
          return true;
        },
        name);
    return origin;
  }

  boolean isInTransition() {
    return transition % 2 == 1;
  }

  /** Whether it was retired in the transition that is under way. */
  boolean isOutgoing(HeldVersion held) {
    return held.state.retired != 0 && Math.abs(held.state.retired) == transition;
  }

  /** Whether no descriptor that is beyond doubt declares a version. */
  boolean doubtsAll(HeldVersion held) throws IOException {
    return doubtsAll(held.lines());
  }

  boolean doubtsAll(List<DeclaredLine> lines) {
    for (DeclaredLine line : lines) {
      if (!doubted.contains(line.descriptor)) {
        return false;
      }
    }
    return true;
  }
}
