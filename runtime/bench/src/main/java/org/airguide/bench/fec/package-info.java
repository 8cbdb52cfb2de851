/** Benchmarks of the FEC codes. */
package org.airguide.bench.fec;
