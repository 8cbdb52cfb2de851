package org.airguide.ipdc.bootstrap;

import org.airguide.api.bearer.Flow;

/** The flows that need no signalling. */
public final class WellKnownFlows {
  private WellKnownFlows() {}

  /**
   * The bootstrap session's (TS 102 471 9.2.1), for {@code ipv4} or a prefix such as {@code ff05}.
   */
  public static Flow bootstrap(String family) {
    return new Flow(
        null, Flow.address(family.equals("ipv4") ? "224.0.23.14" : family + "::12d"), 9214);
  }

  /** OMA's default entry point (OMA SG 6.1.1). */
  public static Flow oma(String family) {
    return new Flow(
        null, Flow.address(family.equals("ipv4") ? "224.0.23.165" : family + "::132"), 4090);
  }

  /** {@code ipv4}, or the prefix of the IPv6 groups with this flow's scope. */
  public static String familyOf(Flow flow) {
    byte[] address = flow.destination().getAddress();
    return address.length == 4
        ? "ipv4"
        : "ff0"
            + Integer.toHexString(
                flow.destination().isMulticastAddress() ? address[1] & 0x0F : 0x0E);
  }
}
