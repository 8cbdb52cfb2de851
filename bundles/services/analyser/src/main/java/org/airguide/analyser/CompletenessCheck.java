package org.airguide.analyser;

import java.util.BitSet;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.airguide.analyser.AuditedIds.Mark;
import org.airguide.api.finding.FindingCode;
import org.airguide.api.guide.Completeness;
import org.airguide.api.guide.GuideView;
import org.airguide.api.model.Content;
import org.airguide.api.model.Described;
import org.airguide.api.model.Fragment;
import org.airguide.api.model.Key;
import org.airguide.api.model.Schedule;
import org.airguide.base.bytes.SerialNumbers;
import org.airguide.base.text.UntrustedText;

/**
 * Holds a received guide against what was declared, and its references against what it holds. The
 * audit says which fragments may be at fault, so that the others need not be read again.
 */
final class CompletenessCheck {
  private final GuideView view;
  private final GuideAuditor auditor;
  private final FindingGroups findings;
  private final Completeness state;
  private final boolean awaitsDescriptors;

  /** The rows that each origin's descriptors declare now. */
  private final Map<String, BitSet> declared = new TreeMap<>();

  private long missing;

  CompletenessCheck(
      GuideView view, Completeness state, GuideAuditor auditor, FindingGroups findings) {
    this.view = view;
    this.state = state;
    this.auditor = auditor;
    this.findings = findings;
    this.awaitsDescriptors = state.awaitedDescriptors() > 0;
  }

  static boolean isNameless(Fragment fragment) {
    return fragment instanceof Described && ((Described) fragment).names().byLanguage().isEmpty();
  }

  static void forEachReference(Fragment fragment, Consumer<String> action) {
    fragment.references().forEach(action);
    if (fragment instanceof Content) {
      ((Content) fragment).serviceIds().forEach(action);
    } else if (fragment instanceof Schedule) {
      ((Schedule) fragment).contents().forEach(entry -> action.accept(entry.id()));
    }
  }

  void take(String source) {
    auditor.origins.forEach((origin, audit) -> findMissing(origin, audit, true));
    if (missing < state.missing()) {
      // The store has not kept all that was carried.
      auditor.origins.forEach((origin, audit) -> findMissing(origin, audit, false));
    }
    if (!awaitsDescriptors && auditor.origins.entrySet().stream().anyMatch(this::mayDangle)) {
      view.forEach(Fragment.class, this::examine);
    } else {
      auditor.origins.forEach(this::examineSuspects);
    }
    if (view.origins().isEmpty() && state.declared() == 0) {
      findings.add(AnalyserFinding.ABSENT, source, "", "no fragment of a guide has arrived");
    } else if (awaitsDescriptors) {
      findings.add(
          AnalyserFinding.INCOMPLETE,
          source,
          "",
          state.awaitedDescriptors() + " announced descriptors or containers have not arrived");
    } else if (!state.isComplete() && missing == 0) {
      findings.add(
          AnalyserFinding.INCOMPLETE,
          source,
          "",
          state.declared() == 0
              ? "no descriptor says what the guide holds"
              : state.missing() + state.stale().size() + " fragments are absent or out of date");
    }
  }

  /** Tables declare no fragments and have no references, so only their names are judged here. */
  void findNamelessInTables() {
    for (Key key : auditor.namelessInTables) {
      view.find(key, Fragment.class)
          .filter(CompletenessCheck::isNameless)
          .ifPresent(fragment -> report(SiFinding.NO_NAME, fragment, "has no name"));
    }
  }

  private void findMissing(String origin, DeclarationAudit audit, boolean trustsAudit) {
    BitSet rows = new BitSet();
    declared.put(origin, rows);
    int[] newest = new int[audit.ids.size()];
    for (DeclarationAudit.Listing listing : audit.descriptors.values()) {
      for (int i = 0; i < listing.size(); i++) {
        int row = listing.row(i);
        if (!rows.get(row) || isAfter(listing.version(i), newest[row])) {
          newest[row] = listing.version(i);
        }
        rows.set(row);
      }
    }
    AuditedIds ids = audit.ids;
    for (int row = rows.nextSetBit(0); row >= 0; row = rows.nextSetBit(row + 1)) {
      boolean carried = ids.is(row, Mark.CARRIED);
      boolean old = carried && isAfter(newest[row], (int) ids.version(row));
      if (!ids.is(row, Mark.DELETED) && (!trustsAudit || !carried || old)) {
        lookFor(new Key(origin, ids.id(row)), old, Integer.toUnsignedLong(newest[row]));
      }
    }
  }

  /** Whether something that a fragment has named is neither declared nor held. */
  private boolean mayDangle(Map.Entry<String, DeclarationAudit> origin) {
    AuditedIds ids = origin.getValue().ids;
    BitSet rows = declaredOf(origin.getKey());
    for (int row = rows.nextClearBit(0); row < ids.size(); row = rows.nextClearBit(row + 1)) {
      boolean stays =
          ids.is(row, Mark.CARRIED) && !ids.is(row, Mark.DELETED) && !ids.is(row, Mark.DECLARED);
      if (ids.is(row, Mark.REFERENCED)
          && !stays
          && !view.find(new Key(origin.getKey(), ids.id(row)), Fragment.class).isPresent()) {
        return true;
      }
    }
    return false;
  }

  private void examineSuspects(String origin, DeclarationAudit audit) {
    AuditedIds ids = audit.ids;
    BitSet rows = declaredOf(origin);
    for (int row = 0; row < ids.size(); row++) {
      boolean undeclared =
          !awaitsDescriptors && !rows.isEmpty() && !rows.get(row) && ids.is(row, Mark.CARRIED);
      if (undeclared || ids.is(row, Mark.NAMELESS)) {
        view.find(new Key(origin, ids.id(row)), Fragment.class).ifPresent(this::examine);
      }
    }
  }

  private void lookFor(Key key, boolean isOld, long version) {
    boolean held = view.find(key, Fragment.class).isPresent();
    if (!held || isOld) {
      missing++;
      findings.add(
          AnalyserFinding.MISSING,
          auditor.placeOf(key),
          key.id(),
          UntrustedText.excerpt(key.id())
              + " is declared, but "
              + (held ? "version " + version : "it")
              + " has not arrived");
    }
  }

  private void examine(Fragment fragment) {
    Key key = fragment.key();
    // While a descriptor is awaited, it may well be the one that declares these.
    if (!awaitsDescriptors) {
      if (!declaredOf(key.origin()).isEmpty() && !isDeclared(key)) {
        report(AnalyserFinding.UNDECLARED, fragment, "is sent, but no descriptor declares it");
      }
      forEachReference(
          fragment,
          id -> {
            if (!isDeclared(key.sibling(id))
                && !view.find(key.sibling(id), Fragment.class).isPresent()) {
              report(
                  AnalyserFinding.DANGLING,
                  fragment,
                  "names " + UntrustedText.excerpt(id) + ", which is neither sent nor declared");
            }
          });
    }
    if (isNameless(fragment) && !auditor.namelessInTables.contains(key)) {
      report(AnalyserFinding.MISSING_FIELD, fragment, "has no name");
    }
  }

  private void report(FindingCode code, Fragment fragment, String fault) {
    Key key = fragment.key();
    String name = (fragment.element().name() + " " + UntrustedText.excerpt(key.id())).trim();
    findings.add(code, auditor.placeOf(key), key.id(), name + " " + fault);
  }

  private boolean isDeclared(Key key) {
    DeclarationAudit audit = auditor.origins.get(key.origin());
    int row = audit == null ? -1 : audit.ids.find(key.id());
    return row >= 0 && declaredOf(key.origin()).get(row);
  }

  private BitSet declaredOf(String origin) {
    return declared.computeIfAbsent(origin, none -> new BitSet());
  }

  private static boolean isAfter(int version, int other) {
    return SerialNumbers.isAfter(
        Integer.toUnsignedLong(version), Integer.toUnsignedLong(other), 32);
  }
}
