/** What the benchmarks share. */
package org.airguide.bench;
