/** Packet captures: reads pcap and pcapng, and writes pcap. */
package org.airguide.capture;
