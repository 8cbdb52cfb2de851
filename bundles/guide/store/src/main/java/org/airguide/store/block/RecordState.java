package org.airguide.store.block;

import java.util.Objects;
import org.airguide.store.part.FieldReader;
import org.airguide.store.part.FieldWriter;
import org.jspecify.annotations.Nullable;

/** What changes of a record after its block is written. Most records of a block share one. */
public final class RecordState {
  /** The format's number for the object that brought it, or 0. */
  public final int unit;

  /** The newest version whose update could not be applied. */
  public final @Nullable Long missed;

  /** When it was deleted or withdrawn, in seconds since 1970, or 0 at an unknown time. */
  public final @Nullable Long gone;

  /**
   * The transition in which it was withdrawn, minus that in which it was replaced, or 0. No rule of
   * versions finds a replaced one, and no declaration applies to it.
   */
  public final long retired;

  /**
   * Whether another version has been held beside it. Most never have one, and then need not be
   * looked up in the index of ids once they are at hand.
   */
  public final boolean hadSibling;

  public RecordState(int unit, @Nullable Long missed, @Nullable Long gone) {
    this(unit, missed, gone, 0, false);
  }

  private RecordState(
      int unit, @Nullable Long missed, @Nullable Long gone, long retired, boolean hadSibling) {
    this.unit = unit;
    this.missed = missed;
    this.gone = gone;
    this.retired = retired;
    this.hadSibling = hadSibling;
  }

  public RecordState withUnit(int other) {
    return new RecordState(other, missed, gone, retired, hadSibling);
  }

  public RecordState withMissed(@Nullable Long version) {
    return new RecordState(unit, version, gone, retired, hadSibling);
  }

  public RecordState withGone(@Nullable Long time, long transition) {
    return new RecordState(unit, missed, time, transition, hadSibling);
  }

  public RecordState withSibling() {
    return new RecordState(unit, missed, gone, retired, true);
  }

  /** Whether it is the only record of its fragment that is not replaced. */
  boolean isAlone() {
    return !hadSibling && retired >= 0;
  }

  /** Writes a state, or that a record has been removed. */
  static void write(@Nullable RecordState state, FieldWriter out) {
    if (state == null) {
      out.u8(0);
      return;
    }
    out.u8(
        1
            | (state.missed == null ? 0 : 2)
            | (state.gone == null ? 0 : 4)
            | (state.hadSibling ? 8 : 0));
    out.signed(state.unit);
    if (state.missed != null) {
      out.varint(state.missed);
    }
    if (state.gone != null) {
      out.signed(state.gone).signed(state.retired);
    }
  }

  static @Nullable RecordState read(FieldReader in) {
    int flags = in.u8();
    if (flags == 0) {
      return null;
    }
    int unit = (int) in.signed();
    Long missed = (flags & 2) == 0 ? null : in.varint();
    Long gone = (flags & 4) == 0 ? null : in.signed();
    return new RecordState(unit, missed, gone, gone == null ? 0 : in.signed(), (flags & 8) != 0);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    if (!(other instanceof RecordState)) {
      return false;
    }
    RecordState that = (RecordState) other;
    return unit == that.unit
        && retired == that.retired
        && hadSibling == that.hadSibling
        && Objects.equals(missed, that.missed)
        && Objects.equals(gone, that.gone);
  }

  @Override
  public int hashCode() {
    return Objects.hash(unit, missed, gone, retired, hadSibling);
  }
}
