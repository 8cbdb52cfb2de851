package org.airguide.update.tuf;

import java.util.Set;
import org.airguide.base.text.UntrustedText;

/** The files that a repository offers. */
public final class TargetsMetadata {
  private final CanonicalJson entries;
  private final boolean consistent;

  public TargetsMetadata(RoleMetadata targets, boolean consistent) throws UpdateRefusedException {
    this.entries = targets.signed.object("targets");
    this.consistent = consistent;
  }

  public Set<String> paths() {
    return entries.names();
  }

  public TargetFile get(String path) throws UpdateRefusedException {
    if (!entries.has(path)) {
      throw new UpdateRefusedException(
          UpdateFinding.MIXED, UntrustedText.excerpt(path) + " is not among the signed targets");
    }
    return new TargetFile(path, entries.object(path), consistent);
  }
}
