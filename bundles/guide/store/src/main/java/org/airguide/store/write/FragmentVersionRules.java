package org.airguide.store.write;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.airguide.api.format.FragmentRecord;
import org.airguide.api.format.versioned.CarryingObject;
import org.airguide.api.model.Key;
import org.airguide.api.model.Span;
import org.airguide.base.bytes.KeyHash;
import org.airguide.base.bytes.SerialNumbers;
import org.airguide.store.StoredFragment;
import org.airguide.store.block.DeclaredLine;
import org.airguide.store.block.FragmentIndex;
import org.airguide.store.block.HeldVersion;
import org.airguide.store.block.RecordState;
import org.airguide.store.block.RowSet;
import org.airguide.store.read.QueryTime;

/**
 * Applies the rules of versions (OMA BCAST Service Guide 1.1, 5.5) to the fragments that one object
 * brings. Where they would keep what has left the air, the object's carriage decides.
 */
final class FragmentVersionRules {
  /** The versions of one fragment held at once: one in force, and the rest waiting. */
  private static final int MAX_VERSIONS = 4;

  final CarryingObject carrier;

  private final FragmentWriter fragments;

  /** An object does not contest itself: of its own copies the first, or the highest, counts. */
  private final long firstRow;

  private final RowSet repeatedRows = new RowSet();

  /** The state of what it brings. */
  private final RecordState fresh;

  FragmentVersionRules(FragmentWriter fragments, CarryingObject carrier) throws IOException {
    this.fragments = fragments;
    this.carrier = carrier;
    this.firstRow = fragments.blocks.nextRow();
    this.fresh = new RecordState(carrier.object(), null, null);
  }

  /** Keeps a fragment if it is news, and drops the versions that can never be in force again. */
  void take(StoredFragment stored, FragmentIndex index, QueryTime now) throws IOException {
    FragmentRecord record = stored.record();
    List<HeldVersion> held = fragments.versions(record.key());
    if (!held.isEmpty() && held.stream().anyMatch(other -> other.withdrawn)) {
      HeldVersion newest = held.get(held.size() - 1);
      if (!SerialNumbers.isAfter(record.version(), newest.version, 32)) {
        keepWithdrawn(stored, index, newest);
        return;
      }
      for (HeldVersion other : held) {
        fragments.replace(other);
      }
      held.clear();
    }
    if (held.isEmpty()) {
      fragments.insert(stored, index, fresh);
      return;
    }
    Optional<Span> lent = declaredValidity(record);
    Span validity = record.validity().orElse(lent.orElse(Span.ALWAYS));
    if (!overrule(held, record, validity, now)) {
      return;
    }
    // Its declaration is still to come, and may say that the declared version runs on for now.
    boolean mayWait = !lent.isPresent() && !validity.start().isPresent();
    Long missed = null;
    List<HeldVersion> left = new ArrayList<>();
    for (HeldVersion other : held) {
      if (other.state.missed != null
          && SerialNumbers.isAfter(other.state.missed, record.version(), 32)) {
        missed = other.state.missed;
      }
      boolean over = !other.isAfter(record.version()) && replaces(validity, other.validity(), now);
      if (over) {
        displace(other);
      }
      if (over && !(mayWait && other.isDeclared() && !other.gone && other.state.missed == null)) {
        fragments.replace(other);
      } else {
        left.add(other);
      }
    }
    fragments.changed().mattersNow();
    if (left.size() >= MAX_VERSIONS) {
      fragments.remove(left.get(1));
    }
    fragments.insert(stored, index, fresh.withMissed(missed));
  }

  /**
   * Takes the versions that are no older out of those held, if the carriage lets it, and tells
   * whether the fragment is then to be kept.
   */
  private boolean overrule(
      List<HeldVersion> held, FragmentRecord record, Span validity, QueryTime now)
      throws IOException {
    for (int i = held.size() - 1; i >= 0; i--) {
      HeldVersion other = held.get(i);
      boolean higher = other.isAfter(record.version());
      if (higher
          ? !replaces(other.validity(), validity, now)
          : SerialNumbers.isAfter(record.version(), other.version, 32)) {
        continue;
      }
      if (other.row >= firstRow || repeatedRows.contains(other.row)) {
        if (!higher && !other.gone && !other.hasBytesOf(record)) {
          carrier.conflicts(record);
        }
        return false;
      }
      if (!higher && (other.gone || isRepeat(other, record))) {
        return false;
      }
      if (higher && (other.gone || (other.isDeclared() && !carrier.contestsDeclarations()))) {
        carrier.barredBy(other.state.unit);
        return false;
      }
      if (!carrier.replaces(other.state.unit, !higher)) {
        if (!higher) {
          carrier.conflicts(record);
        }
        return false;
      }
      fragments.noteRestart(
          record.key(),
          higher
              ? "version "
                  + record.version()
                  + " is taken, since "
                  + other.version
                  + " has left the air"
              : "it has changed, though its version is still " + record.version());
      displace(other);
      fragments.changed().mattersNow();
      fragments.replace(other);
      held.remove(i);
    }
    return true;
  }

  /** Whether the bytes are those held. An undeclared fragment then lasts as long as this object. */
  private boolean isRepeat(HeldVersion held, FragmentRecord record) throws IOException {
    if (!held.hasBytesOf(record)) {
      return false;
    }
    repeatedRows.add(held.row);
    if (!held.isDeclared() && held.state.unit != carrier.object() && carrier.object() != 0) {
      fragments.blocks.update(held, state -> state.withUnit(carrier.object()));
    }
    return true;
  }

  /** Keeps a version that has been withdrawn, hidden, in case it is declared again. */
  private void keepWithdrawn(StoredFragment stored, FragmentIndex index, HeldVersion old)
      throws IOException {
    if (old.version != stored.record().version()) {
      carrier.barredBy(old.state.unit);
    } else if (old.withdrawn && !old.hasBytesOf(stored.record())) {
      fragments.insert(stored, index, fresh.withGone(old.state.gone, 0));
      displace(old);
      fragments.transitions().retire(old);
    }
  }

  private void displace(HeldVersion held) {
    fragments.noteEmptied(held.state.unit);
    carrier.displaced(held.state.unit);
  }

  private Optional<Span> declaredValidity(FragmentRecord record) throws IOException {
    Key key = record.key();
    return DeclaredLine.validityOf(
        fragments.records.declarations.of(
            fragments.origin(key.origin()), KeyHash.of(key.id()), record.version()));
  }

  /** Whether a newer version leaves an older one no time in force. */
  private static boolean replaces(Span newer, Span older, QueryTime now) {
    return now.hasBegun(newer) || QueryTime.at(older.start()).hasBegun(newer);
  }
}
