/** The receiving stack and a head-end on a simulated clock, for long tests and benchmarks. */
package org.airguide.soak;
