package org.airguide.guide.query;

import java.io.IOException;
import java.util.Collections;
import java.util.List;
import java.util.function.IntSupplier;
import org.airguide.api.guide.Completeness;
import org.airguide.api.model.Key;
import org.airguide.store.read.DeclarationCounts;
import org.airguide.store.read.StoreSnapshot;

/** Completeness, as it was counted in one snapshot. */
final class CompletenessCount implements Completeness {
  private final long declared;
  private final long missing;
  private final boolean holdsAll;
  private final int awaited;
  private final List<Key> stale;

  CompletenessCount(StoreSnapshot snapshot, IntSupplier awaitedDescriptors) throws IOException {
    DeclarationCounts counts = new DeclarationCounts(snapshot);
    holdsAll = counts.holdsAll();
    declared = counts.declared();
    missing = holdsAll ? 0 : counts.missing();
    stale = Collections.unmodifiableList(snapshot.stale());
    awaited = awaitedDescriptors.getAsInt();
  }

  @Override
  public boolean isComplete() {
    return holdsAll && awaited == 0 && stale.isEmpty();
  }

  @Override
  public long declared() {
    return declared;
  }

  @Override
  public long missing() {
    return missing;
  }

  @Override
  public int awaitedDescriptors() {
    return awaited;
  }

  @Override
  public List<Key> stale() {
    return stale;
  }
}
