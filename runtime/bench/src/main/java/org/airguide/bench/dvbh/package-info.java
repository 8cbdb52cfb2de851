/** Measures the way from transport stream bytes to datagrams. */
package org.airguide.bench.dvbh;
