package org.airguide.analyser;

import org.airguide.base.bytes.KeyHash;
import org.airguide.base.collections.LongColumn;
import org.airguide.base.collections.LongSet;

/**
 * What is known of each id of one origin, in a row of 40 bytes. An object for each would not fit
 * the heap that receives the guide. Versions and transport ids have 32 bits on the air.
 */
final class AuditedIds {
  /** What has happened to an id. */
  enum Mark {
    CARRIED(0),
    DELETED(1),
    /** Some descriptor has named it, now or before. */
    DECLARED(2),
    /** The first list of some descriptor has, so that a complete guide needs it. */
    INITIAL(3),
    /** Another fragment has named it. */
    REFERENCED(4),
    /** It has been carried without a name. */
    NAMELESS(5);

    final long bit;

    Mark(int place) {
      bit = 1L << place;
    }
  }

  private static final long LOW = 0xFFFF_FFFFL;

  private final SpilledTexts texts;
  private final LongSet hashes = new LongSet();

  // Each has two numbers of 32 bits.
  private final LongColumn idAndMarks = new LongColumn();
  private final LongColumn versionAndDigest = new LongColumn();
  private final LongColumn placeAndTransportId = new LongColumn();

  AuditedIds(SpilledTexts texts) {
    this.texts = texts;
  }

  int size() {
    return hashes.size();
  }

  /** Its row, or -1. */
  int find(String id) {
    return hashes.indexOf(KeyHash.of(id));
  }

  /** Gives a row to an id that has none. */
  int add(String id) {
    int row = hashes.size();
    hashes.add(KeyHash.of(id));
    idAndMarks.set(row, texts.add(id) << 32);
    return row;
  }

  /** Gives the row of another origin's id, which adds to what is known here. */
  int absorb(AuditedIds other, int theirs) {
    if (hashes.add(other.hashes.get(theirs))) {
      idAndMarks.set(hashes.size() - 1, other.idAndMarks.get(theirs) & ~LOW);
    }
    int row = hashes.indexOf(other.hashes.get(theirs));
    if (!is(row, Mark.CARRIED)
        && (other.is(theirs, Mark.CARRIED) || placeAndTransportId.get(row) == 0)) {
      versionAndDigest.set(row, other.versionAndDigest.get(theirs));
      placeAndTransportId.set(row, other.placeAndTransportId.get(theirs));
    }
    idAndMarks.set(row, idAndMarks.get(row) | (other.idAndMarks.get(theirs) & LOW));
    return row;
  }

  String id(int row) {
    return texts.get(idAndMarks.get(row) >>> 32);
  }

  boolean is(int row, Mark mark) {
    return (idAndMarks.get(row) & mark.bit) != 0;
  }

  void mark(int row, Mark mark) {
    idAndMarks.set(row, idAndMarks.get(row) | mark.bit);
  }

  /** Notes the newest version that has been carried, which undoes a deletion. */
  void carry(int row, long version, int digest) {
    versionAndDigest.set(row, version << 32 | (digest & LOW));
    idAndMarks.set(row, idAndMarks.get(row) & ~Mark.DELETED.bit);
    mark(row, Mark.CARRIED);
  }

  long version(int row) {
    return versionAndDigest.get(row) >>> 32;
  }

  int digest(int row) {
    return (int) versionAndDigest.get(row);
  }

  /** The object that last declared or carried it, or the empty text. */
  String place(int row) {
    return texts.get(placeAndTransportId.get(row) >>> 32);
  }

  /** The first that it had, or 0. */
  long transportId(int row) {
    return placeAndTransportId.get(row) & LOW;
  }

  /** Takes a place by its number among the texts. */
  void setPlace(int row, long place, long transportId) {
    long first = transportId(row);
    placeAndTransportId.set(row, place << 32 | (first == 0 ? transportId & LOW : first));
  }
}
