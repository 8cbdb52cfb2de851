package org.airguide.store.write;

import java.io.IOException;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.airguide.base.bytes.KeyHash;
import org.airguide.base.collections.BoundedMap;
import org.airguide.store.FragmentKind;
import org.airguide.store.SqlConnection;
import org.airguide.store.block.BlockFilter;
import org.airguide.store.block.HeldVersion;
import org.airguide.store.block.RecordTable;
import org.airguide.store.block.RowSet;
import org.airguide.store.block.SlotCursor;
import org.airguide.store.block.UnmetDeclarations;
import org.airguide.store.read.QueryTime;

/**
 * Makes before it breaks. An origin is in transition from the moment that something shown is
 * withdrawn or replaced until all that it declares has arrived. What is retired in the meantime is
 * still shown where nothing has come in its place.
 */
public final class VersionTransitions {
  /** Replaced versions of one fragment: the first to be retired, and the last two. */
  private static final int MAX_REPLACED = 3;

  private final SqlConnection sql;
  private final FragmentWriter fragments;

  VersionTransitions(SqlConnection sql, FragmentWriter fragments) {
    this.sql = sql;
    this.fragments = fragments;
  }

  /**
   * Ends the transitions of those of these origins that hold what they declare. Call it only while
   * no format awaits more.
   */
  public void endIfWhole(Set<String> heard, QueryTime now) throws IOException {
    for (String name :
        sql.list("SELECT name FROM origin WHERE transition & 1", row -> row.getString(1))) {
      long origin = fragments.origin(name);
      UnmetDeclarations unmet = new UnmetDeclarations(fragments.records, now);
      if (heard.contains(name) && !unmet.any(origin, unmet::isMissing) && !awaitsSchedule(origin)) {
        end(origin);
      }
    }
  }

  /** The origin's count, which is odd during a transition. */
  long count(long origin) throws IOException {
    return sql.number("SELECT transition FROM origin WHERE key = ?", origin);
  }

  /** Gives the number of the origin's transition, and begins one if need be. */
  long begin(long origin) throws IOException {
    long count = count(origin);
    if (count % 2 == 0) {
      sql.update("UPDATE origin SET transition = transition + 1 WHERE key = ?", origin);
    }
    return count | 1;
  }

  /**
   * Takes a version out of the rules of versions, and keeps it for showing, unless it was hidden
   * already.
   */
  void retire(HeldVersion held) throws IOException {
    if (held.gone && held.state.retired != (count(held.origin) | 1)) {
      fragments.remove(held);
      return;
    }
    long transition = begin(held.origin);
    fragments.noteChangeOf(held);
    fragments.noteEmptied(held.state.unit);
    List<HeldVersion> earlier = fragments.records.withHash(held.origin, held.hash, true);
    if (earlier.size() >= MAX_REPLACED) {
      earlier.sort(Comparator.comparingLong(one -> one.row));
      fragments.remove(earlier.get(1));
    }
    fragments.blocks.update(
        held,
        state -> state.withMissed(null).withGone(state.gone != null ? state.gone : 0, -transition));
  }

  private void end(long origin) throws IOException {
    RecordTable records = fragments.records;
    long transition = count(origin);
    if (records.any(BlockFilter.GONE, origin, held -> held.state.retired == transition)) {
      fragments.changed().unknown(FragmentKind.OTHER.code);
    }
    Map<String, Boolean> untitled = BoundedMap.byUse(1024);
    RowSet replaced = records.select(BlockFilter.GONE, origin, HeldVersion::isReplaced);
    // A replaced schedule that stays may list a replaced content.
    boolean anyStays =
        records.any(
            BlockFilter.GONE, origin, held -> held.isReplaced() && standsIn(held, untitled));
    records.forAll(
        replaced,
        held -> {
          fragments.noteChangeOf(held);
          if (held.is(FragmentKind.CONTENT) ? !anyStays : !standsIn(held, untitled)) {
            fragments.remove(held);
          }
        });
    sql.update("UPDATE origin SET transition = transition + 1 WHERE key = ?", origin);
  }

  /**
   * A replaced schedule still stands in for a programme of its service whose content has not
   * arrived.
   *
   * @param untitled whether each service has such a programme, as far as that is known
   */
  private boolean standsIn(HeldVersion held, Map<String, Boolean> untitled) throws IOException {
    RecordTable records = fragments.records;
    SlotCursor own = held.slots();
    if (!held.is(FragmentKind.SCHEDULE) || !own.next()) {
      return false;
    }
    Boolean known = untitled.get(own.serviceId());
    if (known == null) {
      known =
          !records.eachSlot(
              held.origin,
              own.serviceHash(),
              (owner, slot) ->
                  owner.gone
                      || !records
                          .withHash(held.origin, KeyHash.of(slot.contentId()), false)
                          .isEmpty());
      untitled.put(own.serviceId(), known);
    }
    return known;
  }

  /**
   * Whether a schedule in force is still for a service that has gone, and a later service has no
   * programmes. The schedule's replacement may then be on air under the same version.
   */
  private boolean awaitsSchedule(long origin) throws IOException {
    long transition = count(origin);
    boolean[] afterOneThatHasGone = {false};
    return fragments.records.any(
        BlockFilter.of(FragmentKind.SERVICE),
        origin,
        held -> {
          if (!held.is(FragmentKind.SERVICE)) {
            return false;
          } else if (held.gone) {
            afterOneThatHasGone[0] |= held.state.retired == transition && isScheduled(held);
            return false;
          }
          return afterOneThatHasGone[0] && !isScheduled(held);
        });
  }

  private boolean isScheduled(HeldVersion service) throws IOException {
    return !fragments.records.eachReferrer(
        service.origin,
        service.id(),
        FragmentKind.SCHEDULE,
        schedule -> schedule.gone || !schedule.isDeclared());
  }
}
