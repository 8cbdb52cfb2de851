package org.airguide.api.model;

/** A parental rating. Within one system, a higher level is stricter. */
public final class Rating {
  /** The system whose level is the least age in years. */
  public static final String AGE = "age";

  private final String system;
  private final int level;
  private final String label;

  public Rating(String system, int level, String label) {
    this.system = system;
    this.level = level;
    this.label = label;
  }

  /** {@link #AGE}, a registered system such as {@code oma:10}, or empty for words with no level. */
  public String system() {
    return system;
  }

  public int level() {
    return level;
  }

  /** What to show, such as {@code TV-14 D L}. */
  public String label() {
    return label;
  }

  @Override
  public String toString() {
    return label;
  }
}
