/** Measures FLUTE reception: the whole receiver beside a peer, and the packet path under JMH. */
package org.airguide.bench.flute;
