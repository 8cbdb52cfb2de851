/** Packs a guide into SGDUs and SGDDs, and answers queries for it, at a head-end. */
package org.airguide.writers.oma;
