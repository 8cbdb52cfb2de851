package org.airguide.guide;

import java.util.HashSet;
import java.util.Set;
import org.airguide.api.finding.FindingCode;
import org.airguide.api.finding.Findings;
import org.airguide.wire.Hash;

/** Reports a reference that leads nowhere only once it is known that its target will not come. */
final class DanglingReferences implements Findings {
  private static final int MAX_REPORTED = 1024;

  private final Ledger ledger;
  private final Findings findings;
  private final Set<Long> reported = new HashSet<>();

  DanglingReferences(Ledger ledger, Findings findings) {
    this.ledger = ledger;
    this.findings = findings;
  }

  /** Once everything declared is here, a reference that leads nowhere never will. */
  void audit(Catalogue catalogue) {
    catalogue.read(
        snapshot -> {
          if (snapshot.holdsAllDeclared()) {
            snapshot.dangling(
                (from, id) -> {
                  if (reported.size() < MAX_REPORTED && reported.add(Hash.of(from + id))) {
                    catalogue.dangling(from, id);
                  }
                });
          }
          return true;
        });
  }

  /**
   * Takes a question's finding. Where objects are their own lists, a reference may lead into one
   * that is still to come.
   */
  @Override
  public void report(FindingCode code, String where, String detail) {
    if (!code.equals(GuideFinding.DANGLING) || !ledger.expectsMore()) {
      findings.report(code, where, detail);
    }
  }
}
