/** Multiprotocol encapsulation, and its forward error correction (EN 301 192). */
package org.airguide.dvbh.mpe;
