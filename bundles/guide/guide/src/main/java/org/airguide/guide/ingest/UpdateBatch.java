package org.airguide.guide.ingest;

import static org.airguide.base.bytes.MalformedException.checkLimit;

import java.io.IOException;
import java.time.Instant;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.airguide.api.format.FragmentRecord;
import org.airguide.api.format.GuideAudit;
import org.airguide.api.format.versioned.CarryingObject;
import org.airguide.api.format.versioned.Declaration;
import org.airguide.api.format.versioned.VersionedBatch;
import org.airguide.api.model.Fragment;
import org.airguide.api.model.Key;
import org.airguide.api.model.Span;
import org.airguide.base.bytes.KeyHash;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.bytes.SerialNumbers;
import org.airguide.store.DescriptorMetadataTable;
import org.airguide.store.StoredFragment;
import org.airguide.store.block.DeclaredTerms;
import org.airguide.store.block.FragmentIndex;
import org.airguide.store.part.FieldReader;
import org.airguide.store.read.QueryTime;
import org.airguide.store.read.StoreSnapshot;
import org.airguide.store.write.DeclarationList;
import org.airguide.store.write.StoreWriter;
import org.jspecify.annotations.Nullable;

/** Gathers the changes of one unit or descriptor, and applies them under the rules of versions. */
final class UpdateBatch implements VersionedBatch {
  private static final int MAX_LINES = 1_000_000;
  private static final int MAX_PROVIDER_CHARACTERS = 16_000_000;

  private static final int OFFER = 0;
  private static final int DELETE = 1;
  private static final int STALE = 2;
  private static final int LINE = 3;
  private static final int NOTE = 4;
  private static final int PICTURE = 5;

  private final StoreSink store;
  private final String origin;
  private final BatchEntries entries;
  private final Optional<GuideAudit> audit;

  /** The version of each id that is declared, for an audit alone. */
  private final Map<String, Long> declared = new LinkedHashMap<>();

  private boolean offers;
  private int lines;
  private long providerCharacters;

  UpdateBatch(StoreSink store, String origin) {
    this.store = store;
    this.origin = origin;
    this.entries = new BatchEntries(store.commits.spareChunks);
    this.audit = store.audit();
  }

  @Override
  public void offer(FragmentRecord record, Fragment decoded, boolean carried) {
    offers = true;
    audit.ifPresent(auditor -> auditor.carried(decoded));
    entries.addFragment(OFFER, record, decoded).u8(carried ? 1 : 0);
  }

  @Override
  public void delete(String id, long version) {
    audit.ifPresent(auditor -> auditor.deleted(new Key(origin, id)));
    entries.add(DELETE).text(id).varint(version);
  }

  @Override
  public void markStale(String id, long version) {
    entries.add(STALE).text(id).varint(version);
  }

  @Override
  public void declare(Declaration line, int unit) throws MalformedException {
    checkLimit(++lines, MAX_LINES, "fragments in one descriptor");
    for (String code : line.providers()) {
      providerCharacters += code.length();
    }
    checkLimit(
        providerCharacters,
        MAX_PROVIDER_CHARACTERS,
        "characters of operators' codes over all its fragments");
    if (audit.isPresent()) {
      declared.merge(
          line.id(),
          line.version(),
          (one, other) -> SerialNumbers.isAfter(other, one, 32) ? other : one);
    }
    String providers = line.providers().isEmpty() ? "" : String.join("\n", line.providers());
    new DeclaredTerms(line.validity(), line.operation(), providers, line.isWanted())
        .write(
            entries.add(LINE).fixed(8, KeyHash.of(line.id())).varint(line.version()).signed(unit));
  }

  @Override
  public void putNote(long number, String note, @Nullable Instant until) {
    entries.add(NOTE).signed(number).text(note).span(new Span(null, until));
  }

  @Override
  public void addPicture(String location, byte[] bytes) {
    entries.add(PICTURE).text(StoreSnapshot.pictureName(location)).bytes(bytes);
  }

  @Override
  public void addFetchedPicture(String url, byte[] bytes) {
    entries.add(PICTURE).text(url.trim()).bytes(bytes);
  }

  @Override
  public void apply(CarryingObject carrier) throws IOException {
    entries.check();
    if (offers) {
      store.tracker.heardAtLeastOnce(origin);
    }
    if (!entries.isEmpty()) {
      store.change(now -> entries.play((kind, in) -> play(kind, in, carrier, now)));
    }
  }

  @Override
  public Set<Integer> replace(
      String id, String carrier, long version, byte[] metadata, Set<Instant> boundaries)
      throws IOException {
    entries.check();
    store.tracker.heard(origin);
    Key descriptor = new Key(origin, id);
    return store.change(
        Collections.emptySet(),
        now -> {
          DeclarationList list = store.writer.declare(descriptor, now);
          entries.play(
              (kind, in) -> {
                if (kind == LINE) {
                  list.add(in.fixed(8), in.varint(), (int) in.signed(), new DeclaredTerms(in));
                } else {
                  play(kind, in, CarryingObject.NONE, now);
                }
              });
          Set<Integer> lacking = list.finish(version, carrier);
          audit.ifPresent(auditor -> auditor.declared(descriptor, carrier, declared));
          DescriptorMetadataTable.keep(
              store.writer, store.format, descriptor, metadata, boundaries);
          return lacking;
        });
  }

  @Override
  public void close() throws IOException {
    entries.close();
  }

  private void play(int kind, FieldReader in, CarryingObject carrier, QueryTime now)
      throws IOException {
    StoreWriter writer = store.writer;
    switch (kind) {
      case OFFER:
        FragmentRecord record = BatchEntries.readRecord(in, origin);
        store.commits.count();
        writer
            .fragments()
            .offer(
                new StoredFragment(store.format, record),
                FragmentIndex.read(in),
                now,
                in.u8() == 1 ? carrier : CarryingObject.NONE);
        break;
      case DELETE:
        writer.fragments().delete(new Key(origin, in.text()), in.varint(), now);
        break;
      case STALE:
        writer.fragments().markStale(new Key(origin, in.text()), in.varint());
        break;
      case NOTE:
        writer.putNote(origin, in.signed(), in.text(), in.span().end().orElse(null));
        break;
      case PICTURE:
        writer.keepPicture(origin, in.text(), in.bytes());
        break;
      default:
        throw new IllegalStateException("only a descriptor's batch may declare");
    }
  }
}
