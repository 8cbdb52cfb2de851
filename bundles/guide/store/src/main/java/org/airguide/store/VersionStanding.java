package org.airguide.store;

/**
 * How firmly a version belongs to the guide on air. Where two overlap, the earlier one is shown.
 */
public enum VersionStanding {
  /** In force, and declared, unless its origin has no descriptors. */
  CONFIRMED,

  /** In force, but undeclared, or declared only by descriptors that are in doubt. */
  UNCONFIRMED,

  /** Retired in a transition that has not ended. It is shown where nothing else is. */
  OUTGOING,

  /** Retired earlier. It is shown only in place of a programme whose content has not arrived. */
  FORMER
}
