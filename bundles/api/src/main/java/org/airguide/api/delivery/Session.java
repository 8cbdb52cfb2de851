package org.airguide.api.delivery;

import java.util.OptionalLong;
import org.airguide.api.bearer.Flow;
import org.jspecify.annotations.Nullable;

/** The address of an ALC session (RFC 5775 2.4), or of all the sessions on a flow. */
public final class Session {
  private static final long ANY = -1;

  private final Flow flow;
  private final long tsi;

  private Session(Flow flow, long tsi) {
    this.flow = flow;
    this.tsi = tsi;
  }

  /** The session with this transport session identifier, of up to 48 bits. */
  public static Session of(Flow flow, long tsi) {
    if (tsi < 0 || tsi >= 1L << 48) {
      throw new IllegalArgumentException("TSI " + tsi + " does not fit 48 bits");
    }
    return new Session(flow, tsi);
  }

  /** Every session on a flow. */
  public static Session anyOn(Flow flow) {
    return new Session(flow, ANY);
  }

  public Flow flow() {
    return flow;
  }

  public OptionalLong tsi() {
    return tsi == ANY ? OptionalLong.empty() : OptionalLong.of(tsi);
  }

  /** Whether {@code actual} is this session, or one of these sessions. */
  public boolean includes(Session actual) {
    return (tsi == ANY || tsi == actual.tsi) && flow.includes(actual.flow);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Session
        && tsi == ((Session) other).tsi
        && flow.equals(((Session) other).flow);
  }

  @Override
  public int hashCode() {
    return 31 * flow.hashCode() + Long.hashCode(tsi);
  }

  @Override
  public String toString() {
    return tsi == ANY ? flow.toString() : flow + " TSI " + tsi;
  }
}
