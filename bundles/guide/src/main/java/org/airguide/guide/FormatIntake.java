package org.airguide.guide;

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
import org.airguide.api.format.Audit;
import org.airguide.api.format.Cargo;
import org.airguide.api.format.Carriage;
import org.airguide.api.format.Changes;
import org.airguide.api.format.Declarations;
import org.airguide.api.format.FragmentRecord;
import org.airguide.api.format.Intake;
import org.airguide.api.format.Presence;
import org.airguide.api.format.Recency;
import org.airguide.api.model.Fragment;
import org.airguide.api.model.Key;
import org.airguide.api.time.ReceiverClock;
import org.airguide.store.Moment;
import org.airguide.store.Preambles;
import org.airguide.store.StoreWriter;
import org.airguide.store.Stored;
import org.jspecify.annotations.Nullable;

/** One format's way into the store. */
final class FormatIntake implements Intake, Changes {
  private final String format;
  private final StoreWriter writer;
  private final Ledger ledger;
  private final Formats formats;
  private final Reach reach;
  private final Findings findings;
  private final ReceiverClock clock;
  private final UnaryOperator<String> origins;
  private final Supplier<Optional<Audit>> audit;
  private Moment now = Moment.UNKNOWN;

  FormatIntake(
      String format,
      StoreWriter writer,
      Ledger ledger,
      Formats formats,
      Reach reach,
      Findings findings,
      ReceiverClock clock,
      UnaryOperator<String> origins,
      Supplier<Optional<Audit>> audit) {
    this.audit = audit;
    this.reach = reach;
    this.findings = findings;
    this.format = format;
    this.writer = writer;
    this.ledger = ledger;
    this.formats = formats;
    this.clock = clock;
    this.origins = origins;
  }

  @Override
  public void atomically(Work work) throws IOException {
    now = Moment.at(clock.confirmedNow());
    ledger.atomically(
        () -> {
          work.run(this);
          writer
              .records()
              .takeRestarts()
              .forEach((origin, sign) -> findings.report(GuideFinding.RESTART, origin, sign));
        });
  }

  @Override
  public Recency heard(String origin) throws IOException {
    return reach.heard(origin);
  }

  @Override
  public void carries(String place, Set<String> carried) throws IOException {
    if (!carried.isEmpty()) {
      reach.carry(Collections.singletonMap(place, carried));
    }
  }

  @Override
  public void commit() throws IOException {
    ledger.commit();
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
    ledger.awaiting(format, descriptors);
  }

  @Override
  public void answered(EntryPoint entryPoint) {
    ledger.answered(entryPoint);
  }

  @Override
  public void offer(FragmentRecord record, Fragment decoded) throws IOException {
    offer(record, decoded, Carriage.NONE);
  }

  @Override
  public void offer(FragmentRecord record, Fragment decoded, Carriage carriage) throws IOException {
    if (!reach.origins().contains(record.key().origin())) {
      reach.heard(record.key().origin());
    }
    ledger.count();
    audit().ifPresent(auditor -> auditor.carried(decoded));
    writer.records().offer(new Stored(format, record), decoded, now, carriage);
  }

  @Override
  public Optional<FragmentRecord> newest(Key key) throws IOException {
    return writer.records().newest(key).map(Stored::record);
  }

  @Override
  public void delete(Key key, long version) throws IOException {
    audit().ifPresent(auditor -> auditor.deleted(key));
    writer.records().delete(key, version, now);
  }

  @Override
  public void markStale(Key key, long version) throws IOException {
    writer.records().markStale(key, version);
  }

  @Override
  public Declarations declare(Key descriptor) throws IOException {
    reach.heard(descriptor.origin());
    Declarations list = writer.declare(descriptor, now);
    return audit()
        .<Declarations>map(auditor -> new AuditedDeclarations(list, descriptor, auditor))
        .orElse(list);
  }

  @Override
  public Optional<Audit> audit() {
    return audit.get();
  }

  @Override
  public void keepPreamble(Key descriptor, byte[] bytes, Set<Instant> boundaries)
      throws IOException {
    Preambles.keep(writer, Preambles.of(format, descriptor, bytes), boundaries);
  }

  @Override
  public Cargo carry(Key object) throws IOException {
    reach.heard(object.origin());
    Cargo cargo = writer.carry(format, object, now);
    return new Cargo() {
      @Override
      public boolean put(FragmentRecord record, Fragment decoded) throws IOException {
        ledger.count();
        audit().ifPresent(auditor -> auditor.carried(decoded));
        return cargo.put(record, decoded);
      }

      @Override
      public void keep(Key key, int context) throws IOException {
        cargo.keep(key, context);
      }

      @Override
      public void finish(long mark, String carrier) throws IOException {
        cargo.finish(mark, carrier);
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
  public long park(byte[] bytes) throws IOException {
    return writer.parking().park(bytes);
  }

  @Override
  public Optional<byte[]> unpark(long ticket) throws IOException {
    return writer.parking().take(ticket);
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
    reach.forget(from);
  }

  @Override
  public Map<String, Presence> presences(String origin, String carrier) throws IOException {
    return writer.presences(origin, carrier);
  }

  @Override
  public void keepPresence(Key descriptor, Presence presence) throws IOException {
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
