package org.airguide.api.format.versioned;

import java.util.Set;
import org.airguide.api.model.Span;

/** What a descriptor says of one fragment. */
public final class Declaration {
  private final String id;
  private final long version;
  private final Span validity;
  private final int operation;
  private final Set<String> providers;
  private final boolean wanted;

  public Declaration(
      String id,
      long version,
      Span validity,
      int operation,
      Set<String> providers,
      boolean wanted) {
    this.id = id;
    this.version = version;
    this.validity = validity;
    this.operation = operation;
    this.providers = providers;
    this.wanted = wanted;
  }

  public String id() {
    return id;
  }

  public long version() {
    return version;
  }

  public Span validity() {
    return validity;
  }

  /** The format's number for what to do with it, or -1. */
  public int operation() {
    return operation;
  }

  /** The ids of the operators that it is for and, for a purchase channel, their other codes. */
  public Set<String> providers() {
    return providers;
  }

  /** Whether this receiver takes it, so that the guide is incomplete without it. */
  public boolean isWanted() {
    return wanted;
  }
}
