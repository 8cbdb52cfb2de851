/** Sends datagrams as UDP, or records them as pcap. */
package org.airguide.writers.ip;
