/** BCMCS: registered flows, and IP in HDLC-like framing. */
package org.airguide.bcmcs;
