package org.airguide.store.block;

import java.util.List;
import java.util.Optional;
import org.airguide.api.model.Span;

/** One descriptor's declaration of one version of a fragment. */
public final class DeclaredLine {
  public final long origin;
  public final long descriptor;

  /** The key of its block, and its place there until a line of that block is dropped. */
  public final long block;

  public final int place;
  public final long hash;
  public final long version;
  public final DeclaredTerms terms;

  DeclaredLine(DeclarationTable.Row row, DeclarationBlock lines, int place) {
    this.origin = row.origin;
    this.descriptor = row.descriptor;
    this.block = row.key;
    this.place = place;
    this.hash = lines.hashes[place];
    this.version = lines.versions[place] & 0xFFFF_FFFFL;
    this.terms = lines.terms[place];
  }

  /** The validity that some lines lend together. */
  public static Optional<Span> validityOf(List<DeclaredLine> lines) {
    Span widest = null;
    for (DeclaredLine line : lines) {
      Span own = line.terms.validity;
      widest = widest == null ? own : DeclaredTerms.widest(widest, own);
    }
    return Optional.ofNullable(widest);
  }

  /** Whether a version is this one or a later one. */
  public boolean isReachedBy(long other) {
    return (int) (other - version) >= 0;
  }
}
