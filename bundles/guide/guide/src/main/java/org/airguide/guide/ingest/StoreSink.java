package org.airguide.guide.ingest;

import java.io.IOException;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.LongPredicate;
import java.util.function.UnaryOperator;
import org.airguide.api.delivery.EntryPoint;
import org.airguide.api.format.DescriptorPresence;
import org.airguide.api.format.FragmentRecord;
import org.airguide.api.format.GuideAudit;
import org.airguide.api.format.GuideBatch;
import org.airguide.api.format.GuideSink;
import org.airguide.api.format.OriginRecency;
import org.airguide.api.format.StoredList;
import org.airguide.api.format.versioned.VersionedBatch;
import org.airguide.api.format.versioned.VersionedSink;
import org.airguide.api.model.Key;
import org.airguide.guide.FormatRegistry;
import org.airguide.store.StoredFragment;
import org.airguide.store.write.StoreWriter;

/** One format's way into the store. */
public final class StoreSink implements GuideSink {
  private final StoreAccess store;
  private final StoreWriter writer;
  private final FormatRegistry formats;
  private final UnaryOperator<String> origins;
  private final VersionedSink versioned = new Versioned();

  public StoreSink(StoreAccess store, FormatRegistry formats, UnaryOperator<String> origins) {
    this.store = store;
    this.writer = store.writer;
    this.formats = formats;
    this.origins = origins;
  }

  @Override
  public GuideBatch batch(String origin) {
    return new ListBatch(store, origin);
  }

  @Override
  public Map<String, StoredList> lists(String origin) throws IOException {
    return store.read(Collections.emptyMap(), now -> writer.lists(origin));
  }

  @Override
  public void retain(String origin, String carrier, Set<String> lists) throws IOException {
    store.change(now -> writer.retainDescriptors(origin, carrier, lists, now));
    audit().ifPresent(auditor -> auditor.retained(origin, carrier, lists));
  }

  @Override
  public void keepPresence(Key list, DescriptorPresence presence) throws IOException {
    store.change(now -> writer.keepPresence(list, presence));
  }

  @Override
  public Optional<FragmentRecord> newest(Key key) throws IOException {
    return store.read(
        Optional.empty(), now -> writer.fragments().newest(key).map(StoredFragment::record));
  }

  @Override
  public boolean holds(Key key, int context) throws IOException {
    return store.read(false, now -> writer.holds(key, context));
  }

  @Override
  public long defer(byte[] bytes) throws IOException {
    return store.change(0L, now -> writer.deferred().defer(bytes));
  }

  @Override
  public Optional<byte[]> takeDeferred(long ticket) throws IOException {
    return store.change(Optional.empty(), now -> writer.deferred().take(ticket));
  }

  @Override
  public void merge(String from, String into) throws IOException {
    if (!from.equals(into)) {
      audit().ifPresent(auditor -> auditor.merged(from, into));
      store.change(
          now -> {
            writer.merge(from, into, formats::decode, now);
            store.tracker.forget(from);
          });
    }
  }

  @Override
  public VersionedSink versioned() {
    return versioned;
  }

  @Override
  public Optional<GuideAudit> audit() {
    return store.audit();
  }

  @Override
  public void commit() throws IOException {
    store.commits.commit();
  }

  @Override
  public String originAt(String place) {
    return origins.apply(place);
  }

  @Override
  public Optional<Instant> now() {
    return store.clock.now();
  }

  @Override
  public void awaiting(int descriptors) {
    store.commits.awaiting(store.format, descriptors);
  }

  @Override
  public void answered(EntryPoint entryPoint) {
    store.commits.answered(entryPoint);
  }

  @Override
  public OriginRecency heard(String origin) throws IOException {
    return store.tracker.heard(origin);
  }

  @Override
  public void carries(String place, Set<String> carried) throws IOException {
    if (!carried.isEmpty()) {
      store.tracker.carry(Collections.singletonMap(place, carried));
    }
  }

  private final class Versioned implements VersionedSink {
    @Override
    public VersionedBatch batch(String origin) {
      return new UpdateBatch(store, origin);
    }

    @Override
    public boolean lacks(Key key) throws IOException {
      return store.read(false, now -> writer.lacks(key, now));
    }

    @Override
    public OptionalInt declaredOperation(Key key, long version) throws IOException {
      return store.read(OptionalInt.empty(), now -> writer.declaredOperation(key, version));
    }

    @Override
    public Optional<String> note(String origin, long number) throws IOException {
      return store.read(Optional.empty(), now -> writer.note(origin, number, now));
    }

    @Override
    public Set<Integer> undeclared(String origin) throws IOException {
      return store.read(Collections.emptySet(), now -> writer.undeclared(origin));
    }

    @Override
    public void dropUndeclared(String origin, Set<Integer> objects) throws IOException {
      store.change(now -> writer.dropUndeclared(origin, objects));
    }

    @Override
    public List<String> previews(String origin, int most) throws IOException {
      return store.read(
          Collections.emptyList(), now -> writer.previews(origin, store.format, most));
    }

    @Override
    public boolean hasPicture(String origin, String url) throws IOException {
      return store.read(false, now -> writer.hasPicture(origin, url));
    }

    @Override
    public Set<Long> applied() {
      return writer.seen();
    }

    @Override
    public void markApplied(long... fingerprints) throws IOException {
      store.change(
          now -> {
            for (long fingerprint : fingerprints) {
              writer.setSeen(fingerprint, true);
            }
          });
    }

    @Override
    public void forgetApplied(LongPredicate test) throws IOException {
      store.change(now -> writer.forgetSeen(test));
    }
  }
}
