package org.airguide.guide.ingest;

import java.util.HashSet;
import java.util.Set;
import org.airguide.api.finding.FindingCode;
import org.airguide.api.finding.Findings;
import org.airguide.base.bytes.KeyHash;
import org.airguide.guide.GuideFinding;
import org.airguide.guide.query.FragmentLookup;
import org.airguide.store.read.DeclarationCounts;

/** Reports a reference that leads nowhere only once it is known that its target will not come. */
public final class DanglingReferences implements Findings {
  private static final int MAX_REPORTED = 1024;

  private final CommitBatcher commits;
  private final Findings findings;
  private final Set<Long> reported = new HashSet<>();

  public DanglingReferences(CommitBatcher commits, Findings findings) {
    this.commits = commits;
    this.findings = findings;
  }

  /** Once everything declared is here, a reference that leads nowhere never will. */
  public void audit(FragmentLookup lookup) {
    lookup.read(
        snapshot -> {
          if (new DeclarationCounts(snapshot).holdsAll()) {
            snapshot.dangling(
                (from, id) -> {
                  if (reported.size() < MAX_REPORTED && reported.add(KeyHash.of(from + id))) {
                    lookup.dangling(from, id);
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
    if (!code.equals(GuideFinding.DANGLING) || !commits.expectsMore()) {
      findings.report(code, where, detail);
    }
  }
}
