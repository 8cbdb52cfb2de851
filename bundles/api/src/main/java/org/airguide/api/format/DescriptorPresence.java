package org.airguide.api.format;

/** What a restart must not forget of how a descriptor comes round. */
public final class DescriptorPresence {
  /** As fast as the others of its session, and in no doubt. */
  public static final DescriptorPresence USUAL = new DescriptorPresence(0, false);

  private final long periodMillis;
  private final boolean doubted;

  public DescriptorPresence(long periodMillis, boolean doubted) {
    this.periodMillis = periodMillis;
    this.doubted = doubted;
  }

  /** Its period if it is slower than another of its session, or else 0. */
  public long periodMillis() {
    return periodMillis;
  }

  /**
   * Whether a new descriptor may have taken its place. What it alone declares is then shown only
   * where no other has anything.
   */
  public boolean isDoubted() {
    return doubted;
  }
}
