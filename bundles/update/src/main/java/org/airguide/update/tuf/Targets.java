package org.airguide.update.tuf;

import java.util.Set;
import org.airguide.wire.Text;

/** The files that a repository offers. */
public final class Targets {
  private final Document entries;
  private final boolean consistent;

  public Targets(Metadata targets, boolean consistent) throws Refusal {
    this.entries = targets.signed.object("targets");
    this.consistent = consistent;
  }

  public Set<String> paths() {
    return entries.names();
  }

  public Target get(String path) throws Refusal {
    if (!entries.has(path)) {
      throw new Refusal(
          UpdateFinding.MIXED, Text.excerpt(path) + " is not among the signed targets");
    }
    return new Target(path, entries.object(path), consistent);
  }
}
