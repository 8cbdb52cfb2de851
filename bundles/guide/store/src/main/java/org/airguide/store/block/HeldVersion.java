package org.airguide.store.block;

import java.io.IOException;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.airguide.api.format.FragmentRecord;
import org.airguide.api.model.Key;
import org.airguide.api.model.Span;
import org.airguide.base.bytes.SerialNumbers;
import org.airguide.store.FragmentKind;
import org.airguide.store.StoredFragment;
import org.airguide.store.read.QueryTime;
import org.jspecify.annotations.Nullable;

/** One version of a fragment in the store, in the state that it had when it was looked up. */
public final class HeldVersion {
  /** Its block's key above its place there. Rows follow arrival. */
  public final long row;

  public final long origin;
  public final long hash;
  public final int kind;
  public final long version;
  public final Span own;
  public final RecordState state;
  public final boolean gone;

  /**
   * Whether it has gone but may come back: it still has its bytes, or is the trace of a version
   * that was declared and never came. What has gone otherwise was deleted.
   */
  public final boolean withdrawn;

  public final boolean hasBody;

  final FragmentBlock block;
  final int place;
  private final RecordTable records;
  private @Nullable Key key;
  private @Nullable List<DeclaredLine> lines;

  HeldVersion(
      RecordTable records, BlockRow owner, FragmentBlock block, int place, RecordState state) {
    this.records = records;
    this.block = block;
    this.place = place;
    this.state = state;
    row = (owner.key << FragmentBlock.PLACE_BITS) | place;
    origin = owner.origin;
    hash = block.hash(place);
    kind = block.kind(place);
    version = block.version(place);
    own = block.validity(place);
    gone = state.gone != null;
    hasBody = block.hasBody(place);
    withdrawn = gone && (hasBody || id().isEmpty());
  }

  /** The newest version that has begun, or else the oldest, unless it is deleted or not valid. */
  public static Optional<HeldVersion> inForce(List<HeldVersion> versions, QueryTime time)
      throws IOException {
    HeldVersion chosen = null;
    for (HeldVersion held : versions) {
      chosen = chosen == null || time.hasBegun(held.validity()) ? held : chosen;
    }
    return chosen == null || chosen.gone || time.hides(chosen.validity())
        ? Optional.empty()
        : Optional.of(chosen);
  }

  /** A trace has none, but for the one that it was looked up by. */
  public String id() {
    return key != null ? key.id() : block.id(place);
  }

  public Key key() throws IOException {
    if (key == null) {
      key = new Key(records.originName(origin), id());
    }
    return key;
  }

  public boolean is(FragmentKind wanted) {
    return kind == wanted.code;
  }

  public boolean isAfter(long otherVersion) {
    return SerialNumbers.isAfter(version, otherVersion, 32);
  }

  public boolean isReplaced() {
    return state.retired < 0;
  }

  /** Its own validity, with open ends filled from its declarations. */
  public Span validity() throws IOException {
    return records.declarations.mayLend()
        ? own.orElse(DeclaredLine.validityOf(lines()).orElse(Span.ALWAYS))
        : own;
  }

  /** The declarations of this very version. */
  public List<DeclaredLine> lines() throws IOException {
    if (lines == null) {
      lines =
          isReplaced() ? Collections.emptyList() : records.declarations.of(origin, hash, version);
    }
    return lines;
  }

  public boolean isDeclared() throws IOException {
    return !lines().isEmpty();
  }

  public SlotCursor slots() {
    return block.slots(place);
  }

  /** The ids that it names, and those of the services that it has slots on. */
  public Set<String> targets() {
    SlotCursor slots = slots();
    Set<String> targets = new LinkedHashSet<>(slots.references());
    while (slots.next()) {
      targets.add(slots.serviceId());
    }
    return targets;
  }

  public String format() {
    return block.format;
  }

  public int context() {
    return block.context(place);
  }

  /** Whether it can be read as a {@link StoredContent}. */
  public boolean hasSummary() {
    return block.hasSummary(place);
  }

  /** Whether it is a schedule that is known to have no distribution window. */
  public boolean presentsOnly() {
    return block.presentsOnly(place);
  }

  /** Its record with its bytes, even if it is withdrawn. */
  public StoredFragment load(Span validity) throws IOException {
    return record(validity, block.body(place));
  }

  /** Its record as its format handed it over, but with no bytes if it has gone. */
  public StoredFragment loadOwn() throws IOException {
    return gone ? record(own, new byte[0]) : load(own);
  }

  public boolean hasBytesOf(FragmentRecord record) {
    return hasBody
        && context() == record.context()
        && Arrays.equals(block.body(place), record.bytes());
  }

  /** Tells whether it is of this fragment, and then goes by that key. */
  boolean answersTo(Key wanted) {
    String id = block.id(place);
    boolean same = id.isEmpty() || id.equals(wanted.id());
    key = same ? wanted : key;
    return same;
  }

  private StoredFragment record(Span validity, byte[] bytes) throws IOException {
    return new StoredFragment(
        block.format,
        new FragmentRecord(key(), version, validity, state.missed != null, context(), bytes));
  }
}
