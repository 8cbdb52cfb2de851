/**
 * BCMCS on cdma2000: registered flows, and IP in HDLC-like framing. It has not been checked against
 * the 3GPP2 texts or a real network.
 */
package org.airguide.bcmcs;
