package org.airguide.analyser;

import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.airguide.api.guide.Completeness;
import org.airguide.api.guide.GuideView;
import org.airguide.api.model.Content;
import org.airguide.api.model.Described;
import org.airguide.api.model.Fragment;
import org.airguide.api.model.Key;
import org.airguide.api.model.Schedule;
import org.airguide.base.bytes.SerialNumbers;
import org.airguide.base.text.UntrustedText;

/** Holds a received guide against what was declared, and its references against what it holds. */
final class CompletenessCheck {
  private final GuideView view;
  private final GuideAuditor auditor;
  private final FindingGroups findings;
  private final Map<String, Map<DeclarationAudit.Entry, Long>> declared = new TreeMap<>();
  private final boolean awaitsDescriptors;
  private long missing;

  CompletenessCheck(GuideView view, GuideAuditor auditor, FindingGroups findings) {
    this.view = view;
    this.auditor = auditor;
    this.findings = findings;
    this.awaitsDescriptors = view.completeness().awaitedDescriptors() > 0;
    auditor.origins.forEach((origin, audit) -> declared.put(origin, audit.declared()));
  }

  void take(String source) {
    declared.forEach(
        (origin, lines) ->
            lines.forEach((entry, version) -> lookFor(new Key(origin, entry.id), entry, version)));
    view.forEach(Fragment.class, this::examine);
    Completeness state = view.completeness();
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

  private void lookFor(Key key, DeclarationAudit.Entry entry, long version) {
    boolean held = view.find(key, Fragment.class).isPresent();
    if (!entry.deleted
        && (!held || (entry.version >= 0 && SerialNumbers.isAfter(version, entry.version, 32)))) {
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
    String name = (fragment.element().name() + " " + UntrustedText.excerpt(key.id())).trim();
    // While a descriptor is awaited, it may well be the one that declares these.
    if (!awaitsDescriptors) {
      if (!declared.getOrDefault(key.origin(), Collections.emptyMap()).isEmpty()
          && !isDeclared(key)) {
        findings.add(
            AnalyserFinding.UNDECLARED,
            auditor.placeOf(key),
            key.id(),
            name + " is sent, but no descriptor declares it");
      }
      for (String id : referencesOf(fragment)) {
        if (!isDeclared(key.sibling(id))
            && !view.find(key.sibling(id), Fragment.class).isPresent()) {
          findings.add(
              AnalyserFinding.DANGLING,
              auditor.placeOf(key),
              key.id(),
              name
                  + " names "
                  + UntrustedText.excerpt(id)
                  + ", which is neither sent nor declared");
        }
      }
    }
    if (fragment instanceof Described && ((Described) fragment).names().byLanguage().isEmpty()) {
      findings.add(
          AnalyserFinding.MISSING_FIELD, auditor.placeOf(key), key.id(), name + " has no name");
    }
  }

  private boolean isDeclared(Key key) {
    DeclarationAudit audit = auditor.origins.get(key.origin());
    return audit != null
        && declared
            .getOrDefault(key.origin(), Collections.emptyMap())
            .containsKey(audit.entries.get(key.id()));
  }

  private static Set<String> referencesOf(Fragment fragment) {
    Set<String> ids = new LinkedHashSet<>(fragment.references());
    if (fragment instanceof Content) {
      ids.addAll(((Content) fragment).serviceIds());
    } else if (fragment instanceof Schedule) {
      ((Schedule) fragment).contents().forEach(entry -> ids.add(entry.id()));
    }
    return ids;
  }
}
