package org.airguide.store;

import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import org.airguide.api.format.Carriage;
import org.airguide.api.format.FragmentRecord;
import org.airguide.api.model.Fragment;
import org.airguide.api.model.Span;
import org.airguide.wire.Hash;
import org.airguide.wire.Serial;

/**
 * Applies the rules of versions (OMA BCAST Service Guide 1.1, 5.5) to the fragments that one object
 * brings. Where they would keep what has left the air, the object's carriage decides.
 */
final class Offer {
  /** The versions of one fragment held at once: one in force, and the rest waiting. */
  private static final int MAX_VERSIONS = 4;

  final Carriage carriage;

  private final Sql sql;
  private final Records records;

  /** An object does not contest itself: of its own copies the first, or the highest, counts. */
  private final long firstRow;

  private final BitSet repeatedRows = new BitSet();

  Offer(Sql sql, Records records, Carriage carriage) throws IOException {
    this.sql = sql;
    this.records = records;
    this.carriage = carriage;
    this.firstRow = records.nextRow();
  }

  /** Keeps a fragment if it is news, and drops the versions that can never be in force again. */
  void take(Stored stored, Fragment fragment, Moment now) throws IOException {
    FragmentRecord record = stored.record();
    List<Held> held = records.versions(record.key());
    if (held.stream().anyMatch(other -> other.withdrawn)) {
      Held newest = held.get(held.size() - 1);
      if (!Serial.isAfter(record.version(), newest.version, 32)) {
        keepWithdrawn(stored, fragment, newest);
        return;
      }
      for (Held other : held) {
        records.replace(other);
      }
      held.clear();
    }
    if (held.isEmpty()) {
      records.insert(stored, fragment, null, carriage.object());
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
    List<Held> left = new ArrayList<>();
    for (Held other : held) {
      if (other.missed != null && Serial.isAfter(other.missed, record.version(), 32)) {
        missed = other.missed;
      }
      boolean over = !other.isAfter(record.version()) && replaces(validity, other.validity, now);
      if (over) {
        displace(other);
      }
      if (over && !(mayWait && other.declared && !other.gone && other.missed == null)) {
        records.replace(other);
      } else {
        left.add(other);
      }
    }
    records.changed().mattersNow();
    if (left.size() >= MAX_VERSIONS) {
      records.remove(left.get(1));
    }
    records.insert(stored, fragment, missed, carriage.object());
  }

  /**
   * Takes the versions that are no older out of those held, if the carriage lets it, and tells
   * whether the fragment is then to be kept.
   */
  private boolean overrule(List<Held> held, FragmentRecord record, Span validity, Moment now)
      throws IOException {
    for (int i = held.size() - 1; i >= 0; i--) {
      Held other = held.get(i);
      boolean higher = other.isAfter(record.version());
      if (higher
          ? !replaces(other.validity, validity, now)
          : Serial.isAfter(record.version(), other.version, 32)) {
        continue;
      }
      if (other.row >= firstRow || repeatedRows.get(bitOf(other))) {
        if (!higher && !other.gone && !records.isSame(other, record)) {
          carriage.conflicts(record);
        }
        return false;
      }
      if (!higher && (other.gone || isRepeat(other, record))) {
        return false;
      }
      if (higher && (other.gone || (other.declared && !carriage.contestsDeclarations()))) {
        carriage.barredBy(other.unit);
        return false;
      }
      if (!carriage.replaces(other.unit, !higher)) {
        if (!higher) {
          carriage.conflicts(record);
        }
        return false;
      }
      records.noteRestart(
          record.key(),
          higher
              ? "version "
                  + record.version()
                  + " is taken, since "
                  + other.version
                  + " has left the air"
              : "it has changed, though its version is still " + record.version());
      displace(other);
      records.changed().mattersNow();
      records.replace(other);
      held.remove(i);
    }
    return true;
  }

  /** Whether the bytes are those held. An undeclared fragment then lasts as long as this object. */
  private boolean isRepeat(Held held, FragmentRecord record) throws IOException {
    if (!records.isSame(held, record)) {
      return false;
    }
    repeatedRows.set(bitOf(held));
    if (!held.declared && held.unit != carriage.object() && carriage.object() != 0) {
      sql.update("UPDATE record SET unit = ? WHERE key = ?", carriage.object(), held.row);
    }
    return true;
  }

  /** Keeps a version that has been withdrawn, hidden, in case it is declared again. */
  private void keepWithdrawn(Stored stored, Fragment fragment, Held old) throws IOException {
    if (old.version != stored.record().version()) {
      carriage.barredBy(old.unit);
    } else if (old.withdrawn && (old.isTrace || !records.isSame(old, stored.record()))) {
      long row = records.insert(stored, fragment, null, carriage.object());
      sql.update(
          "UPDATE record SET gone = (SELECT gone FROM record WHERE key = ?) WHERE key = ?",
          old.row,
          row);
      displace(old);
      records.transitions().retire(old);
    }
  }

  private void displace(Held held) {
    records.noteEmptied(held.unit);
    carriage.displaced(held.unit);
  }

  private Optional<Span> declaredValidity(FragmentRecord record) throws IOException {
    return sql
        .list(
            "SELECT valid_from, valid_to FROM declared WHERE origin = ? AND hash = ? AND version = ?",
            row -> new Span(Sql.time(row, 1), Sql.time(row, 2)),
            records.origin(record.key().origin()),
            Hash.of(record.key().id()),
            record.version())
        .stream()
        .reduce(Held::widest);
  }

  /** Counts back from the newest row, so that the set stays as small as the store. */
  private int bitOf(Held held) {
    return (int) ((firstRow - held.row) & 0x3F_FFFF);
  }

  /** Whether a newer version leaves an older one no time in force. */
  private static boolean replaces(Span newer, Span older, Moment now) {
    return now.hasBegun(newer) || Moment.at(older.start()).hasBegun(newer);
  }
}
