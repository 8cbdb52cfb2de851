package org.airguide.api.finding;

/** One discard, repair or refusal. Its texts may quote the air: escape them before display. */
public final class Finding {
  private final FindingCode code;
  private final String where;
  private final String detail;
  private final long count;

  public Finding(FindingCode code, String where, String detail, long count) {
    this.code = code;
    this.where = where;
    this.detail = detail;
    this.count = count;
  }

  public FindingCode code() {
    return code;
  }

  /** The session, object, fragment or file concerned. */
  public String where() {
    return where;
  }

  /** What happened, as a phrase for a person. */
  public String detail() {
    return detail;
  }

  /** How often this code has been reported so far, this time included. */
  public long count() {
    return count;
  }

  @Override
  public String toString() {
    String clause = code.clause().isEmpty() ? "" : ", " + code.clause();
    return where + ": " + detail + " [" + code + clause + "]";
  }
}
