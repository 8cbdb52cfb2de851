package org.airguide.guide.ingest;

import static org.airguide.base.bytes.MalformedException.checkLimit;

import java.io.DataInput;
import java.io.DataOutput;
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
import org.airguide.base.io.DataFields;
import org.airguide.base.io.IoConsumer;
import org.airguide.store.DescriptorMetadataTable;
import org.airguide.store.StoredFragment;
import org.airguide.store.block.DeclaredTerms;
import org.airguide.store.block.FragmentIndex;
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
  private final BatchEntries entries = new BatchEntries();
  private final Optional<GuideAudit> audit;

  /** The version of each id that is declared, for an audit alone. */
  private final Map<String, Long> declared = new LinkedHashMap<>();

  private boolean offers;
  private int lines;
  private long providerCharacters;

  UpdateBatch(StoreSink store, String origin) {
    this.store = store;
    this.origin = origin;
    this.audit = store.audit();
  }

  @Override
  public void offer(FragmentRecord record, Fragment decoded, boolean carried) {
    offers = true;
    audit.ifPresent(auditor -> auditor.carried(decoded));
    entries.add(
        OFFER,
        out -> {
          BatchEntries.writeFragment(out, record, decoded);
          out.writeBoolean(carried);
        });
  }

  @Override
  public void delete(String id, long version) {
    audit.ifPresent(auditor -> auditor.deleted(new Key(origin, id)));
    entries.add(DELETE, textAndNumber(id, version));
  }

  @Override
  public void markStale(String id, long version) {
    entries.add(STALE, textAndNumber(id, version));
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
    entries.add(
        LINE,
        out -> {
          out.writeLong(KeyHash.of(line.id()));
          out.writeInt((int) line.version());
          out.writeInt(unit);
          DataFields.writeSpan(out, line.validity());
          out.writeByte(line.operation());
          DataFields.writeText(out, String.join("\n", line.providers()));
          out.writeBoolean(line.isWanted());
        });
  }

  @Override
  public void putNote(long number, String note, @Nullable Instant until) {
    entries.add(
        NOTE,
        out -> {
          out.writeLong(number);
          DataFields.writeText(out, note);
          DataFields.writeSpan(out, new Span(null, until));
        });
  }

  @Override
  public void addPicture(String location, byte[] bytes) {
    entries.add(PICTURE, BatchEntries.picture(StoreSnapshot.pictureName(location), bytes));
  }

  @Override
  public void addFetchedPicture(String url, byte[] bytes) {
    entries.add(PICTURE, BatchEntries.picture(url.trim(), bytes));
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
                  playLine(in, list);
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

  private static void playLine(DataInput in, DeclarationList list) throws IOException {
    list.add(
        in.readLong(),
        in.readInt() & 0xFFFF_FFFFL,
        in.readInt(),
        new DeclaredTerms(
            DataFields.readSpan(in), in.readByte(), DataFields.readText(in), in.readBoolean()));
  }

  private void play(int kind, DataInput in, CarryingObject carrier, QueryTime now)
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
                in.readBoolean() ? carrier : CarryingObject.NONE);
        break;
      case DELETE:
        writer.fragments().delete(new Key(origin, DataFields.readText(in)), in.readLong(), now);
        break;
      case STALE:
        writer.fragments().markStale(new Key(origin, DataFields.readText(in)), in.readLong());
        break;
      case NOTE:
        writer.putNote(
            origin,
            in.readLong(),
            DataFields.readText(in),
            DataFields.readSpan(in).end().orElse(null));
        break;
      case PICTURE:
        writer.keepPicture(origin, DataFields.readText(in), DataFields.readBytes(in));
        break;
      default:
        throw new IllegalStateException("only a descriptor's batch may declare");
    }
  }

  private static IoConsumer<DataOutput> textAndNumber(String text, long number) {
    return out -> {
      DataFields.writeText(out, text);
      out.writeLong(number);
    };
  }
}
