package org.airguide.guide.ingest;

import java.io.IOException;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.airguide.api.delivery.EntryPoint;
import org.airguide.api.finding.Findings;
import org.airguide.api.format.CarriedFragments;
import org.airguide.api.format.CarryingObject;
import org.airguide.api.format.DescriptorPresence;
import org.airguide.api.format.FragmentDeclarations;
import org.airguide.api.format.FragmentRecord;
import org.airguide.api.format.GuideAudit;
import org.airguide.api.format.GuideSink;
import org.airguide.api.format.GuideTransaction;
import org.airguide.api.format.OriginRecency;
import org.airguide.api.model.Fragment;
import org.airguide.api.model.Key;
import org.airguide.api.time.ReceiverClock;
import org.airguide.guide.FormatRegistry;
import org.airguide.guide.GuideFinding;
import org.airguide.store.DescriptorMetadataTable;
import org.airguide.store.StoredFragment;
import org.airguide.store.read.QueryTime;
import org.airguide.store.write.StoreWriter;
import org.jspecify.annotations.Nullable;

/** One format's way into the store. */
public final class StoreSink implements GuideSink, GuideTransaction {
  private final String format;
  private final StoreWriter writer;
  private final CommitBatcher commits;
  private final FormatRegistry formats;
  private final OriginTracker tracker;
  private final Findings findings;
  private final ReceiverClock clock;
  private final UnaryOperator<String> origins;
  private final Supplier<Optional<GuideAudit>> audit;
  private QueryTime now = QueryTime.UNKNOWN;

  public StoreSink(
      String format,
      StoreWriter writer,
      CommitBatcher commits,
      FormatRegistry formats,
      OriginTracker tracker,
      Findings findings,
      ReceiverClock clock,
      UnaryOperator<String> origins,
      Supplier<Optional<GuideAudit>> audit) {
    this.audit = audit;
    this.tracker = tracker;
    this.findings = findings;
    this.format = format;
    this.writer = writer;
    this.commits = commits;
    this.formats = formats;
    this.clock = clock;
    this.origins = origins;
  }

  @Override
  public void atomically(Work work) throws IOException {
    now = QueryTime.at(clock.confirmedNow());
    commits.atomically(
        () -> {
          work.run(this);
          writer
              .fragments()
              .takeRestarts()
              .forEach((origin, sign) -> findings.report(GuideFinding.RESTART, origin, sign));
        });
  }

  @Override
  public OriginRecency heard(String origin) throws IOException {
    return tracker.heard(origin);
  }

  @Override
  public void carries(String place, Set<String> carried) throws IOException {
    if (!carried.isEmpty()) {
      tracker.carry(Collections.singletonMap(place, carried));
    }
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
  public boolean isSeen(long fingerprint) {
    return writer.isSeen(fingerprint);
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
  public void offer(FragmentRecord record, Fragment decoded) throws IOException {
    offer(record, decoded, CarryingObject.NONE);
  }

  @Override
  public void offer(FragmentRecord record, Fragment decoded, CarryingObject carrier)
      throws IOException {
    if (!tracker.origins().contains(record.key().origin())) {
      tracker.heard(record.key().origin());
    }
    commits.count();
    audit().ifPresent(auditor -> auditor.carried(decoded));
    writer.fragments().offer(new StoredFragment(format, record), decoded, now, carrier);
  }

  @Override
  public Optional<FragmentRecord> newest(Key key) throws IOException {
    return writer.fragments().newest(key).map(StoredFragment::record);
  }

  @Override
  public void delete(Key key, long version) throws IOException {
    audit().ifPresent(auditor -> auditor.deleted(key));
    writer.fragments().delete(key, version, now);
  }

  @Override
  public void markStale(Key key, long version) throws IOException {
    writer.fragments().markStale(key, version);
  }

  @Override
  public FragmentDeclarations declare(Key descriptor) throws IOException {
    tracker.heard(descriptor.origin());
    FragmentDeclarations list = writer.declare(descriptor, now);
    return audit()
        .<FragmentDeclarations>map(auditor -> new AuditedDeclarations(list, descriptor, auditor))
        .orElse(list);
  }

  @Override
  public Optional<GuideAudit> audit() {
    return audit.get();
  }

  @Override
  public void keepPreamble(Key descriptor, byte[] bytes, Set<Instant> boundaries)
      throws IOException {
    DescriptorMetadataTable.keep(
        writer, DescriptorMetadataTable.of(format, descriptor, bytes), boundaries);
  }

  @Override
  public CarriedFragments carry(Key object) throws IOException {
    tracker.heard(object.origin());
    CarriedFragments carried = writer.carry(format, object, now);
    return new CarriedFragments() {
      @Override
      public boolean put(FragmentRecord record, Fragment decoded) throws IOException {
        commits.count();
        audit().ifPresent(auditor -> auditor.carried(decoded));
        return carried.put(record, decoded);
      }

      @Override
      public void keep(Key key, int context) throws IOException {
        carried.keep(key, context);
      }

      @Override
      public void finish(long mark, String carrier) throws IOException {
        carried.finish(mark, carrier);
      }
    };
  }

  @Override
  public boolean holds(Key key, int context) throws IOException {
    return writer.holds(key, context);
  }

  @Override
  public Map<String, Map<String, Long>> marks(String origin) throws IOException {
    return writer.marks(origin);
  }

  @Override
  public long defer(byte[] bytes) throws IOException {
    return writer.deferred().defer(bytes);
  }

  @Override
  public Optional<byte[]> takeDeferred(long ticket) throws IOException {
    return writer.deferred().take(ticket);
  }

  @Override
  public OptionalInt declaredOperation(Key key, long version) throws IOException {
    return writer.declaredOperation(key, version);
  }

  @Override
  public void retainDescriptors(String origin, String carrier, Set<String> ids) throws IOException {
    writer.retainDescriptors(origin, carrier, ids, now);
    audit().ifPresent(auditor -> auditor.retained(origin, carrier, ids));
  }

  @Override
  public void bind(long transportId, Key key, @Nullable Instant until) throws IOException {
    writer.bind(transportId, key, until);
  }

  @Override
  public Optional<String> bound(String origin, long transportId) throws IOException {
    return writer.bound(origin, transportId, now);
  }

  @Override
  public void keepPicture(String origin, String location, byte[] bytes) throws IOException {
    writer.keepPicture(origin, location, bytes);
  }

  @Override
  public void keepFetchedPicture(String origin, String url, byte[] bytes) throws IOException {
    writer.keepFetchedPicture(origin, url, bytes);
  }

  @Override
  public boolean hasPicture(String origin, String url) throws IOException {
    return writer.hasPicture(origin, url);
  }

  @Override
  public List<String> previews(String origin, int most) throws IOException {
    return writer.previews(origin, format, most);
  }

  @Override
  public boolean lacks(Key key) throws IOException {
    return writer.lacks(key, now);
  }

  @Override
  public void setSeen(long fingerprint, boolean seen) throws IOException {
    writer.setSeen(fingerprint, seen);
  }

  @Override
  public void merge(String from, String into) throws IOException {
    if (from.equals(into)) {
      return;
    }
    audit().ifPresent(auditor -> auditor.merged(from, into));
    writer.merge(from, into, formats::decode, now);
    tracker.forget(from);
  }

  @Override
  public Map<String, DescriptorPresence> presences(String origin, String carrier)
      throws IOException {
    return writer.presences(origin, carrier);
  }

  @Override
  public void keepPresence(Key descriptor, DescriptorPresence presence) throws IOException {
    writer.keepPresence(descriptor, presence);
  }

  @Override
  public Set<Integer> undeclared(String origin) throws IOException {
    return writer.undeclared(origin);
  }

  @Override
  public void dropUndeclared(String origin, Set<Integer> objects) throws IOException {
    writer.dropUndeclared(origin, objects);
  }

  @Override
  public void forgetSeen(int object) throws IOException {
    writer.forgetSeen(fingerprint -> (int) fingerprint == object);
  }

  @Override
  public void forgetAllSeen() throws IOException {
    writer.forgetSeen(fingerprint -> true);
  }
}
