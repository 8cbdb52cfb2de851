package org.airguide.guide.ingest;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.airguide.api.format.FragmentRecord;
import org.airguide.api.format.GuideBatch;
import org.airguide.api.model.Fragment;
import org.airguide.api.model.Key;
import org.airguide.base.io.IoConsumer;
import org.airguide.base.io.IoFunction;
import org.airguide.store.block.FragmentIndex;
import org.airguide.store.part.FieldReader;
import org.airguide.store.read.QueryTime;
import org.airguide.store.read.StoreSnapshot;
import org.airguide.store.write.CarriedFragmentList;

/** Gathers one issue of a list, and puts it in the store in place of the last. */
final class ListBatch implements GuideBatch {
  private static final int PUT = 0;
  private static final int KEEP = 1;
  private static final int PICTURE = 2;
  private static final int DROP = 3;
  private static final int MAX_CONFLICTS = 100;

  private final StoreSink store;
  private final String origin;
  private final BatchEntries entries;

  ListBatch(StoreSink store, String origin) {
    this.store = store;
    this.origin = origin;
    this.entries = new BatchEntries(store.commits.spareChunks);
  }

  @Override
  public void put(FragmentRecord record, Fragment decoded) {
    store.audit().ifPresent(audit -> audit.carried(decoded));
    entries.addFragment(PUT, record, decoded);
  }

  @Override
  public void keep(String id, int context) {
    entries.add(KEEP).text(id).signed(context);
  }

  @Override
  public void addPicture(String location, byte[] bytes) {
    entries.add(PICTURE).text(StoreSnapshot.pictureName(location)).bytes(bytes);
  }

  @Override
  public List<Key> replace(String name, String carrier, long version) throws IOException {
    return apply(
        now -> store.writer.carry(store.format, new Key(origin, name), now),
        list -> list.finish(version, carrier));
  }

  @Override
  public void drop(String id) {
    entries.add(DROP).text(id);
  }

  @Override
  public void amend(String name, String carrier, byte[] note) throws IOException {
    apply(
        now -> store.writer.amend(store.format, new Key(origin, name), now, carrier, note),
        CarriedFragmentList::finishAmendment);
  }

  private List<Key> apply(
      IoFunction<QueryTime, CarriedFragmentList> start, IoConsumer<CarriedFragmentList> finish)
      throws IOException {
    entries.check();
    store.tracker.heard(origin);
    List<Key> conflicts = new ArrayList<>();
    store.change(
        now -> {
          CarriedFragmentList list = start.apply(now);
          entries.play((kind, in) -> play(kind, in, list, conflicts));
          finish.accept(list);
        });
    return conflicts;
  }

  @Override
  public void close() throws IOException {
    entries.close();
  }

  private void play(int kind, FieldReader in, CarriedFragmentList list, List<Key> conflicts)
      throws IOException {
    if (kind == KEEP) {
      list.keep(new Key(origin, in.text()), (int) in.signed());
    } else if (kind == DROP) {
      list.drop(in.text());
    } else if (kind == PICTURE) {
      store.writer.keepPicture(origin, in.text(), in.bytes());
    } else {
      FragmentRecord record = BatchEntries.readRecord(in, origin);
      store.commits.count();
      if (list.put(record, FragmentIndex.read(in)) && conflicts.size() < MAX_CONFLICTS) {
        conflicts.add(record.key());
      }
    }
  }
}
