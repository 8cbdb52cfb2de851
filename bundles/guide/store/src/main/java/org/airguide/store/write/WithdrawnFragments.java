package org.airguide.store.write;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.airguide.store.FragmentKind;
import org.airguide.store.Visitor;
import org.airguide.store.block.BlockFilter;
import org.airguide.store.block.DeclaredLine;
import org.airguide.store.block.HeldVersion;
import org.airguide.store.block.RecordState;
import org.airguide.store.block.RecordTable;

/**
 * Fragments whose declarations have gone or expired. They are hidden before they are deleted, so
 * that a late unit does not bring one back, and one that moves to another descriptor need not
 * arrive again. Use one for one step of work.
 */
final class WithdrawnFragments {
  private static final long SIX_DAYS = 6 * 86_400;

  private final FragmentWriter fragments;
  private final RecordTable records;
  private final Map<Long, Long> counts = new HashMap<>();
  private long transition;

  WithdrawnFragments(FragmentWriter fragments) {
    this.fragments = fragments;
    this.records = fragments.records;
  }

  /** Takes a line that a list has lost, and withdraws what that alone declared. */
  void withdraw(DeclarationList list, DeclaredLine line, boolean carried) throws IOException {
    List<DeclaredLine> remaining = list.remaining(line.hash);
    List<HeldVersion> versions = records.withHash(list.origin, line.hash, false);
    long time = list.now.secondsOrZero();
    for (HeldVersion held : versions) {
      if (remaining.isEmpty()) {
        hide(held, time);
      } else if (carried) {
        // No order of versions is assumed, so one goes as soon as only others are carried.
        if (held.version == line.version
            && remaining.stream().noneMatch(other -> other.version == line.version)) {
          fragments.replace(held);
        }
      } else if (remaining.stream()
          .noneMatch(
              other ->
                  line.isReachedBy(other.version) || (int) (other.version - held.version) >= 0)) {
        // A head-end has started again, and the version that it now declares is still to come.
        fragments.noteRestart(held.key(), "it is now declared in a version below " + held.version);
        fragments.transitions().retire(held);
      }
    }
    if (!carried
        && line.terms.wanted
        && remaining.isEmpty()
        && versions.stream().noneMatch(held -> line.isReachedBy(held.version))) {
      fragments.blocks.addVersion(
          list.origin, line.hash, "", line.version, new RecordState(0, null, time));
    }
  }

  /**
   * Takes a line of a new list, and shows again what it declares. If only a lower version is
   * declared, the id has a new use, and the old one goes. Where objects are their own lists, only
   * the very version comes back.
   */
  void restore(DeclarationList list, DeclaredLine line, boolean carried) throws IOException {
    if (line.terms.hasExpired(list.now)) {
      return;
    }
    for (HeldVersion held : records.withHash(list.origin, line.hash, false)) {
      if (!held.withdrawn || (carried && !held.hasBody)) {
        continue;
      }
      boolean declared =
          list.listed(line.hash).stream()
              .filter(one -> !one.terms.hasExpired(list.now))
              .anyMatch(
                  one ->
                      carried
                          ? one.version == held.version
                          : (int) (one.version - held.version) >= 0);
      if (declared && held.hasBody) {
        fragments.blocks.update(held, state -> state.withGone(null, 0));
      } else {
        fragments.transitions().retire(held);
      }
    }
  }

  void deleteOf(long origin) throws IOException {
    delete(origin, held -> true);
  }

  /** Deletes what went before one time, and is not to be kept longer at another. */
  void deleteBefore(long time, long now) throws IOException {
    FutureContents future = new FutureContents(records, now + 1);
    Map<List<Long>, Boolean> withService = new HashMap<>();
    delete(
        RecordTable.ANY_ORIGIN,
        held -> {
          long gone = requireNonNull(held.state.gone);
          if (gone <= 0 || gone >= time) {
            return false;
          }
          // For six more days, what is not over outlasts the usual one if a transition shows it,
          // or if it went with a service, since the receiver may come back to that station.
          boolean keptLonger =
              held.state.retired != 0
                  && gone > time - SIX_DAYS
                  && (isShown(held) || wentWithService(held, now, withService))
                  && (held.is(FragmentKind.CONTENT)
                      ? future.mayHave(held.hash)
                      : held.slots().isEmpty() || held.slots().lastStop > now);
          return !keptLonger;
        });
  }

  /** Deletes all that is hidden and, if asked, what a transition still shows. */
  void deleteAll(boolean evenShown) throws IOException {
    delete(RecordTable.ANY_ORIGIN, held -> evenShown || !isShown(held));
  }

  private void hide(HeldVersion held, long time) throws IOException {
    if (!held.gone) {
      transition = transition != 0 ? transition : fragments.transitions().begin(held.origin);
      fragments.blocks.update(held, state -> state.withGone(time, transition));
      fragments.noteEmptied(held.state.unit);
      fragments.changed().unknown(held.kind);
    }
  }

  private boolean isShown(HeldVersion held) throws IOException {
    Long count = counts.get(held.origin);
    if (count == null) {
      count = fragments.transitions().count(held.origin);
      counts.put(held.origin, count);
    }
    return held.state.retired != 0 && Math.abs(held.state.retired) == count;
  }

  /** Whether its transition withdrew a service that has programmes to come. */
  private boolean wentWithService(HeldVersion held, long now, Map<List<Long>, Boolean> known)
      throws IOException {
    long retired = Math.abs(held.state.retired);
    List<Long> key = Arrays.asList(held.origin, retired);
    Boolean answer = known.get(key);
    if (answer == null) {
      answer =
          records.any(
              BlockFilter.of(FragmentKind.SERVICE),
              held.origin,
              service ->
                  service.is(FragmentKind.SERVICE)
                      && service.state.retired == retired
                      && !records.eachSlot(
                          held.origin, service.hash, (owner, slot) -> slot.stop <= now));
      known.put(key, answer);
    }
    return answer;
  }

  private void delete(long origin, Visitor<HeldVersion> test) throws IOException {
    records.forAll(
        records.select(BlockFilter.GONE, origin, held -> held.withdrawn && test.visit(held)),
        fragments::remove);
  }
}
