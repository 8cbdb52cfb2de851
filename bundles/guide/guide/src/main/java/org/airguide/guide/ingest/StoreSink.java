package org.airguide.guide.ingest;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.LongPredicate;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.airguide.api.delivery.EntryPoint;
import org.airguide.api.finding.Findings;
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
import org.airguide.api.time.ReceiverClock;
import org.airguide.base.io.IoConsumer;
import org.airguide.base.io.IoFunction;
import org.airguide.guide.FormatRegistry;
import org.airguide.guide.GuideFinding;
import org.airguide.store.StoredFragment;
import org.airguide.store.read.QueryTime;
import org.airguide.store.write.StoreWriter;

/** One format's way into the store, which its batches share. It is for the worker. */
public final class StoreSink implements GuideSink {
  final String format;
  final StoreWriter writer;
  final CommitBatcher commits;
  final OriginTracker tracker;
  private final Findings findings;
  private final ReceiverClock clock;
  private final Supplier<Optional<GuideAudit>> audit;
  private final FormatRegistry formats;
  private final UnaryOperator<String> origins;
  private final VersionedSink versioned = new Versioned();

  public StoreSink(
      String format,
      StoreWriter writer,
      CommitBatcher commits,
      OriginTracker tracker,
      Findings findings,
      ReceiverClock clock,
      Supplier<Optional<GuideAudit>> audit,
      FormatRegistry formats,
      UnaryOperator<String> origins) {
    this.format = format;
    this.writer = writer;
    this.commits = commits;
    this.tracker = tracker;
    this.findings = findings;
    this.clock = clock;
    this.audit = audit;
    this.formats = formats;
    this.origins = origins;
  }

  @Override
  public GuideBatch batch(String origin) {
    return new ListBatch(this, origin);
  }

  @Override
  public Map<String, StoredList> lists(String origin) throws IOException {
    return read(Collections.emptyMap(), now -> writer.lists(origin));
  }

  @Override
  public byte[] note(Key list) throws IOException {
    return read(new byte[0], now -> writer.noteOf(list));
  }

  @Override
  public void retain(String origin, String carrier, Set<String> lists) throws IOException {
    change(now -> writer.retainDescriptors(origin, carrier, lists, now));
    audit().ifPresent(auditor -> auditor.retained(origin, carrier, lists));
  }

  @Override
  public void keepPresence(Key list, DescriptorPresence presence) throws IOException {
    change(now -> writer.keepPresence(list, presence));
  }

  @Override
  public Optional<FragmentRecord> newest(Key key) throws IOException {
    return read(
        Optional.empty(), now -> writer.fragments().newest(key).map(StoredFragment::record));
  }

  @Override
  public boolean holds(Key key, int context) throws IOException {
    return read(false, now -> writer.holds(key, context));
  }

  @Override
  public long defer(byte[] bytes) throws IOException {
    return change(0L, now -> writer.deferred().defer(bytes));
  }

  @Override
  public Optional<byte[]> takeDeferred(long ticket) throws IOException {
    return change(Optional.empty(), now -> writer.deferred().take(ticket));
  }

  @Override
  public void merge(String from, String into) throws IOException {
    if (!from.equals(into)) {
      audit().ifPresent(auditor -> auditor.merged(from, into));
      change(
          now -> {
            writer.merge(from, into, formats::decode, now);
            tracker.forget(from);
          });
    }
  }

  @Override
  public VersionedSink versioned() {
    return versioned;
  }

  @Override
  public Optional<GuideAudit> audit() {
    return audit.get();
  }

  @Override
  public void commit() throws IOException {
    commits.commit();
  }

  @Override
  public String originAt(String place) {
    return origins.apply(place);
  }

  @Override
  public Optional<Instant> now() {
    return clock.now();
  }

  @Override
  public void awaiting(int descriptors) {
    commits.awaiting(format, descriptors);
  }

  @Override
  public void answered(EntryPoint entryPoint) {
    commits.answered(entryPoint);
  }

  @Override
  public void answered() {
    commits.answered();
  }

  @Override
  public OriginRecency heard(String origin) throws IOException {
    return tracker.heard(origin);
  }

  @Override
  public void carries(String place, Set<String> carried) throws IOException {
    tracker.carry(Collections.singletonMap(place, carried));
  }

  @Override
  public int recordingsEnded() {
    return tracker.recordingsEnded;
  }

  /** Applies all of a change or none. Once the guide has closed, it does nothing. */
  void change(IoConsumer<QueryTime> change) throws IOException {
    QueryTime now = QueryTime.at(clock.confirmedNow());
    commits.atomically(
        () -> {
          change.accept(now);
          writer
              .fragments()
              .takeRestarts()
              .forEach((origin, sign) -> findings.report(GuideFinding.RESTART, origin, sign));
        });
  }

  <T> T change(T ifClosed, IoFunction<QueryTime, T> step) throws IOException {
    AtomicReference<T> result = new AtomicReference<>(ifClosed);
    change(now -> result.set(step.apply(now)));
    return requireNonNull(result.get());
  }

  /** Reads what has been applied so far. */
  private <T> T read(T ifClosed, IoFunction<QueryTime, T> step) throws IOException {
    AtomicReference<T> result = new AtomicReference<>(ifClosed);
    commits.read(() -> result.set(step.apply(QueryTime.at(clock.confirmedNow()))));
    return requireNonNull(result.get());
  }

  private final class Versioned implements VersionedSink {
    @Override
    public VersionedBatch batch(String origin) {
      return new UpdateBatch(StoreSink.this, origin);
    }

    @Override
    public boolean lacks(Key key) throws IOException {
      return read(false, now -> writer.lacks(key, now));
    }

    @Override
    public OptionalInt declaredOperation(Key key, long version) throws IOException {
      return read(OptionalInt.empty(), now -> writer.declaredOperation(key, version));
    }

    @Override
    public Optional<String> note(String origin, long number) throws IOException {
      return read(Optional.empty(), now -> writer.note(origin, number, now));
    }

    @Override
    public Set<Integer> undeclared(String origin) throws IOException {
      return read(Collections.emptySet(), now -> writer.undeclared(origin));
    }

    @Override
    public void dropUndeclared(String origin, Set<Integer> objects) throws IOException {
      change(now -> writer.dropUndeclared(origin, objects));
    }

    @Override
    public List<String> previews(String origin, int most) throws IOException {
      return read(Collections.emptyList(), now -> writer.previews(origin, format, most));
    }

    @Override
    public boolean hasPicture(String origin, String url) throws IOException {
      return read(false, now -> writer.hasPicture(origin, url));
    }

    @Override
    public Set<Long> applied() {
      return writer.seen();
    }

    @Override
    public void markApplied(long... fingerprints) throws IOException {
      change(
          now -> {
            for (long fingerprint : fingerprints) {
              writer.markSeen(fingerprint);
            }
          });
    }

    @Override
    public void forgetApplied(LongPredicate test) throws IOException {
      change(now -> writer.forgetSeen(test));
    }
  }
}
