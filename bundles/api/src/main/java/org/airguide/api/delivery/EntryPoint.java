package org.airguide.api.delivery;

import org.jspecify.annotations.Nullable;

/** Where a guide starts. */
public final class EntryPoint {
  private final String origin;
  private final SessionRequest request;

  /**
   * Names an entry point.
   *
   * @param origin the provider or stream that scopes the guide's ids
   */
  public EntryPoint(String origin, SessionRequest request) {
    this.origin = origin;
    this.request = request;
  }

  /** A FLUTE session of no known provider, whose origin is its own address and port. */
  public static EntryPoint at(Session session) {
    return new EntryPoint(session.flow().fromAnySource().toString(), SessionRequest.flute(session));
  }

  public String origin() {
    return origin;
  }

  public SessionRequest request() {
    return request;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof EntryPoint
        && origin.equals(((EntryPoint) other).origin)
        && request.equals(((EntryPoint) other).request);
  }

  @Override
  public int hashCode() {
    return 31 * origin.hashCode() + request.hashCode();
  }
}
