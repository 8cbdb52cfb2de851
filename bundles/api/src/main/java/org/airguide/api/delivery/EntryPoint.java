package org.airguide.api.delivery;

/** Where a guide starts. */
public final class EntryPoint {
  private final String origin;
  private final Session session;

  /**
   * Names an entry point.
   *
   * @param origin the provider or stream that scopes the guide's ids
   */
  public EntryPoint(String origin, Session session) {
    this.origin = origin;
    this.session = session;
  }

  /** An entry point of no known provider, whose origin is its own address and port. */
  public static EntryPoint at(Session session) {
    return new EntryPoint(session.flow().fromAnySource().toString(), session);
  }

  public String origin() {
    return origin;
  }

  public Session session() {
    return session;
  }
}
