package org.airguide.api.finding;

import org.jspecify.annotations.Nullable;

/** A kind of finding. Each module lists its own kinds as constants. */
public final class FindingCode {
  private final String name;
  private final Severity severity;
  private final String clause;

  /**
   * Defines a kind.
   *
   * @param name stable across releases, in the form {@code module.what-happened}
   * @param clause the rule that was broken, such as {@code RFC 6726 3.4.2}, or empty
   */
  public FindingCode(String name, Severity severity, String clause) {
    this.name = name;
    this.severity = severity;
    this.clause = clause;
  }

  public String name() {
    return name;
  }

  public Severity severity() {
    return severity;
  }

  public String clause() {
    return clause;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof FindingCode && name.equals(((FindingCode) other).name);
  }

  @Override
  public int hashCode() {
    return name.hashCode();
  }

  @Override
  public String toString() {
    return name;
  }
}
