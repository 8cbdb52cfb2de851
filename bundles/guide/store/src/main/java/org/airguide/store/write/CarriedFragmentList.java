package org.airguide.store.write;

import java.io.IOException;
import java.util.OptionalLong;
import org.airguide.api.format.FragmentRecord;
import org.airguide.api.model.Key;
import org.airguide.api.model.Span;
import org.airguide.base.bytes.KeyHash;
import org.airguide.store.StoredFragment;
import org.airguide.store.block.DeclaredTerms;
import org.airguide.store.block.FragmentIndex;

/** Keeps the versions held of an object's fragments equal to those that it carries. */
public final class CarriedFragmentList {
  private static final DeclaredTerms WANTED = new DeclaredTerms(Span.ALWAYS, -1, "", true);

  private final FragmentWriter fragments;
  private final DeclarationList list;
  private final String format;

  CarriedFragmentList(FragmentWriter fragments, String format, DeclarationList list) {
    this.fragments = fragments;
    this.format = format;
    this.list = list;
  }

  /** The version that was stored with this context, even if it is withdrawn. */
  static OptionalLong versionWith(FragmentWriter fragments, Key key, int context)
      throws IOException {
    return fragments.versions(key).stream()
        .filter(held -> held.hasBody && held.context() == context)
        .mapToLong(held -> held.version)
        .findFirst();
  }

  /** Tells whether it has displaced other bytes of its version, which another object carries. */
  public boolean put(FragmentRecord record, FragmentIndex index) throws IOException {
    long hash = KeyHash.of(record.key().id());
    boolean displaced =
        fragments.put(new StoredFragment(format, record), index, list.firstNewBlock);
    list.add(hash, record.version(), 0, WANTED);
    return displaced && list.isInAnother(hash, record.version());
  }

  public void keep(Key key, int context) throws IOException {
    OptionalLong version = versionWith(fragments, key, context);
    if (version.isPresent()) {
      list.add(KeyHash.of(key.id()), version.getAsLong(), 0, WANTED);
    }
  }

  public void drop(String id) throws IOException {
    list.drop(KeyHash.of(id));
  }

  /** Finishes with the last issue's other fragments still in the list. */
  public void finishAmendment() throws IOException {
    list.finishAmendment();
  }

  public void finish(long mark, String carrier) throws IOException {
    list.finish(mark, carrier);
  }
}
