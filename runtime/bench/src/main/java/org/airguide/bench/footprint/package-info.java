/** Jars, start-up, resident memory and flash wear, beside bare Felix. */
package org.airguide.bench.footprint;
